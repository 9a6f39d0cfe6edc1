import { expect, test } from 'vitest';
import { Marks } from '../../src/datastore/feed/marks.js';

const entry = (key, ...below) => [{ member: 'list', key }, ...below.map((member) => ({ member }))];

function kept(paths) {
  const marks = new Marks();
  for (const path of paths) marks.add(path);
  return marks.paths;
}

test('a mark at or under an earlier one is dropped, and the others keep their order', () => {
  const distinct = [entry('b', 'leaf'), entry('a'), entry('b'), entry(undefined, 'c'), entry('c')];
  expect(kept([...distinct, entry('a'), entry('a', 'leaf'), entry('b', 'leaf')])).toEqual(distinct);
});

test('too many marks become one for everything', () => {
  expect(kept(Array.from({ length: 250_002 }, (_, key) => entry(String(key))))).toEqual([[]]);
});
