import { expect, test } from 'vitest';
import {
  areDiverse,
  checkRoute,
  findDiverse,
  findEqualCost,
  findRoute,
  Graph,
  measureRoute,
  routeNodes,
} from '../../src/routing/index.js';
import { graphOf } from './brute-force.js';

const GIGABIT = 1e9;
const path = ({ route }) => routeNodes(route).join('');

const square = graphOf('A B 1, B D 1, A C 2, C D 2, D E 1, X Y 1', {
  AB: { delay: 500, srlgs: [7], adminGroups: 1 },
  AC: { delay: 200, srlgs: [7] },
});
const ends = { source: 'A', destination: 'D' };
const freeBandwidth = ({ from, to }) => ({ AB: 10, AC: 2.5, BA: 1, CA: 0.5 })[from + to] * GIGABIT || Infinity;
const sids = { hasNodeSid: () => true, hasAdjacencySid: () => true };

test.each([
  [{ source: 'Seatle' }, 'unknown-source', 'no node "Seatle" in the topology'],
  [{ destination: '__proto__' }, 'unknown-destination', 'no node "__proto__" in the topology'],
  [{ destination: 'A' }, 'same-node', 'A is both the source and the destination'],
  [{ via: [{ link: 'AZ' }] }, 'via', 'no link "AZ" in the topology'],
  [{ destination: 'X' }, 'disconnected', 'no route from A to X: no links join them'],
  [
    { usable: ({ to }) => to !== 'D', whyUnusable: ({ to }) => `${to} is not connected` },
    'unusable',
    'no route from A to D over usable links; on the shortest, D is not connected',
  ],
  [{ excludeNodes: ['B'], excludeLinks: ['CD'] }, 'exclusions', 'no route from A to D that avoids B, link CD'],
  [{ includeAll: 1 }, 'admin-groups', 'no route from A to D whose admin groups meet include-all 1'],
  [{ via: ['E'] }, 'via', 'no route from A to D via E that visits no node twice'],
  [{ bandwidth: 40 * GIGABIT }, 'bandwidth', 'no route from A to D with 40 Gb/s free; the widest has 10 Gb/s'],
  [
    { bandwidth: 3 * GIGABIT, via: ['C'] },
    'bandwidth',
    'no route from A to D with 3 Gb/s free; the widest has 2.5 Gb/s',
  ],
  [
    { reverseBandwidth: 2 * GIGABIT },
    'bandwidth',
    'no route from A to D with 2 Gb/s free in the reverse direction; the widest has 1 Gb/s',
  ],
  [
    { channels: { free: ({ from }) => (from === 'A' ? 1n : 2n) } },
    'channel',
    'no route from A to D with the same channel free on every link',
  ],
  [{ maxHops: 1 }, 'max-hops', 'no route from A to D with 1 hop or less; the best has 2 hops'],
  [
    { maxDelay: 199 },
    'max-delay',
    'no route from A to D with a delay of 199 µs or less; the best has a delay of 200 µs',
  ],
  [
    { maxDelay: 200, maxMetric: 3 },
    'max-metric',
    'no route from A to D with a metric of 3 or less; the best has a metric of 4',
  ],
  [
    { via: ['C'], segments: { ...sids, maxDepth: 1 } },
    'segments',
    'no route from A to D within a depth of 1 SID; the shortest needs 2',
  ],
])('failure %# names the constraint at fault', (constraints, fault, reason) => {
  expect(findRoute(square, { ...ends, freeBandwidth, ...constraints })).toEqual({ found: false, fault, reason });
});

test('a route carries over to a new graph by its links, and is measured and checked there', () => {
  const next = graphOf('C D 1, B D 4, A B 5', { AB: { delay: 30 } });
  const route = findRoute(square, ends).route.map((arc) => next.arc(arc.link.name, arc.from));
  expect(measureRoute(route)).toEqual({ metric: 9, delay: 30, hops: 2 });
  expect(checkRoute(next, { ...ends, maxMetric: 8 }, route).reason).toBe(
    'the route has a metric of 9, which is past max-metric',
  );
  expect(checkRoute(next, ends, route.slice(1)).fault).toBe('disconnected');
});

test('the largest metrics add up exactly', () => {
  const most = 2 ** 32 - 1;
  const graph = graphOf(`A B ${most}, B D ${most}, A C ${most}, C E ${most - 2}, E D 1`);
  expect(path(findRoute(graph, ends))).toBe('ACED');
});

test('where the IGP would split traffic, a node SID is not enough', () => {
  const diamond = graphOf('A B, B D, A C, C D, D E');
  const query = { source: 'A', destination: 'E' };
  expect(findEqualCost(diamond, query).arcs).toHaveLength(5);
  expect(findRoute(diamond, { ...query, via: ['C'], segments: sids }).segments.map(({ node }) => node)).toEqual([
    'C',
    'E',
  ]);
});

/** Its shortest route, ABCD, leaves no second one. */
const trap = graphOf('A B 1, B C 1, C D 1, A C 5, B D 6');

test.each(['link', 'node', 'srlg'])('a %s-diverse pair is found in a trap, the cheaper route first', (diversity) => {
  expect(findDiverse(trap, [ends, ends], diversity).placements.map(path)).toEqual(['ACD', 'ABD']);
});

test('a pinned member stays, even where moving it would make room', () => {
  const result = findDiverse(trap, [{ pinned: findRoute(trap, ends).route }, ends], 'node');
  expect(result.reason).toBe('no route from A to D that is node-diverse from the rest of its group');
});

test('a group that cannot be placed says whether one member or the diversity is at fault', () => {
  expect(findDiverse(square, [ends, ends], 'srlg').reason).toBe('no set of 2 SRLG-diverse routes from A to D');
  expect(findDiverse(square, [ends, { ...ends, maxHops: 1 }], 'link')).toMatchObject({ fault: 'max-hops', member: 1 });
  const routes = findDiverse(square, [ends, ends], 'node').placements.map(({ route }) => route);
  expect([areDiverse(routes, 'node'), areDiverse(routes, 'srlg')]).toEqual([true, false]);
});

test('a protected lambda gets a channel on each of its routes', () => {
  const lambda = { ...ends, channels: { free: ({ link }) => ({ AC: 0b1100n, CD: 0b1010n })[link.name] ?? 0b110n } };
  expect(findDiverse(trap, [lambda, lambda], 'node').placements.map(({ channel }) => channel)).toEqual([3, 1]);
});

function grid(size) {
  const nodes = Array.from({ length: size * size }, (_, i) => `${i % size},${Math.floor(i / size)}`);
  const links = nodes.flatMap((a, i) =>
    [(i + 1) % size ? nodes[i + 1] : undefined, nodes[i + size]]
      .filter(Boolean)
      .map((z) => ({ name: `${a}-${z}`, a, z, metric: 1 })),
  );
  return new Graph(nodes, links);
}

test('a search that cannot be finished stops at its limit and says so', () => {
  // Routes between opposite corners must cross, but no search of this kind can see that.
  const crossing = [
    { source: '0,0', destination: '7,7' },
    { source: '0,7', destination: '7,0' },
  ];
  const { fault, reason } = findDiverse(grid(8), crossing, 'node');
  expect(fault).toBe('search-limit');
  expect(reason).toContain('within the search limit of 5,112,000 steps');
});

test('waypoints that send a route back across itself still give a route', () => {
  const [graph, query] = [grid(14), { source: '2,2', via: ['11,11', '2,11'], destination: '11,2' }];
  const { route } = findRoute(graph, query);
  expect(checkRoute(graph, query, route).found).toBe(true);
});
