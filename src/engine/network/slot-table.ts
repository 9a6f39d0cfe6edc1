import { Multimap } from '../../base/multimap.js';
import type { SlotRun } from '../../pcep/index.js';
import { sameSlots, type SlotClaim } from './claims.js';

/** The wavelengths and time slots that are claimed in each direction of each link. */
export class SlotTable {
  readonly #claims = new Multimap<string, SlotClaim>();

  /** Claims are told apart as objects, so one is given up as the object that it was taken as. */
  exchange(before: readonly SlotClaim[], after: readonly SlotClaim[]): void {
    for (const claim of before) this.#claims.delete(keyOf(claim), claim);
    for (const claim of after) this.#claims.add(keyOf(claim), claim);
  }

  taken(link: string, from: string, exceptBy?: string): SlotRun[] {
    const runs: SlotRun[] = [];
    for (const claim of this.#claims.get(keyOf({ link, from })))
      if (claim.holder !== exceptBy) runs.push(...claim.runs);
    return runs;
  }

  holderOf(claim: SlotClaim): string | undefined {
    return [...this.#claims.get(keyOf(claim))].find((other) => sameSlots(claim, other))?.holder;
  }

  /** Whether all that a claim names is taken, by whomever. */
  covers(claim: SlotClaim): boolean {
    const taken = this.taken(claim.link, claim.from);
    return claim.runs.every(({ pool, first, count }) =>
      taken.some((run) => run.pool === pool && run.first <= first && run.first + run.count >= first + count),
    );
  }
}

function keyOf({ link, from }: Pick<SlotClaim, 'link' | 'from'>): string {
  return `${link}\0${from}`;
}
