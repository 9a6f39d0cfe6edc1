import type { NodeEntry } from '../../view.js';
import type { Point } from './geometry.js';

const TURN = 360;
const RADIANS_PER_DEGREE = (2 * Math.PI) / TURN;
/** The poles lie infinitely far away in Mercator's projection. */
const MAX_LATITUDE = 85;

/** The nodes that have coordinates, in Mercator's projection. */
export function project(nodes: readonly NodeEntry[]): Map<string, Point> {
  const located = nodes.flatMap(({ name, location }) =>
    location ? { name, latitude: Number(location.latitude), longitude: Number(location.longitude) } : [],
  );
  const west = westernEdge(located.map(({ longitude }) => longitude));
  return new Map(
    located.map(({ name, latitude, longitude }) => {
      const angle = Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, latitude)) * RADIANS_PER_DEGREE;
      return [name, { x: ((longitude - west + TURN) % TURN) * RADIANS_PER_DEGREE, y: -Math.asinh(Math.tan(angle)) }];
    }),
  );
}

/** The globe is cut at the widest gap between nodes, so a network across the Pacific stays in one piece. */
function westernEdge(longitudes: readonly number[]): number {
  const sorted = longitudes.toSorted((a, b) => a - b);
  const gaps = sorted.map((longitude, i) => longitude - (sorted[i - 1] ?? (sorted.at(-1) ?? 0) - TURN));
  return sorted[gaps.indexOf(Math.max(...gaps))] ?? 0;
}
