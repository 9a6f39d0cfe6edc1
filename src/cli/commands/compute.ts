import type { Command } from 'commander';
import { type ConnectionFlags, clientCommand } from '../client/flags.js';
import { examples, repeated } from '../program.js';

export function addCompute(program: Command): void {
  clientCommand(program, 'compute')
    .description('print the route that a path would take now, and change nothing')
    .argument('<source>', 'a node')
    .argument('<destination>', 'a node')
    .option('--bandwidth <rate>', 'what must be free on each link, such as 10G')
    .option('--optimize <what>', 'metric, delay or hops (default: metric)')
    .option('--max-delay <microseconds>', 'the longest delay')
    .option('--max-hops <n>', 'the most links')
    .option('--via <node>', 'a node to pass; repeat it for more, in order', repeated)
    .option('--exclude-node <node>', 'a node to avoid; may be repeated', repeated)
    .option('--exclude-link <link>', 'a link to avoid; may be repeated', repeated)
    .option('--exclude-srlg <n>', 'a shared risk group to avoid; may be repeated', repeated)
    .option('--exclude-any <mask>', 'admin groups that no link may have')
    .option('--include-any <mask>', 'admin groups of which each link needs one')
    .option('--include-all <mask>', 'admin groups of which each link needs all')
    .option('--switching <type>', 'packet, l2sc, tdm, otn-tdm or lsc (default: packet)')
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      examples(
        'pcegate compute Seattle Atlanta --bandwidth 10G',
        'pcegate compute Seattle "New York" --via Houston --optimize delay',
      ),
    )
    .action(async (source: string, destination: string, flags: ConnectionFlags & { json?: boolean }) => {
      const { connect } = await import('../client/connect.js');
      const { compute } = await import('../operate.js');
      await compute(await connect(flags), { ...flags, source, destination });
    });
}
