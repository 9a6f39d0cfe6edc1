import type { Command } from 'commander';
import { type ConnectionFlags, clientCommand } from '../client/flags.js';
import { examples, repeated } from '../program.js';

/** Each command runs the RPC of its name, and each flag is a leaf of that RPC's input. */
export function addOperations(program: Command): void {
  clientCommand(program, 'reoptimize')
    .description('move paths to the best routes that there are now, without breaking them')
    .argument('[path]', 'NAME or KIND/NAME (default: every path)')
    .option('--kind <kind>', 'only this kind, such as pcecc or native-ip')
    .addHelpText('after', examples('pcegate reoptimize', 'pcegate reoptimize gold'))
    .action(async (path: string | undefined, flags: ConnectionFlags) => {
      const { connect } = await import('../client/connect.js');
      const { reoptimize } = await import('../operate.js');
      await reoptimize(await connect(flags), path, flags);
    });

  const add = (name: string, help: string, example = ''): Command => addRouterOperation(program, name, help, example);
  add('resync', 'have a router report its state again').option('--plsp-id <n>', 'one LSP (default: everything)');
  add('clear-session', "close a router's session; it keeps forwarding, and connects again");
  add('update-lsp', 'give a new route to an LSP that a router has delegated', '--plsp-id 7 --via Houston')
    .requiredOption('--plsp-id <n>', 'the LSP, as `show lsps` numbers it')
    .option('--via <node>', 'a node to pass; repeat it for more, in order', repeated)
    .option('--bandwidth <rate>', 'its new bandwidth, such as 10G');
  add('request-control', 'ask a router to delegate its LSPs').option('--plsp-id <n>', 'one LSP (default: all)');
  add('return-delegation', 'give the control of an LSP back to its router', '--plsp-id 7').requiredOption(
    '--plsp-id <n>',
    'the LSP, as `show lsps` numbers it',
  );
  add('remove-foreign', 'remove from a router what another controller left there', '--all-instructions')
    .option('--cc-id <n>', 'one instruction, as `show instructions` numbers it')
    .option('--plsp-id <n>', 'one LSP')
    .option('--all-instructions', 'every foreign instruction');
}

function addRouterOperation(program: Command, name: string, help: string, example: string): Command {
  return clientCommand(program, name)
    .description(help)
    .argument('<router>', "a node's name, or an address")
    .addHelpText('after', examples(`pcegate ${name} Denver ${example}`.trimEnd()))
    .action(async (router: string, flags: ConnectionFlags) => {
      const { connect } = await import('../client/connect.js');
      const { operateOnRouter } = await import('../operate.js');
      await operateOnRouter(await connect(flags), name, router, flags);
    });
}
