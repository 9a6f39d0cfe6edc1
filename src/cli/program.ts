import { createRequire } from 'node:module';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { EXIT, exitWith } from './errors.js';
import { printable } from './terminal.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

/** Commands made with `program.command()` inherit its handling of errors and help. */
export function createProgram(): Command {
  return new Command('pcegate')
    .description('A path computation controller: gNMI, gRPC and RESTCONF in, PCEP out.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(`pcegate: ${usageLine(text)}\n`) })
    .addHelpText(
      'after',
      examples('pcegate demo', 'pcegate serve --data-dir ./data', 'pcegate show paths', 'pcegate help apply'),
    );
}

/** The end of a command's help: `.addHelpText('after', examples('pcegate …'))`. */
export function examples(...lines: readonly string[]): string {
  return ['\nExamples:', ...lines].join('\n  ');
}

/** Parses a flag's value. */
export function seconds(text: string): number {
  if (text === 'never') return Infinity;
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds, or "never".');
}

/** Gathers the values of a flag that is given several times. Commas cannot separate them: a name may hold one. */
export function repeated(value: string, before: readonly string[] = []): string[] {
  return [...before, value];
}

/** Commander puts its suggestion on a second line. */
function usageLine(text: string): string {
  return printable(
    text
      .replace(/^error: /, '')
      .replace('\n(Did you', ' (Did you')
      .trimEnd(),
  );
}

export async function run(program: Command): Promise<void> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // The reader has all it wants, as in `pcegate decode capture.pcap | head`.
    if (error.code === 'EPIPE') process.exit(EXIT.done);
    exitWith(new Error(`cannot write the output: ${error.message}`));
  });
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
    else exitWith(error);
  }
}
