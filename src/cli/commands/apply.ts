import type { Command } from 'commander';
import type { ApplyFlags } from '../change/apply.js';
import { type ConnectionFlags, addWaitFlags, clientCommand } from '../client/flags.js';
import { examples } from '../program.js';

export function addApply(program: Command): void {
  const command = clientCommand(program, 'apply')
    .description('write the paths, topology or settings of a file, all or nothing')
    .requiredOption('-f, --file <file>', 'YAML or JSON; - for standard input')
    .option('--merge', 'change only the leaves that the file gives')
    .option('--dry-run', 'print the difference and the routes, and change nothing');
  addWaitFlags(command, "wait until the file's paths are up, and fail if one is not")
    .addHelpText(
      'after',
      `\nEach path, node or link in the file replaces the one of its name. All others stay.\n${examples(
        'pcegate apply -f paths.yaml --dry-run',
        'pcegate apply -f paths.yaml --wait',
        'pcegate import network.graphml | pcegate apply -f -',
        `echo 'topology: {link: [{name: Seattle-Denver, enabled: false}]}' | pcegate apply --merge -f -`,
      )}`,
    )
    .action(async (flags: ConnectionFlags & ApplyFlags) => {
      const { connect } = await import('../client/connect.js');
      const { apply } = await import('../change/apply.js');
      await apply(await connect(flags), flags);
    });
}
