import { type Command, Help, type HelpConfiguration, Option } from 'commander';
import { seconds } from '../program.js';
import { SETTINGS, keyOf, variableOf } from '../settings/table.js';

const FLAGS = {
  controller: [
    'url,...',
    `its RESTCONF port, or several to find the leader among (default: ${SETTINGS.restconf.default})`,
  ],
  ca: ['file', "the authority of the controller's certificate"],
  clientCertificate: ['file', 'the certificate to log in with'],
  clientKey: ['file', 'its private key'],
  user: ['name', 'log in with a password, from PCEGATE_PASSWORD or the terminal; or set PCEGATE_TOKEN'],
} as const;

/** The last two have no flag, because anyone can list a process's arguments. */
export const CLIENT_VARIABLES = [...Object.keys(FLAGS), 'password', 'token'];

export type ConnectionFlags = { readonly [Name in keyof typeof FLAGS]?: string };

export interface WaitFlags {
  readonly wait?: boolean;
  readonly timeout: number;
}

const DEFAULT_WAIT_SECONDS = 120;

const OWN_FLAGS_FIRST: HelpConfiguration = {
  groupItems: (_, visible, groupOf) => new Help().groupItems(visible.toReversed(), visible, groupOf),
};

/** A command that is a client of a running controller. */
export function clientCommand(parent: Command, nameAndArguments: string): Command {
  const command = parent.command(nameAndArguments).configureHelp(OWN_FLAGS_FIRST);
  for (const [name, [placeholder, help]] of Object.entries(FLAGS)) {
    const option = new Option(`--${keyOf(name)} <${placeholder}>`, help);
    command.addOption(option.env(variableOf(name)).helpGroup('Connection:'));
  }
  return command;
}

export function addWaitFlags(command: Command, help: string): Command {
  const timeout = new Option('--timeout <seconds>', 'how long to wait')
    .argParser(seconds)
    .default(DEFAULT_WAIT_SECONDS);
  return command
    .addOption(new Option('--wait', help).conflicts('dryRun'))
    .addOption(timeout.implies({ wait: true }).conflicts('dryRun'));
}
