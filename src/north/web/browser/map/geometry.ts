export interface Point {
  x: number;
  y: number;
}

/** From its top left corner. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** Successive multiples of it never point the same way, which spreads things without randomness. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export function boxOf(points: readonly Point[]): Box {
  if (points.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

/** Points that fill a disc evenly from its middle, about two units apart. */
export function spiral(index: number): Point {
  return { x: Math.sqrt(index) * Math.cos(index * GOLDEN_ANGLE), y: Math.sqrt(index) * Math.sin(index * GOLDEN_ANGLE) };
}
