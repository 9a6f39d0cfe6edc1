import { Multimap } from '../../base/multimap.js';
import type { IpAddress } from '../../net/address.js';
import { type Entry, type RouteEntry, entryKey } from '../data-plane.js';

export type EntryOf<Kind extends Entry['kind']> = Extract<Entry, { kind: Kind }>;

/** What one simulated router forwards by. */
export class Tables {
  readonly #entries = new Map<string, Entry>();
  readonly #routes = new Multimap<IpAddress, RouteEntry>();

  get(key: string): Entry | undefined {
    return this.#entries.get(key);
  }

  all(): Entry[] {
    return [...this.#entries.values()];
  }

  ofKind<Kind extends Entry['kind']>(kind: Kind): EntryOf<Kind>[] {
    return this.all().filter((entry): entry is EntryOf<Kind> => entry.kind === kind);
  }

  routesTo(peer: IpAddress): RouteEntry[] {
    return [...this.#routes.get(peer)];
  }

  set(entry: Entry): void {
    this.delete(entry);
    this.#entries.set(entryKey(entry), entry);
    if (entry.kind === 'route') this.#routes.add(entry.peer, entry);
  }

  /** Returns whether the entry was there. */
  delete(entry: Entry): boolean {
    const held = this.#entries.get(entryKey(entry));
    if (held?.kind === 'route') this.#routes.delete(held.peer, held);
    return this.#entries.delete(entryKey(entry));
  }
}
