import { expect, test } from 'vitest';
import { directionLoad, levelOf } from '../../../src/north/web/browser/load.js';
import { layOut } from '../../../src/north/web/browser/map/layout.js';
import { frequency, ranges, rate } from '../../../src/north/web/browser/words.js';

const at = (name, latitude, longitude) => ({ name, location: { latitude, longitude } });
const links = (...pairs) => pairs.map(([a, z]) => ({ a: { node: a }, z: { node: z } }));
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

test('north is up, and a network across the Pacific stays in one piece', () => {
  const nodes = [at('Tokyo', 35.7, 139.7), at('Honolulu', 21.3, -157.9), at('Seattle', 47.6, -122.3)];
  const positions = [...layOut(nodes, [])];
  const by = (axis) => positions.toSorted(([, a], [, b]) => a[axis] - b[axis]).map(([name]) => name);
  expect(by('x')).toEqual(['Tokyo', 'Honolulu', 'Seattle']);
  expect(by('y')).toEqual(['Seattle', 'Tokyo', 'Honolulu']);
});

test('a node without coordinates lies between its neighbours', () => {
  const { a, m, z } = Object.fromEntries(layOut([at('a', 0, 0), { name: 'm' }, at('z', 10, 10)], links('am', 'mz')));
  expect(distance(m, { x: (a.x + z.x) / 2, y: (a.y + z.y) / 2 })).toBeCloseTo(0);
});

test('routers in one city, stubs, islands and lone nodes each get a place of their own', () => {
  const nodes = [at('a', 5, 5), at('b', 5, 5), at('c', 90, 9), ...[...'defghi'].map((name) => ({ name }))];
  const points = [...layOut(nodes, links('ab', 'bc', 'cd', 'ce', 'fg')).values()];
  expect(points).toHaveLength(nodes.length);
  for (const [i, point] of points.entries()) {
    for (const other of points.slice(0, i)) expect(distance(point, other)).toBeGreaterThan(10);
  }
});

test('a grid without coordinates unfolds, so that no link is much longer than another', () => {
  const side = 12;
  const nodes = Array.from({ length: side * side }, (_, i) => ({ name: `${i}` }));
  const pairs = nodes.flatMap((_, i) => [
    ...((i + 1) % side > 0 ? [[`${i}`, `${i + 1}`]] : []),
    ...(i + side < nodes.length ? [[`${i}`, `${i + side}`]] : []),
  ]);
  const positions = layOut(nodes, links(...pairs));
  const lengths = pairs.map(([a, z]) => distance(positions.get(a), positions.get(z)));
  expect(Math.max(...lengths) / Math.min(...lengths)).toBeLessThan(2);
  expect(distance(positions.get('0'), positions.get(`${nodes.length - 1}`))).toBeGreaterThan(
    side * Math.min(...lengths),
  );
});

test.each([
  [{ bandwidth: '1000' }, { 'reserved-bandwidth': '900' }, 0.9, 'full'],
  [{ bandwidth: '1000' }, { 'reserved-bandwidth': '1' }, 0.001, 'low'],
  [{ channels: { first: -1, last: 2 } }, { 'channel-in-use': [0, 1] }, 0.5, 'medium'],
  [{ odu: 'odu2' }, { 'slot-in-use': [1, 2, 3, 4, 5, 6] }, 0.75, 'high'],
  [{ 'stm-level': 4 }, {}, 0, 'idle'],
])('the load of %j with %j is %d', (link, direction, share, level) => {
  expect([directionLoad(link, direction), levelOf(share)]).toEqual([share, level]);
});

test('quantities are written as engineers write them', () => {
  expect([rate('0'), rate('2500000000'), rate('100000000')]).toEqual(['0 b/s', '2.5 Gb/s', '100 Mb/s']);
  // Appendix A of RFC 6205, and of RFC 7699.
  expect([frequency(5, '50.0'), frequency(-8, '6.25')]).toEqual(['193.35 THz', '193.05 THz']);
  expect(ranges([9, 1, 2, 3, -4, -3])).toBe('-4 to -3, 1–3, 9');
});
