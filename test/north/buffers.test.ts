import { expect, test } from 'vitest';
import { Buffers } from '../../src/north/buffers.js';

const MEGABYTE = 1_000_000;

test('the longest silent call gives way, but none that is being served, and a small one always goes on', () => {
  const buffers = new Buffers(3 * MEGABYTE);
  const dropped = [];
  const [a, b, c, d, e] = [...'abcde'].map((name) => buffers.open(() => dropped.push(name)));
  for (const call of [a, b, c, a]) call.awaitClient(MEGABYTE);
  b.keep();
  d.awaitClient(MEGABYTE);
  expect(dropped).toEqual(['c']);

  for (const call of [a, d]) call.keep();
  e.awaitClient(100);
  expect(dropped).toEqual(['c']);
  e.awaitClient(MEGABYTE);
  expect(dropped).toEqual(['c', 'e']);
  a.release();
  buffers.open(() => dropped.push('f')).awaitClient(MEGABYTE);
  expect(dropped).toEqual(['c', 'e']);
});
