import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { backupLines, readBackup, restore } from '../../src/store/backup.js';
import { migrate } from '../../src/store/format.js';
import { openStore } from '../../src/store/grouped-store.js';

export async function scanned(store, prefix = '') {
  const records = [];
  for await (const record of store.scan(prefix)) records.push(record);
  return records;
}

/** What every store must do. `newPlace()` gives a function that opens the medium in one new, empty place. */
export function storeContract(newPlace) {
  async function newStore() {
    const open = newPlace();
    const store = await openStore(await open());
    /** Closes the store, and reads it as the next process would. */
    const reopened = async () => {
      await store.close();
      const medium = await open();
      return scanned(medium).finally(() => medium.close());
    };
    return { store, reopened };
  }

  test('random commits leave what a Map would hold, in byte order, after a restart too', async () => {
    const { store, reopened } = await newStore();
    const key = fc.string({ unit: fc.constantFrom('a', '/', '\0', 'é', '\uffff', '😀'), minLength: 1, maxLength: 3 });
    const write = fc.record({ key, value: fc.option(fc.string({ unit: 'binary' }), { nil: undefined }) });
    const model = new Map();
    for (const commits of fc.sample(fc.array(fc.array(write)), { seed: 1, numRuns: 25 })) {
      await Promise.all(commits.map((writes) => store.commit(writes)));
      for (const { key, value } of commits.flat()) model.set(key, value);
    }
    const expected = [...model]
      .filter(([, value]) => value !== undefined)
      .sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
    for (const prefix of ['a', 'a\0', '\uffff', '😀', 'none']) {
      expect(await scanned(store, prefix)).toEqual(expected.filter(([key]) => key.startsWith(prefix)));
    }
    expect(await reopened()).toEqual(expected);
  });

  test('commits settle in the order of the calls, and closing waits for them', async () => {
    const { store, reopened } = await newStore();
    const settled = [];
    for (let n = 0; n < 100; n++) {
      store.commit(n % 10 === 0 ? [] : [{ key: 'k', value: `${n}` }]).then(() => settled.push(n));
      if (n % 7 === 0) await new Promise(setImmediate);
    }
    expect(await reopened()).toEqual([['k', '99']]);
    expect(settled).toEqual([...Array(100).keys()]);
    await expect(store.commit([{ key: 'late', value: '' }])).rejects.toMatchObject({ code: 'unavailable' });
  });

  test("a commit far past etcd's limits on operations and size is kept whole", async () => {
    const { store, reopened } = await newStore();
    const writes = Array.from({ length: 5000 }, (_, n) => ({ key: `k${10_000 + n}`, value: `${n}` }));
    writes.push({ key: 'z'.repeat(1500), value: randomBytes(5_000_000).toString('base64') });
    await store.commit(writes);
    expect(await reopened()).toEqual(writes.map(({ key, value }) => [key, value]));
  });

  test('a commit with a write that cannot be kept is refused whole, and alone', async () => {
    const { store, reopened } = await newStore();
    const good = store.commit([{ key: 'good', value: '1' }]);
    for (const bad of [{ key: '' }, { key: 'é'.repeat(751) }, { key: '\ud800' }, { key: 'k', value: '\udc00' }]) {
      await expect(store.commit([{ key: 'other', value: '1' }, bad])).rejects.toMatchObject({ code: 'invalid' });
    }
    await good;
    expect(await reopened()).toEqual([['good', '1']]);
  });

  test('a migration changes records and format together, and an older release then refuses the store', async () => {
    const open = newPlace();
    const medium = await open();
    await medium.write(new Map([['a', '1']]), 1);
    const double = async (records) => new Map((await scanned(records)).map(([key, value]) => [key, value + value]));
    await expect(migrate(medium, [double, () => Promise.reject(new Error('cut'))])).rejects.toThrow('cut');
    await migrate(medium, [double, double]);
    expect([medium.format, await scanned(medium)]).toEqual([3, [['a', '1111']]]);
    await medium.close();
    await expect(open()).rejects.toMatchObject({ code: 'newer-format', message: expect.stringContaining('format 3') });
  });

  test('a restored backup replaces everything', async () => {
    const medium = await newPlace()();
    await medium.write(new Map([['a', 'line\n\u2028"two"']]), 1);
    const backup = readBackup('backup', await buffer(backupLines(medium, new Date())));
    await medium.write(new Map(Object.entries({ a: 'changed', b: 'added' })), 1);
    await restore(medium, backup);
    expect(await scanned(medium)).toEqual([['a', 'line\n\u2028"two"']]);
    await medium.close();
  });
}
