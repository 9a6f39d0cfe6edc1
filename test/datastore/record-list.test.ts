import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RecordList } from '../../src/datastore/config/record-list.js';

test('every version of a record list stays equal to a plain map, and differences are exact', () => {
  const run = fc.record({ from: fc.nat(2000), length: fc.nat(700), remove: fc.boolean() });
  const property = fc.property(fc.array(run, { maxLength: 8 }), (runs) => {
    const versions = [{ list: RecordList.empty, map: new Map() }];
    for (const { from, length, remove } of runs) {
      const changes = Array.from({ length }, (_, i) => [`${from + i}`, remove ? undefined : { key: `${from + i}` }]);
      const map = new Map(versions.at(-1).map);
      for (const [key, entry] of changes) void (entry ? map.set(key, entry) : map.delete(key));
      versions.push({ list: versions.at(-1).list.with(changes), map });
    }
    for (const [index, { list, map }] of versions.entries()) {
      const keys = [...map.keys()].sort();
      expect([...list.values()].map(({ key }) => key).join()).toBe(keys.join());
      expect([...list.keysAfter('15')].join()).toBe(keys.filter((key) => key > '15').join());
      expect(keys.every((key) => list.get(key) === map.get(key))).toBe(true);
      const older = versions[index >> 1];
      const differing = [...new Set([...keys, ...older.map.keys()])].filter((k) => map.get(k) !== older.map.get(k));
      expect(
        [...older.list.differences(list)]
          .map(({ key }) => key)
          .sort()
          .join(),
      ).toBe(differing.sort().join());
    }
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});
