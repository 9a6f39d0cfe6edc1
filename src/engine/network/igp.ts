import { distancesFrom } from '../../routing/dijkstra.js';
import type { Arc, Graph, Route } from '../../routing/index.js';
import { linkOf } from './topology.js';

/** The distances that are remembered for one graph: 32 MB of them. */
const MAX_DISTANCES = 4_000_000;

const remembered = new WeakMap<Graph, Map<string, Float64Array>>();

export function inIgp(arc: Arc): boolean {
  return linkOf(arc).enabled && linkOf(arc).switching === 'packet';
}

/** Where the IGP forwards: one shortest path, and the further arcs of those that cost the same. */
export function igpPath(graph: Graph, from: string, to: string): { route: Route; spread: Arc[] } | undefined {
  const distances = distancesOf(graph, from);
  const metricTo = (node: number): number => Math.floor(distances[node] ?? Infinity);
  if (metricTo(graph.indexOf(to)) === Infinity) return undefined;

  const arrivals = new Map<string, Arc[]>([[to, []]]);
  for (const [node, arcs] of arrivals) {
    for (const exit of node === from ? [] : graph.arcsFrom(node)) {
      const arc = graph.opposite(exit);
      if (!inIgp(arc) || metricTo(arc.fromIndex) + arc.metric !== metricTo(arc.toIndex)) continue;
      arcs.push(arc);
      if (!arrivals.has(arc.from)) arrivals.set(arc.from, []);
    }
  }
  // A distance grows with every hop, even one of metric 0, so stepping to the nearest node never goes round.
  const nearer = (x: Arc, y: Arc): number => (distances[x.fromIndex] ?? 0) - (distances[y.fromIndex] ?? 0);
  const route: Arc[] = [];
  for (let node = to, arc; (arc = arrivals.get(node)?.sort(nearer).shift()); node = arc.from) route.unshift(arc);
  return { route, spread: [...arrivals.values()].flat() };
}

function distancesOf(graph: Graph, from: string): Float64Array {
  let tables = remembered.get(graph);
  if (!tables || tables.size * graph.nodes.length > MAX_DISTANCES) {
    remembered.set(graph, (tables = new Map<string, Float64Array>()));
  }
  let distances = tables.get(from);
  if (!distances) tables.set(from, (distances = distancesFrom(graph, graph.indexOf(from), 'metric', inIgp)));
  return distances;
}
