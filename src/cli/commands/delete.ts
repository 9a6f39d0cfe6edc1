import type { Command } from 'commander';
import type { DeleteFlags } from '../change/delete.js';
import { type ConnectionFlags, addWaitFlags, clientCommand } from '../client/flags.js';
import { UsageError } from '../errors.js';
import { examples } from '../program.js';

export function addDelete(program: Command): void {
  const command = clientCommand(program, 'delete')
    .description('delete paths, or all that a file lists, all or nothing')
    .argument('[path...]', 'NAME, or KIND/NAME where kinds share a name')
    .option('-f, --file <file>', 'delete the paths, links, nodes and peers of this YAML or JSON file')
    .option('--dry-run', 'print what would be deleted, and change nothing');
  addWaitFlags(command, 'wait until the routers have removed the paths')
    .addHelpText('after', examples('pcegate delete gold mpls/silver --wait', 'pcegate delete -f paths.yaml'))
    .action(async (names: string[], flags: ConnectionFlags & DeleteFlags) => {
      if (names.length > 0 === (flags.file !== undefined))
        throw new UsageError('give either names of paths or -f FILE');
      const { connect } = await import('../client/connect.js');
      const { remove } = await import('../change/delete.js');
      await remove(await connect(flags), names, flags);
    });
}
