import fc from 'fast-check';
import { Graph } from '../../src/routing/index.js';
import { fuzzing } from '../support/fuzz.js';

/** Checks a property on seeded random cases. `pick(n)` gives a whole number below n. */
export function forRandomCases(runs, property) {
  const draws = fc.noShrink(fc.noBias(fc.infiniteStream(fc.nat())));
  fc.assert(
    fc.property(draws, (stream) => void property((n) => stream.next().value % n)),
    fuzzing(9050, runs),
  );
}

/** `'A B 1, B C 2'` is two links with their metrics, named AB and BC. */
export function graphOf(text, extras = {}) {
  const links = text.split(', ').map((entry) => {
    const [a, z, metric = 1] = entry.split(' ');
    return { name: a + z, a, z, metric: Number(metric), ...extras[a + z] };
  });
  return new Graph(
    links.flatMap(({ a, z }) => [a, z]),
    links,
  );
}

/** Small and awkward: parallel links, loops, one-way metrics, many ties. */
export function randomGraph(pick, leastMetric = 0) {
  const nodes = Array.from({ length: 4 + pick(4) }, (_, i) => `n${i}`);
  const links = Array.from({ length: nodes.length + 2 + pick(7) }, (_, i) => ({
    name: `l${i}`,
    a: nodes[i % nodes.length],
    z: nodes[pick(nodes.length)],
    metric: leastMetric + pick(5),
    reverseMetric: pick(4) ? undefined : leastMetric + pick(9),
    delay: pick(9),
    adminGroups: pick(4) * 2 ** 30,
    srlgs: pick(2) ? [] : [pick(6), pick(6)],
  }));
  return new Graph(nodes, links);
}

/** Each kind of constraint is present about once in `rarity` queries. */
export function randomQuery(pick, graph, rarity = 5) {
  const maybe = (make) => (pick(rarity) ? undefined : make());
  const node = () => graph.nodes[pick(graph.nodes.length)];
  const arc = () => graph.arcs[pick(graph.arcs.length)];
  const perArc = (make) => {
    const values = graph.arcs.map(make);
    return ({ id }) => values[id];
  };
  const waypoint = () => {
    const { link, from } = arc();
    const strict = !pick(3);
    return [node(), node(), node(), { node: node(), strict }, { link: link.name, from: maybe(() => from), strict }][
      pick(5)
    ];
  };
  const source = node();
  const sidless = maybe(node);
  return {
    source,
    destination: graph.nodes.filter((name) => name !== source)[pick(graph.nodes.length - 1)],
    optimize: maybe(() => ['delay', 'hops'][pick(2)]),
    usable: maybe(() => perArc(() => pick(6) > 0)),
    freeBandwidth: perArc(() => pick(10)),
    capacity: perArc(() => 10 + pick(10)),
    bandwidth: maybe(() => pick(4)),
    reverseBandwidth: maybe(() => pick(3)),
    maxHops: maybe(() => 1 + pick(4)),
    maxDelay: maybe(() => pick(20)),
    maxMetric: maybe(() => pick(14)),
    via: maybe(() => Array.from({ length: 1 + pick(2) }, waypoint)),
    excludeNodes: maybe(() => maybe(() => [node()])),
    excludeLinks: maybe(() => [arc().link.name]),
    excludeSrlgs: maybe(() => [pick(6)]),
    [['excludeAny', 'includeAny', 'includeAll'][pick(3)]]: maybe(() => pick(4) * 2 ** 30),
    channels: maybe(() => ({
      free: perArc(() => BigInt(pick(256) | pick(256))),
      width: 1 + pick(3),
      bidirectional: !pick(3),
      allowed: maybe(() => BigInt(pick(256))),
    })),
    segments: maybe(() => ({
      maxDepth: pick(4) || undefined,
      hasNodeSid: (name) => name !== sidless,
      hasAdjacencySid: perArc(() => pick(3) > 0),
      inIgp: maybe(() => perArc(() => pick(8) > 0)),
    })),
  };
}

