/** Adjacent units of what one direction of a link divides among its circuits. */
export interface SlotRun {
  /** Each pool is numbered on its own. A slice is 6.25 GHz of spectrum, and a time slot is an STS-1 or VC-3. */
  readonly pool: 'slice' | 'time-slot' | 'tributary-slot' | 'port' | 'odu1-port' | 'odu2-port';
  readonly first: number;
  readonly count: number;
}

export function overlaps(a: SlotRun, b: SlotRun): boolean {
  return a.pool === b.pool && a.first < b.first + b.count && b.first < a.first + a.count;
}

/** The numbers from 1 to `last` that no run of the pool covers. */
export function vacancies(pool: SlotRun['pool'], last: number, taken: readonly SlotRun[]): number[] {
  return select(pool, 1, last, taken, false);
}

export function occupied(pool: SlotRun['pool'], first: number, last: number, taken: readonly SlotRun[]): number[] {
  return select(pool, first, last, taken, true);
}

function select(
  pool: SlotRun['pool'],
  first: number,
  last: number,
  taken: readonly SlotRun[],
  inUse: boolean,
): number[] {
  const used = new Array<boolean>(last - first + 1).fill(false);
  for (const run of taken) {
    if (run.pool === pool) used.fill(true, Math.max(0, run.first - first), Math.max(0, run.first + run.count - first));
  }
  const chosen: number[] = [];
  for (let i = 0; i < used.length; i++) if (used[i] === inUse) chosen.push(first + i);
  return chosen;
}

/** How many labels follow each other for one hop (RFC 4606 §3, RFC 7139 §6.3). */
export function componentCount(signal: { readonly virtualComponents: number; readonly multiplier: number }): number {
  return Math.max(1, signal.virtualComponents) * signal.multiplier;
}
