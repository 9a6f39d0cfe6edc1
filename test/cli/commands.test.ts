import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parsePasswordHash, verifyPassword } from '../../src/datastore/access/password.js';
import { openLmdb } from '../../src/store/lmdb/medium.js';
import { scanned } from '../store/contract.js';
import { runCli, startCli } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

test.each([
  [['bakup'], "pcegate: unknown command 'bakup' (Did you mean backup?)\n"],
  [['backup', 'f', '--datadir=x'], "pcegate: unknown option '--datadir=x'"],
  [['backup', 'f', '--etcd', '\x1b[2J'], 'pcegate: --etcd must be URLs'],
])('wrong usage gets exit code 2 and one line: %j', async (args, message) => {
  const { code, stderr } = await runCli(args);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^[ -~]+\n$/)]);
  expect(stderr).toContain(message);
});

test('help has examples, and a reader that leaves early is no error', async () => {
  expect(await runCli(['help', 'restore'])).toMatchObject({ code: 0, stdout: expect.stringContaining('Examples:') });
  const cli = startCli(['--help']);
  cli.child.stdout.destroy();
  expect(await cli.exited).toMatchObject({ code: 0, stderr: '' });
});

test('hash-password hashes the line without its ending', async () => {
  const { stdout } = await runCli(['hash-password'], { input: ' pass wörd\r\n' });
  expect(await verifyPassword(' pass wörd', parsePasswordHash(stdout.trim()))).toBe(true);
});

test('a store in use can be backed up, but only an idle one restored, and a full one only by force', async () => {
  const cwd = scratchFolder();
  const run = (...args) => runCli([...args, '--data-dir', 'data', 'saved'], { cwd });
  const failure = (text) => ({ code: 1, stderr: expect.stringContaining(text) });
  expect(await run('backup')).toMatchObject(failure('there is no store in'));
  expect(existsSync(join(cwd, 'data'))).toBe(false);

  const medium = await openLmdb(join(cwd, 'data'));
  await medium.write(new Map([['a', '1']]), 1);
  expect((await run('backup')).code).toBe(0);
  expect(statSync(join(cwd, 'saved')).mode & 0o777).toBe(0o600);
  await medium.write(new Map([['b', '2']]), 1);
  expect(await run('restore', '--force')).toMatchObject(failure('in use by another process'));
  await medium.close();

  expect(await run('restore')).toMatchObject(failure('is not empty; --force'));
  expect((await run('restore', '--force')).code).toBe(0);
  const restored = await openLmdb(join(cwd, 'data'));
  onTestFinished(() => restored.close());
  expect(await scanned(restored)).toEqual([['a', '1']]);
});
