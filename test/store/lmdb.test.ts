import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { openStore } from '../../src/store/grouped-store.js';
import { openLmdb } from '../../src/store/lmdb/medium.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { scanned, storeContract } from './contract.js';

storeContract(() => {
  const folder = join(scratchFolder(), 'new.folder');
  return () => openLmdb(folder);
});

test('commits made together share one write', async () => {
  const batches = [];
  const store = await openStore({ format: 1, write: async (batch) => void batches.push(batch.size) });
  await Promise.all(['a', 'b', 'c'].map((key) => store.commit([{ key, value: '' }])));
  expect(batches).toEqual([3]);
});

test('a folder is refused while it is open, and free again once closed', async () => {
  const folder = scratchFolder();
  const first = await openLmdb(folder);
  await expect(openLmdb(folder)).rejects.toMatchObject({ code: 'in-use' });
  await first.close();
  for (const file of ['owner', 'owner-lock', 'data.mdb-lock']) writeFileSync(join(folder, file), 'garbage');
  await (await openLmdb(folder)).close();
});

test('a file is not a folder', async () => {
  await expect(openLmdb(scratchFile('file', ''))).rejects.toThrow('it is a file, not a folder');
});

describe('a store of format 1', () => {
  const PAGE = 4096;
  let original;
  beforeAll(() => {
    original = gunzipSync(readFileSync(new URL('fixtures/format-1.mdb.gz', import.meta.url)));
  });

  function folderWith(bytes) {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'data.mdb'), bytes);
    return folder;
  }

  test('is still read', async () => {
    const store = await openStore(await openLmdb(folderWith(original)));
    expect(await scanned(store)).toEqual(Array.from({ length: 300 }, (_, n) => [`key-${100 + n}`, `value-${n} ü`]));
    await store.close();
  });

  const flipped = (text) => (bytes) => {
    for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1)) bytes[at + text.length - 1] ^= 1;
    return bytes;
  };

  test.each([
    ['emptied', (bytes) => bytes.subarray(0, 0)],
    ['cut short', (bytes) => bytes.subarray(0, 3 * PAGE)],
    ['overwritten', (bytes) => bytes.fill('not a database')],
    ['overwritten after its roots', (bytes) => bytes.fill(0xa5, 2 * PAGE)],
    ['without its first root', (bytes) => bytes.fill(0, 0, PAGE)],
    ['without its second root', (bytes) => bytes.fill(0, PAGE, 2 * PAGE)],
    ['with a bit flipped in a value', flipped('value-170')],
    ['with a bit flipped in a key', flipped('key-399')],
    ['with a bit flipped in its format', flipped('"format":1')],
  ])('is refused and left untouched when %s', async (_, damage) => {
    const bytes = damage(Buffer.from(original));
    const folder = folderWith(bytes);
    await expect(openLmdb(folder)).rejects.toMatchObject({ code: 'damaged' });
    expect(readFileSync(join(folder, 'data.mdb')).equals(bytes)).toBe(true);
  });
});
