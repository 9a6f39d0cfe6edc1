import { expect, test } from 'vitest';
import { checkRoute, findDiverse, findEqualCost, findRoute, Graph, routeNodes } from '../../src/routing/index.js';
import { legByLeg } from '../../src/routing/leg-by-leg.js';
import {
  allRoutes,
  fewestSegments,
  forRandomCases,
  igpRoutes,
  lowestChannel,
  meets,
  randomGraph,
  randomQuery,
  total,
  validRoutes,
} from './brute-force.js';

const ids = (route) => route.map((arc) => arc.id);

/** The IGP's rule for ties differs from brute force only across links of metric 0, which no IGP has. */
function randomCase(pick, rarity) {
  const leastMetric = pick(2);
  const graph = randomGraph(pick, leastMetric);
  const next = () => ({ ...randomQuery(pick, graph, rarity), ...(leastMetric === 0 && { segments: undefined }) });
  return { graph, query: next(), next };
}

function expectBest(graph, query) {
  const valid = validRoutes(graph, query);
  const result = findRoute(graph, query);
  expect(result.found).toBe(valid.length > 0);
  if (!result.found) return void expect(result.fault).not.toBe('search-limit');
  const cost = (route) => total(route, query.optimize) * 100 + route.length;
  expect(valid.map(ids)).toContainEqual(ids(result.route));
  expect(cost(result.route)).toBe(Math.min(...valid.map(cost)));
  return result;
}

test('under any mix of constraints, the route is the cheapest that exists, with the fewest hops', () => {
  forRandomCases(1500, (pick) => {
    const { graph, query } = randomCase(pick);
    expectBest(graph, query);
  });
});

test('a route through waypoints is the cheapest that visits no node twice', () => {
  forRandomCases(800, (pick) => {
    const { graph, query } = randomCase(pick, 12);
    expectBest(graph, { ...query, via: randomQuery(pick, graph, 1).via });
  });
});

test('the second try for waypoints is right whenever it answers', () => {
  forRandomCases(500, (pick) => {
    const { graph, query } = randomCase(pick, 12);
    const withVia = { ...query, via: randomQuery(pick, graph, 1).via };
    const { route, fault } = legByLeg(graph, withVia);
    const costs = validRoutes(graph, withVia).map((valid) => total(valid, query.optimize));
    if (fault !== 'search-limit') expect(route ? total(route, query.optimize) : Infinity).toBe(Math.min(...costs));
  });
});

test('a channel or run of slices is found whenever any route has one, and is the first fit', () => {
  forRandomCases(600, (pick) => {
    const { graph, query } = randomCase(pick, 12);
    const channels = { ...randomQuery(pick, graph, 1).channels, ...(pick(2) && { allowed: undefined }) };
    const result = expectBest(graph, { ...query, channels });
    if (result) expect(result.channel).toBe(lowestChannel(graph, channels, result.route));
  });
});

test('a segment list is as short as can be, and the IGP forwards it along exactly the route', () => {
  forRandomCases(400, (pick) => {
    const graph = randomGraph(pick, 1);
    const { segments } = randomQuery(pick, graph, 1);
    const query = { ...randomQuery(pick, graph, 8), segments };
    const result = expectBest(graph, query);
    if (!result) return;
    expect(result.segments).toHaveLength(fewestSegments(graph, segments, result.route));
    const forwarded = [];
    for (const { arc, node } of result.segments) {
      forwarded.push(...(arc ? [arc] : igpRoutes(graph, segments, forwarded.at(-1)?.to ?? query.source, node).flat()));
    }
    expect(ids(forwarded)).toEqual(ids(result.route));
  });
});

test.each([
  ['min-load', (query, arc) => (query.capacity(arc) - query.freeBandwidth(arc)) / query.capacity(arc)],
  ['max-residual', (query, arc) => -query.freeBandwidth(arc)],
])('%s meets its formula in RFC 5541, and then costs least', (objective, badness) => {
  forRandomCases(300, (pick) => {
    const { graph, query } = randomCase(pick, 10);
    const rank = (route) => [Math.max(...route.map((arc) => badness(query, arc))), total(route, query.optimize)];
    const [best] = validRoutes(graph, query)
      .map(rank)
      .sort((x, y) => x[0] - y[0] || x[1] - y[1]);
    const { route } = findRoute(graph, { ...query, objective });
    expect(route && rank(route)).toEqual(best);
  });
});

