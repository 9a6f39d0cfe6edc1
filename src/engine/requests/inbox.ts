import type { Svec } from '../../pcep/index.js';
import type { Timer } from '../../session/clock.js';
import type { Asked } from './compute.js';

/** Requests that SVEC objects tie together, directly or through one another. */
export interface RequestSet {
  readonly svecs: Svec[];
  readonly ids: Set<number>;
  readonly timer: Timer;
}

/** One router's requests that have no answer yet. */
export class Inbox {
  /** By request ID, oldest first. */
  readonly requests = new Map<number, Asked>();
  /** By the ID of each member, whether or not that has arrived. */
  readonly sets = new Map<number, RequestSet>();
  /** The requests that can be computed: those of no set, and one of each set that is complete. */
  readonly ready = new Set<number>();
  /** Whether the router has been told that we are overloaded. */
  overloaded = false;

  /** Makes a set of an SVEC's requests, and of all the sets that they are in already. */
  tie(svec: Svec, timer: (expired: () => RequestSet) => Timer): void {
    const set: RequestSet = { svecs: [svec], ids: new Set(svec.requestIds), timer: timer(() => set) };
    for (const other of new Set(svec.requestIds.flatMap((id) => this.sets.get(id) ?? []))) {
      other.timer.cancel();
      // A router may repeat the SVEC in each message of its set.
      set.svecs.push(...other.svecs.filter((each) => JSON.stringify(each) !== JSON.stringify(svec)));
      for (const id of other.ids) set.ids.add(id);
    }
    for (const id of set.ids) {
      this.sets.set(id, set);
      this.ready.delete(id);
    }
    this.#readyIfComplete(set);
  }

  add(asked: Asked): void {
    const { id } = asked.entry.rp;
    this.requests.set(id, asked);
    const set = this.sets.get(id);
    if (set) this.#readyIfComplete(set);
    else this.ready.add(id);
  }

  /** The rest of its set goes on without it. */
  cancel(id: number): void {
    const set = this.sets.get(id);
    this.#remove(id);
    if (set?.ids.delete(id)) this.#readyIfComplete(set);
  }

  /** Removes a request together with its set. Returns those that had arrived, and the IDs of the others. */
  take(id: number): { asked: Asked[]; missing: number[]; svecs: Svec[] } {
    const set = this.sets.get(id);
    const ids = [...(set?.ids ?? [id])];
    const asked = ids.flatMap((each) => this.requests.get(each) ?? []);
    const missing = ids.filter((each) => !this.requests.has(each));
    set?.timer.cancel();
    for (const each of ids) this.#remove(each);
    return { asked, missing, svecs: set?.svecs ?? [] };
  }

  #remove(id: number): void {
    this.requests.delete(id);
    this.sets.delete(id);
    this.ready.delete(id);
  }

  #readyIfComplete({ ids, timer }: RequestSet): void {
    if (![...ids].every((id) => this.requests.has(id))) return;
    timer.cancel();
    const [first] = ids;
    if (first !== undefined) this.ready.add(first);
  }
}
