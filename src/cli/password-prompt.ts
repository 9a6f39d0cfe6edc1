import { createInterface } from 'node:readline';
import { readText } from '../files/text.js';
import { UsageError } from './errors.js';
import { printable } from './terminal.js';

const MAX_PASSWORD_BYTES = 4096;

/** Asks twice on a terminal, without echo. Otherwise the password is the one line of standard input. */
export async function readPassword(): Promise<string> {
  const password = process.stdin.isTTY
    ? await askTwice()
    : (await readText('-', { maxBytes: MAX_PASSWORD_BYTES })).replace(/\n+$/, '');
  if (password === '') throw new UsageError('the password is empty');
  if (password.includes('\n')) throw new UsageError('the password must be one line');
  return password;
}

export function askPassword(user: string): Promise<string> {
  return withoutEcho((ask) => ask(`Password for ${printable(user)}: `));
}

function askTwice(): Promise<string> {
  return withoutEcho(async (ask) => {
    const password = await ask('Password: ');
    if (password !== (await ask('Again: '))) throw new Error('the two passwords differ');
    return password;
  });
}

async function withoutEcho(converse: (ask: (prompt: string) => Promise<string>) => Promise<string>): Promise<string> {
  // With no output to echo to, readline still edits the line.
  const terminal = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new Error('no password was given');
    return line.value;
  };
  try {
    return await converse(ask);
  } finally {
    terminal.close();
  }
}
