import { spiral, type Point } from './geometry.js';

interface Vertex extends Point {
  readonly neighbours: Vertex[];
}

const ROUNDS = 24;
const LAST_STEP = 0.1;
/** Distances to keep. Beyond some hundreds of nodes, each node keeps those to a sample of the others. */
const MAX_PAIRS = 250_000;

/** The hops from `start` to all that it reaches, nearest first. */
export function hopsFrom<V extends { readonly neighbours: readonly V[] }>(...start: V[]): Map<V, number> {
  const hops = new Map(start.map((vertex) => [vertex, 0]));
  for (const [vertex, distance] of hops) {
    for (const next of vertex.neighbours) if (!hops.has(next)) hops.set(next, distance + 1);
  }
  return hops;
}

/**
 * Places a connected graph so that distances on the page follow hop counts, one unit a hop: stress is lowered pair by
 * pair, in shrinking steps. Cytoscape's force layout would hold the page for many seconds on a large network.
 */
export function relax(vertices: readonly Vertex[]): void {
  for (const [i, vertex] of vertices.entries()) Object.assign(vertex, spiral(i));
  const shuffled = vertices.toSorted((a, b) => Math.atan2(a.y, a.x) - Math.atan2(b.y, b.x));
  const pivots = shuffled.slice(0, Math.ceil(MAX_PAIRS / vertices.length)).map((pivot) => {
    const hops = hopsFrom(pivot);
    return { pivot, distances: vertices.map((vertex) => hops.get(vertex) ?? 0) };
  });
  const firstStep = Math.max(1, ...pivots.map(({ distances }) => Math.max(...distances))) ** 2;
  for (let round = 0; round < ROUNDS; round++) {
    const step = firstStep * (LAST_STEP / firstStep) ** (round / (ROUNDS - 1));
    for (const { pivot, distances } of pivots)
      vertices.forEach((vertex, i) => pull(vertex, pivot, distances[i] ?? 0, step));
    for (const vertex of vertices) for (const next of vertex.neighbours) pull(vertex, next, 1, step);
  }
}

function pull(moved: Point, anchor: Point, wanted: number, step: number): void {
  const dx = moved.x - anchor.x;
  const dy = moved.y - anchor.y;
  const distance = Math.sqrt(dx * dx + dy * dy);
  if (distance === 0 || wanted === 0) return;
  const share = (Math.min(1, step / (wanted * wanted)) * (wanted - distance)) / distance;
  moved.x += dx * share;
  moved.y += dy * share;
}
