import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';

const input = Buffer.from('source;target\r\nZ\xfcrich;Bern\r\n', 'latin1');

test('import writes only JSON to standard output, and its notes to standard error', async () => {
  const { code, stdout, stderr } = await runCli(['import', '-', '--encoding', 'windows-1252'], { input });
  expect(code).toBe(0);
  expect(JSON.parse(stdout)['pcegate-topology:topology'].link[0].name).toBe('Zürich-Bern');
  expect(stderr).toContain('made up router IDs');
});

test('import refuses a bad file with one line that names the fix', async () => {
  const { code, stdout, stderr } = await runCli(['import', '-'], { input });
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^pcegate: standard input, line 2: .*--encoding windows-1252\n$/);
});
