import { once } from 'node:events';
import { printable } from '../terminal.js';

const JSON_INDENT = 2;

export function print(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${lines.join('\n')}\n`);
}

/** For output without end, which must not pile up before a slow reader. */
export async function write(output: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(output)) await once(process.stdout, 'drain');
}

/** For the user, beside the output that a script may be reading. */
export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** JSON escapes only the C0 controls, so the rest of what a terminal obeys is escaped here. */
export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, JSON_INDENT).split('\n').map(printable));
}