test('checkRoute accepts exactly the routes that meet the query', () => {
  forRandomCases(300, (pick) => {
    const { graph, query } = randomCase(pick);
    const routes = allRoutes(graph, query.source, query.destination);
    expect(routes.map((route) => checkRoute(graph, query, route).found)).toEqual(
      routes.map((route) => meets(graph, query, route)),
    );
  });
});

test('the order in which nodes and links are given changes no route', () => {
  forRandomCases(200, (pick) => {
    const { graph, query } = randomCase(pick);
    const reordered = new Graph(graph.nodes.toReversed(), new Set(graph.arcs.map((arc) => arc.link).reverse()));
    const { source, destination, via } = query;
    const [x, y] = [graph, reordered].map((g) => findRoute(g, { source, destination, via, optimize: 'hops' }));
    expect(x.route?.map((arc) => arc.link.name)).toEqual(y.route?.map((arc) => arc.link.name));
  });
});

test('equal-cost arcs have no loop, carry only best routes, and without bounds or waypoints carry them all', () => {
  forRandomCases(800, (pick) => {
    const { graph, query } = randomCase(pick, 10);
    const { arcs, route } = findEqualCost(graph, query);
    if (!arcs) return;
    expect(arcs.filter((arc, i) => arcs.slice(0, i + 1).some(({ from }) => from === arc.to))).toEqual([]);
    const best = validRoutes(graph, query).filter(
      (other) => total(other, query.optimize) === total(route, query.optimize),
    );
    const carried = allRoutes({ arcs }, query.source, query.destination);
    expect(best.map(ids)).toEqual(expect.arrayContaining([route, ...carried].map(ids)));
    expect(new Set(ids(carried.flat()))).toEqual(new Set(ids(arcs)));
    const isPlain = ['via', 'maxHops', 'maxDelay', 'maxMetric', 'channels', 'segments'].every(
      (key) => query[key] === undefined,
    );
    if (isPlain && graph.arcs.every((arc) => total([arc], query.optimize) > 0))
      expect(carried).toHaveLength(best.length);
  });
});

function clash(x, y, diversity) {
  const inner = (route) => routeNodes(route).slice(1, -1);
  const crosses = (one, other) => inner(one).some((node) => routeNodes(other).includes(node));
  const sharesSrlg = (p, q) => diversity === 'srlg' && p.srlgs.some((srlg) => q.srlgs.includes(srlg));
  if (diversity === 'node' && (crosses(x, y) || crosses(y, x))) return true;
  return x.some((p) => y.some((q) => p.link === q.link || sharesSrlg(p.link, q.link)));
}

function leastTotal(options, diversity, chosen) {
  if (options.length === 0) return 0;
  const [{ routes, optimize }, ...rest] = options;
  const clear = routes.filter((route) => !chosen.some((other) => clash(route, other, diversity)));
  return Math.min(...clear.map((route) => total(route, optimize) + leastTotal(rest, diversity, [...chosen, route])));
}

test.each(['link', 'node', 'srlg'])(
  '%s-diverse routes are found whenever they exist, at the least total cost',
  (diversity) => {
    forRandomCases(500, (pick) => {
      const { graph, query, next } = randomCase(pick, 15);
      const another = () =>
        [query, { ...next(), source: query.source, destination: query.destination }, next()][pick(3)];
      const queries = [query, ...Array.from({ length: [0, 1, 1, 1, 2][pick(5)] }, another)];
      const pinned = pick(4) ? [] : validRoutes(graph, another()).slice(0, 1);
      const options = queries.map((member) => ({ routes: validRoutes(graph, member), optimize: member.optimize }));
      const least = leastTotal(options, diversity, pinned);
      const result = findDiverse(graph, [...queries, ...pinned.map((route) => ({ pinned: route }))], diversity);
      expect(result.found).toBe(least < Infinity);
      if (!result.found) return void expect(result.fault).not.toBe('search-limit');
      const routes = result.placements.map(({ route }) => route);
      queries.forEach((_, i) => expect(options[i].routes.map(ids)).toContainEqual(ids(routes[i])));
      expect(routes.some((x, i) => routes.slice(0, i).some((y) => clash(x, y, diversity)))).toBe(false);
      expect(queries.reduce((sum, { optimize }, i) => sum + total(routes[i], optimize), 0)).toBe(least);
    });
  },
);
