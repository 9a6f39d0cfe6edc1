import { basename } from 'node:path';
import { SETTINGS } from '../settings/table.js';
import { printable } from '../terminal.js';
import { indented } from '../view/table.js';

const GOLD = { 'pcegate-pcecc:lsp': [{ name: 'gold', source: 'Seattle', destination: 'Atlanta' }] };

/** Commands to paste, with the addresses that the demo really has. */
export function invitation({ restconf, grpc }: Record<'restconf' | 'grpc', string>): string[] {
  const gold = `http://${restconf}/restconf/data/pcegate-pcecc:pcecc/lsp=gold`;
  const section = (title: string, ...commands: string[]): string[] => ['', title, ...indented(commands)];
  const controller = restconf === SETTINGS.restconf.default ? [] : [`export PCEGATE_CONTROLLER=${restconf}`];
  const pcegate = ['show paths', 'show path gold', 'compute Seattle Atlanta --bandwidth 9G', 'delete gold --wait'];
  return [
    ...section(
      'In another terminal, create an LSP over RESTCONF and read its labels:',
      `curl -X PUT '${gold}' -H 'Content-Type: application/yang-data+json' -d '${JSON.stringify(GOLD)}'`,
      `curl '${gold}/state'`,
    ),
    ...section(
      'Follow every LSP over gNMI:',
      `gnmic -a ${grpc} --insecure subscribe --path '/pcecc/lsp[name=*]/state/status' --stream-mode on-change`,
    ),
    ...section(
      'Or use the command line:',
      ...definition(),
      ...controller,
      ...pcegate.map((words) => `pcegate ${words}`),
    ),
    '',
    `The live map is at http://${restconf}/`,
    'Ctrl-C ends the demo and removes its data.',
  ];
}

/** Under `npm start` or `npx`, the program is not on the PATH of another terminal. */
function definition(): string[] {
  const program = process.argv[1] ?? '';
  if (basename(program) === 'pcegate' && process.env.npm_command === undefined) return [];
  return [`pcegate() { node '${printable(program).replaceAll("'", "'\\''")}' "$@"; }`];
}
