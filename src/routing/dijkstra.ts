import type { Arc, Graph, Measure, Route } from './graph.js';
import { Heap } from './heap.js';

export type Admits = (arc: Arc) => boolean;

/** A node's index, and the weight already spent there. */
export type Start = readonly [node: number, weight: number];

const NOWHERE = -1;

// Shared by all searches, which run one at a time.
const heap = new Heap();
let scratch = { distance: new Float64Array(0), parent: new Int32Array(0) };

export function shortestRoute(
  graph: Graph,
  from: string,
  to: string,
  measure: Measure,
  admits: Admits,
): Route | undefined {
  const [source, target] = [graph.indexOf(from), graph.indexOf(to)];
  explore(graph, [[source, 0]], measure, admits, false, target);
  if (scratch.distance[target] === Infinity) return undefined;
  const route: Arc[] = [];
  for (let node = target; node !== source;) {
    const arc = graph.arcById(scratch.parent[node] ?? NOWHERE);
    route.push(arc);
    node = arc.fromIndex;
  }
  return route.reverse();
}

/** The least weight from a node to each node, by index. */
export function distancesFrom(graph: Graph, source: number, measure: Measure, admits: Admits): Float64Array {
  explore(graph, [[source, 0]], measure, admits, false, NOWHERE);
  return scratch.distance.slice(0, graph.nodes.length);
}

/** The least weight from each node, by index, to any of the targets. */
export function distancesTo(graph: Graph, targets: readonly Start[], measure: Measure, admits: Admits): Float64Array {
  explore(graph, targets, measure, admits, true, NOWHERE);
  return scratch.distance.slice(0, graph.nodes.length);
}

function explore(
  graph: Graph,
  starts: readonly Start[],
  measure: Measure,
  admits: Admits,
  backward: boolean,
  until: number,
): void {
  const { outgoing, firstOutgoing, heads, nodes } = graph;
  if (scratch.distance.length < nodes.length) {
    scratch = { distance: new Float64Array(nodes.length), parent: new Int32Array(nodes.length) };
  }
  const { distance, parent } = scratch;
  const weights = graph.weights[measure];
  distance.fill(Infinity, 0, nodes.length);
  heap.size = 0;
  for (const [node, weight] of starts) {
    distance[node] = Math.min(weight, distance[node] ?? Infinity);
    heap.push(weight, node);
  }
  while (heap.size > 0) {
    const reached = heap.lowestKey;
    const node = heap.pop();
    if (node === until) return;
    if (reached > (distance[node] ?? 0)) continue;
    for (let at = firstOutgoing[node] ?? 0, end = firstOutgoing[node + 1] ?? 0; at < end; at++) {
      const out = outgoing[at] ?? 0;
      const next = heads[out] ?? 0;
      const id = backward ? out ^ 1 : out;
      const weight = reached + (weights[id] ?? 0);
      // `admits` is the costly part, so it is asked only of an arc that would help.
      if (weight >= (distance[next] ?? 0) || !admits(graph.arcById(id))) continue;
      distance[next] = weight;
      parent[next] = id;
      heap.push(weight, next);
    }
  }
}
