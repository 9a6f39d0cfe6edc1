import type { Clock } from '../../session/clock.js';
import { type DataPlaneEvent, type Entry, entryKey } from '../data-plane.js';

/** How long a daemon may take to act on what it has accepted, and how often to look meanwhile. */
const SETTLING = { limit: 8000, pause: 100 };

/** One part of the router that holds entries. It keeps no record of its own, but reads the router each time. */
export interface Table {
  readonly kinds: readonly Entry['kind'][];
  /**
   * Makes the router hold `entries`, and nothing else of the agent's. With `changed`, the entries that have just come
   * or gone, it need look only at those, and waits for them to take effect. Throws if it cannot tell what is held.
   */
  converge(entries: readonly Entry[], outcome: Outcome, changed?: readonly Entry[]): Promise<void>;
}

/** What a table found. */
export class Outcome {
  /** Whether the router had to be changed. */
  edited = false;
  /** Why an entry is not as it should be, by its key. One entry's fault does not hold up the others. */
  readonly faults = new Map<string, string>();
  readonly events: DataPlaneEvent[] = [];

  fault(entry: Entry, reason: string): void {
    if (!this.faults.has(entryKey(entry))) this.faults.set(entryKey(entry), reason);
  }
}

export function ofKind<Kind extends Entry['kind']>(
  entries: readonly Entry[],
  kind: Kind,
): Extract<Entry, { kind: Kind }>[] {
  return entries.filter((entry): entry is Extract<Entry, { kind: Kind }> => entry.kind === kind);
}

/** Looks until nothing is outstanding or time is up, and returns what still is. */
export async function settle<T>(clock: Clock, outstanding: () => Promise<T[]>): Promise<T[]> {
  const deadline = clock.now() + SETTLING.limit;
  for (;;) {
    const isLast = clock.now() >= deadline;
    const left = await outstanding();
    if (left.length === 0 || isLast) return left;
    await new Promise<void>((resolve) => clock.after(SETTLING.pause, resolve));
  }
}
