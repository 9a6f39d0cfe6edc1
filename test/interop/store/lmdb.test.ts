import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openStore } from '../../../src/store/grouped-store.js';
import { openLmdb } from '../../../src/store/lmdb/medium.js';
import { scanned } from '../../store/contract.js';
import { scratchFolder } from '../../support/scratch.js';
import { smallDisk } from './small-disk.js';

test('a full disk refuses writes whole, can still be read and reopened, and works again with room', async () => {
  const disk = smallDisk();
  // lmdb prints each failure itself.
  vi.spyOn(console, 'error').mockImplementation(() => {});
  writeFileSync(join(disk, 'filler'), Buffer.alloc(1_000_000));
  const open = async () => openStore(await openLmdb(join(disk, 'data')));
  let store = await open();
  let acknowledged = 0;
  const commit = async () => {
    await store.commit(['a', 'b'].map((part) => ({ key: part + acknowledged, value: 'x'.repeat(20_000) })));
    acknowledged++;
  };
  const fill = async () => {
    for (;;) await commit();
  };
  await expect(fill()).rejects.toMatchObject({ code: 'full' });
  expect(await scanned(store)).toHaveLength(2 * acknowledged);
  await store.close();
  store = await open();
  for (let n = 0; n < 5; n++) await expect(commit()).rejects.toMatchObject({ code: 'full' });

  rmSync(join(disk, 'filler'));
  await commit();
  await store.close();
  store = await open();
  expect(await scanned(store)).toHaveLength(2 * acknowledged);
  await store.close();
});

test('a new store, or one without its lock files, on a full disk is refused as full', async () => {
  const disk = smallDisk();
  await (await openLmdb(join(disk, 'copied'))).close();
  rmSync(join(disk, 'copied', 'data.mdb-lock'));
  expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(3_000_000))).toThrow('ENOSPC');
  for (const name of ['new', 'copied'])
    await expect(openLmdb(join(disk, name))).rejects.toMatchObject({ code: 'full' });
});

test('two containers that both run as process 1 cannot share a folder', async () => {
  const script = `import('./dist/store/lmdb/medium.js').then(({ openLmdb }) => openLmdb(process.argv[1]))
    .then((medium) => { globalThis.held = medium; process.stdin.resume(); return 'open'; }, ({ code }) => code)
    .then((outcome) => console.log(process.pid, outcome))`;
  const folder = scratchFolder();
  const contend = async () => {
    const child = spawn('unshare', ['--pid', '--kill-child', process.execPath, '-e', script, folder]);
    onTestFinished(() => void child.kill('SIGKILL'));
    return { child, said: String(await once(child.stdout, 'data')).trim() };
  };
  const first = await contend();
  expect([first.said, (await contend()).said]).toEqual(['1 open', '1 in-use']);
  await expect(openLmdb(folder)).rejects.toMatchObject({ code: 'in-use' });
  first.child.kill('SIGKILL');
  await once(first.child, 'close');
  expect((await contend()).said).toBe('1 open');
});
