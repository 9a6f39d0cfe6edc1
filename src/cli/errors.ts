import { messageOf } from '../base/message-of.js';
import { FileError } from '../files/text.js';
import { printable } from './terminal.js';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** The command was called wrongly. Any other error that a command throws means that it failed. */
export class UsageError extends Error {}

/** The system's words for a failed write, without its code and call. */
export function unwritable(file: string, error: unknown): FileError {
  return new FileError(file, `cannot be written: ${messageOf(error).replace(/^[A-Z]+: |, \w+( '.*)?$/g, '')}`);
}

/** What the language throws at a mistake of ours. Node's errors of these classes have a code. */
function isBug(error: unknown): error is Error {
  return (error instanceof TypeError || error instanceof ReferenceError) && !('code' in error);
}

/** Prints the cause on one line and ends the process, whatever it has open, once its output is written. */
export function exitWith(error: unknown): void {
  const text = isBug(error) ? `internal error, please report it: ${error.stack}` : printable(messageOf(error));
  process.exitCode = error instanceof UsageError ? EXIT.usage : EXIT.failed;
  process.stderr.write(`pcegate: ${text}\n`, () => {
    if (process.stdout.writableLength === 0 || process.stdout.errored) process.exit();
    process.stdout.write('', () => process.exit());
  });
}
