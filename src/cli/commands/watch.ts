import type { Command } from 'commander';
import { type ConnectionFlags, clientCommand } from '../client/flags.js';
import { examples } from '../program.js';

export function addWatch(program: Command): void {
  clientCommand(program, 'watch')
    .description('print changes of paths and sessions, and PCEP errors, as they happen')
    .argument('[name...]', 'only these paths, nodes or addresses')
    .option('--json', 'print one JSON object on each line')
    .addHelpText('after', examples('pcegate watch', 'pcegate watch gold Denver', 'pcegate watch --json'))
    .action(async (names: string[], flags: ConnectionFlags & { json?: boolean }) => {
      const { connect } = await import('../client/connect.js');
      const { watch } = await import('../follow/watch.js');
      await watch(await connect(flags), names, flags.json ?? false);
    });
}
