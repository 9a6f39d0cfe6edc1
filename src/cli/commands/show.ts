import { type Command, Option } from 'commander';
import { type ConnectionFlags, clientCommand } from '../client/flags.js';
import type { Restconf } from '../client/restconf.js';
import { examples } from '../program.js';
import type { PathFilter } from '../show/paths.js';
import type { Report } from '../show/report.js';

type Reader = (client: Restconf, args: readonly string[], flags: PathFilter) => Promise<Report>;

const paths = (): Promise<typeof import('../show/paths.js')> => import('../show/paths.js');
const sessions = (): Promise<typeof import('../show/sessions.js')> => import('../show/sessions.js');
const network = (): Promise<typeof import('../show/network.js')> => import('../show/network.js');

export function addShow(program: Command): void {
  const show = program
    .command('show')
    .description("print a running controller's paths, sessions, labels or links")
    .addHelpText(
      'after',
      `\nA router is a node's name or an address.\n${examples(
        'pcegate show paths --status failed',
        'pcegate show path gold',
        'pcegate show labels Denver',
        'pcegate show sessions --json --controller https://pce.example.net:8443',
      )}`,
    );
  const add = (usage: string, help: string, read: Reader): Command => addReport(show, usage, help, read);

  add('paths', 'every path, with its status and route', async (client, _, flags) =>
    (await paths()).showPaths(client, flags),
  )
    .option('--kind <kind>', 'only this kind, such as pcecc or native-ip')
    .addOption(
      new Option('--status <status>', 'only this status').choices(['pending', 'up', 'down', 'failed', 'teardown']),
    );
  add('path <name>', 'one path, hop by hop; KIND/NAME where kinds share a name', async (client, [name = '']) =>
    (await paths()).showPath(client, name),
  );
  add('labels [router]', 'the labels that paths use on every router, or on one', async (client, [router]) =>
    (await import('../show/labels.js')).showLabels(client, router),
  );
  add('sessions', 'every PCEP session', async (client) => (await sessions()).showSessions(client));
  add('session <router>', "one session's timers, capabilities and counters", async (client, [router = '']) =>
    (await sessions()).showSession(client, router),
  );
  add('lsps <router>', 'the LSPs that a router reports', async (client, [router = '']) =>
    (await sessions()).showHoldings(client, router, 'lsp'),
  );
  add('instructions <router>', 'the instructions that a router holds', async (client, [router = '']) =>
    (await sessions()).showHoldings(client, router, 'instruction'),
  );
  add('nodes', "the topology's nodes", async (client) => (await network()).showNodes(client));
  add('links', "the topology's links, with their load", async (client) => (await network()).showLinks(client));
  add('config', 'all configuration, as YAML that apply takes', async (client) =>
    (await import('../show/config.js')).showConfig(client),
  );
}

function addReport(show: Command, usage: string, help: string, read: Reader): Command {
  const command = clientCommand(show, usage).description(help).option('--json', 'print JSON');
  return command.action(async () => {
    const flags = command.opts<ConnectionFlags & PathFilter>();
    const { connect } = await import('../client/connect.js');
    const { note, print, printJson } = await import('../view/output.js');
    const report = await read(await connect(flags), command.args, flags);
    if (flags.json) return printJson(report.json);
    const lines = report.lines();
    if (lines.length === 0) note(`No ${command.name()}.`);
    print(lines);
  });
}
