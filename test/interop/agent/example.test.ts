import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const EXAMPLE = fileURLToPath(new URL('../../../examples/linux-routers/run.js', import.meta.url));

test('the one-command example shows both kinds of path', async ({ signal }) => {
  const { stdout } = await promisify(execFile)(process.execPath, [EXAMPLE], { signal });
  expect(stdout).toMatch(/these packets: .* \d{3} to D\.\nWith a path along A C D: .* \d{3} to C,/);
  expect(stdout).toMatch(/With no LSP, east does not answer\.[^]*With both, east answers\./);
});