export function allRoutes(graph, from, to, visited = [from]) {
  if (from === to) return [[]];
  return graph.arcs
    .filter((arc) => arc.from === from && !visited.includes(arc.to))
    .flatMap((arc) => allRoutes(graph, arc.to, to, [...visited, arc.to]).map((rest) => [arc, ...rest]));
}

export const total = (route, measure = 'metric') => route.reduce((sum, arc) => sum + (arc[measure] ?? 1), 0);

export const validRoutes = (graph, query) =>
  allRoutes(graph, query.source, query.destination).filter((route) => meets(graph, query, route));

export function meets(graph, query, route) {
  return (
    route.every((arc) => arcMeets(graph, query, arc)) &&
    total(route, 'hops') <= (query.maxHops ?? Infinity) &&
    total(route, 'delay') <= (query.maxDelay ?? Infinity) &&
    total(route) <= (query.maxMetric ?? Infinity) &&
    passes(route, query.via ?? []) &&
    (!query.channels || lowestChannel(graph, query.channels, route) !== undefined) &&
    (!query.segments || fewestSegments(graph, query.segments, route) <= (query.segments.maxDepth ?? route.length))
  );
}

function arcMeets(graph, query, arc) {
  const { name, srlgs, adminGroups } = arc.link;
  const common = (mask) => Number(BigInt(adminGroups) & BigInt(mask ?? 0));
  return (
    (query.usable?.(arc) ?? true) &&
    query.freeBandwidth(arc) >= (query.bandwidth ?? 0) &&
    query.freeBandwidth(graph.opposite(arc)) >= (query.reverseBandwidth ?? 0) &&
    !query.excludeNodes?.some((node) => node === arc.from || node === arc.to) &&
    !query.excludeLinks?.includes(name) &&
    !query.excludeSrlgs?.some((srlg) => srlgs.includes(srlg)) &&
    common(query.excludeAny) === 0 &&
    common(query.includeAll) === (query.includeAll ?? 0) &&
    (!query.includeAny || common(query.includeAny) > 0)
  );
}

function passes(route, via) {
  const nodes = [route[0].from, ...route.map((arc) => arc.to)];
  let at = 0;
  return via.every((stop) => {
    const previous = at;
    if (typeof stop === 'string' || stop.node) at = nodes.indexOf(stop.node ?? stop, at);
    else
      at =
        route.findIndex(({ link, from }, i) => i >= at && link.name === stop.link && from === (stop.from ?? from)) +
          1 || -1;
    return at >= 0 && (!stop.strict || at <= previous + 1);
  });
}

export function lowestChannel(graph, { free, width, bidirectional, allowed = 255n }, route) {
  const has = (bits, i) => (bits >> BigInt(i)) % 2n === 1n;
  const arcs = bidirectional ? route.flatMap((arc) => [arc, graph.opposite(arc)]) : route;
  const fits = (first) => arcs.every((arc) => Array.from({ length: width }).every((_, i) => has(free(arc), first + i)));
  return [...Array(8).keys()].find((first) => has(allowed, first) && fits(first));
}

/** The routes on which the IGP sends traffic from one node to another. */
export function igpRoutes(graph, { inIgp = () => true }, from, to) {
  const routes = allRoutes(graph, from, to).filter((route) => route.every(inIgp));
  const least = Math.min(...routes.map((route) => total(route)));
  return routes.filter((route) => total(route) === least);
}

export function fewestSegments(graph, demand, route) {
  const fewest = [0];
  for (const [last, arc] of route.entries()) {
    const options = route.slice(0, last + 1).map(({ from }, first) => {
      const [igp, other] = demand.hasNodeSid(arc.to) ? igpRoutes(graph, demand, from, arc.to) : [];
      const isOnly = !other && igp?.length === last + 1 - first && igp.every((hop, i) => hop === route[first + i]);
      return isOnly || (first === last && demand.hasAdjacencySid(arc)) ? fewest[first] + 1 : Infinity;
    });
    fewest.push(Math.min(...options));
  }
  return fewest.at(-1);
}
