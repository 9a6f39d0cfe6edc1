import { admittedArcs } from '../arc-filter.js';
import type { Arc, Graph, Route } from '../graph.js';
import { Heap } from '../heap.js';
import type { Query } from '../query.js';

/** An edge of the residual network, with room for one unit or for none. Edges `e` and `e ^ 1` undo each other. */
interface Edge {
  readonly id: number;
  readonly to: number;
  readonly cost: number;
  readonly arc?: Arc;
  open: boolean;
}

class FlowNetwork {
  readonly #edges: Edge[] = [];
  readonly #leaving: Edge[][];
  /** Added to costs so that none is negative, which lets Dijkstra's algorithm find each augmenting path. */
  readonly #potential: Float64Array;

  constructor(size: number) {
    this.#leaving = Array.from({ length: size }, () => []);
    this.#potential = new Float64Array(size);
  }

  add(from: number, to: number, cost = 0, arc?: Arc): void {
    const id = this.#edges.length;
    const forward = { id, to, cost, arc, open: true };
    const backward = { id: id + 1, to: from, cost: -cost, arc: undefined, open: false };
    this.#edges.push(forward, backward);
    this.#leaving[from]?.push(forward);
    this.#leaving[to]?.push(backward);
  }

  /** Sends one more unit at the least cost, rerouting earlier ones if that helps. False if there is no room. */
  augment(source: number, sink: number): boolean {
    const potential = this.#potential;
    const distance = new Float64Array(potential.length).fill(Infinity);
    const arrivals = new Array<Edge | undefined>(potential.length);
    const heap = new Heap();
    heap.push((distance[source] = 0), source);
    while (heap.size > 0) {
      const reached = heap.lowestKey;
      const node = heap.pop();
      if (reached > (distance[node] ?? 0)) continue;
      for (const edge of this.#leaving[node] ?? []) {
        const total = reached + Math.max(0, edge.cost + (potential[node] ?? 0) - (potential[edge.to] ?? 0));
        if (!edge.open || total >= (distance[edge.to] ?? 0)) continue;
        arrivals[edge.to] = edge;
        heap.push((distance[edge.to] = total), edge.to);
      }
    }
    if (!arrivals[sink]) return false;
    distance.forEach((total, node) => (potential[node] = (potential[node] ?? 0) + (total < Infinity ? total : 0)));
    for (let edge: Edge | undefined = arrivals[sink]; edge;) {
      const undo: Edge = this.#edges[edge.id ^ 1] ?? edge;
      [edge.open, undo.open] = [false, true];
      edge = arrivals[undo.to];
    }
    return true;
  }

  /** Removes one unit of flow, and returns the arcs that it crossed. */
  takeRoute(source: number): Route {
    const carrying = (node: number): Edge | undefined =>
      this.#leaving[node]?.find(({ id, open }) => id % 2 === 0 && !open);
    const route: Arc[] = [];
    for (let edge = carrying(source); edge; edge = carrying(edge.to)) {
      edge.open = true;
      if (edge.arc) route.push(edge.arc);
    }
    return route;
  }
}

/**
 * The cheapest disjoint routes from the queries' sources to their destinations, over the arcs that any of them admits.
 * This asks less than the queries do, as a route may end at another query's destination or break a bound. So if there
 * are none, the group has none; and if they do meet the queries, nothing is cheaper.
 */
export function disjointFlow(graph: Graph, queries: readonly Query[], nodeDisjoint: boolean): Route[] | undefined {
  const count = graph.nodes.length;
  // To let one route through a node, it is split into an entry and an exit with one edge between them.
  const exit = (node: number): number => (nodeDisjoint ? count + node : node);
  const source = exit(count);
  const sink = source + 1;
  const network = new FlowNetwork(sink + 1);
  const ends = new Set(queries.flatMap((query) => [query.source, query.destination]));
  for (const [node, name] of graph.nodes.entries()) if (nodeDisjoint && !ends.has(name)) network.add(node, exit(node));

  const filters = queries.map((query) => admittedArcs(graph, query));
  const weights = graph.weights[queries[0]?.optimize ?? 'metric'];
  for (const id of graph.outgoing) {
    const arc = graph.arcById(id);
    if (filters.some((admits) => admits(arc))) network.add(exit(arc.fromIndex), arc.toIndex, weights[id], arc);
  }
  for (const query of queries) {
    network.add(source, exit(graph.indexOf(query.source)));
    network.add(graph.indexOf(query.destination), sink);
  }
  return queries.every(() => network.augment(source, sink)) ? queries.map(() => network.takeRoute(source)) : undefined;
}
