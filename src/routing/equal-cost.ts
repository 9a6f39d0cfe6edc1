import { admittedArcs } from './arc-filter.js';
import { distancesTo, type Admits } from './dijkstra.js';
import { findRoute } from './find-route.js';
import type { Arc, Graph, Measure, Route } from './graph.js';
import { BOUNDS, measureRoute, routeNodes } from './measure.js';
import type { Found, NoRoute, Query } from './query.js';

interface Multipath extends Found {
  /** Loop-free, and sorted so that every arc into a node comes before every arc out of it. Includes `route`. */
  readonly arcs: readonly Arc[];
}

/**
 * The arcs of all the best routes. Every way through them meets the query: where mixing routes could break it (a bound
 * that some mix passes, strict or link waypoints, channels, segments, MLP, MBP), they are those of `route` alone.
 */
export function findEqualCost(graph: Graph, query: Query): Multipath | NoRoute {
  const best = findRoute(graph, query);
  if (!best.found) return best;
  const { via = [], objective = 'min-cost', optimize = 'metric' } = query;
  const single = { ...best, arcs: best.route };
  if (query.channels || query.segments || objective !== 'min-cost') return single;
  if (via.some((stop) => typeof stop !== 'string')) return single;

  const admits = admittedArcs(graph, query);
  const taken = new Set(routeNodes(best.route));
  const arcs = legs(best.route, new Set(via)).flatMap((leg) => {
    for (const { to } of leg) taken.delete(to);
    // A leg keeps off the nodes of the others, as a node has one set of next hops for the whole path.
    const widened = widen(graph, leg, optimize, (arc) => !taken.has(arc.to) && admits(arc));
    for (const { to } of widened) taken.add(to);
    return widened;
  });
  const withinBounds = BOUNDS.every(({ measure, field }) => longest(arcs, measure) <= (query[field] ?? Infinity));
  return withinBounds ? { ...best, arcs } : single;
}

function legs(route: Route, joints: ReadonlySet<unknown>): Route[] {
  const starts = route.flatMap((arc, i) => (i === 0 || joints.has(arc.from) ? [i] : []));
  return starts.map((start, i) => route.slice(start, starts[i + 1]));
}

/** The arcs of all shortest routes between a leg's ends, or the leg itself if it is not one of them. */
function widen(graph: Graph, leg: Route, measure: Measure, admits: Admits): readonly Arc[] {
  const [first, last] = [leg[0], leg.at(-1)];
  if (!first || !last) return leg;
  const distances = distancesTo(graph, [[last.toIndex, 0]], measure, admits);
  const toGo = (node: number): number => distances[node] ?? Infinity;
  // The fractions count hops, so even across a link that costs nothing, traffic goes one way only.
  const isShortest = (arc: Arc): boolean =>
    toGo(arc.toIndex) < toGo(arc.fromIndex) &&
    Math.floor(toGo(arc.toIndex)) + measureRoute([arc])[measure] === Math.floor(toGo(arc.fromIndex));
  if (!leg.every(isShortest)) return leg;
  const arcs: Arc[] = [];
  const reached = new Set([first.from]);
  for (const node of reached) {
    for (const arc of graph.arcsFrom(node).filter((arc) => isShortest(arc) && admits(arc))) {
      arcs.push(arc);
      reached.add(arc.to);
    }
  }
  return arcs.sort((x, y) => toGo(y.fromIndex) - toGo(x.fromIndex));
}

function longest(arcs: readonly Arc[], measure: Measure): number {
  const totals = new Map<string | undefined, number>();
  for (const arc of arcs) {
    const total = (totals.get(arc.from) ?? 0) + measureRoute([arc])[measure];
    totals.set(arc.to, Math.max(total, totals.get(arc.to) ?? 0));
  }
  return totals.get(arcs.at(-1)?.to) ?? 0;
}
