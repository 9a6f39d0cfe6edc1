import type { SlotRun } from '../../pcep/index.js';
import type { Arc } from '../../routing/index.js';
import type { BandwidthClaim, Claim, LabelClaim, SlotClaim } from './claims.js';
import { SlotTable } from './slot-table.js';
import { linkOf, type LabelRange } from './topology.js';

interface LabelSpace {
  /** How many claims each label has. */
  readonly taken: Map<number, number>;
  last: number;
}

/** What is taken of every router's labels and every link's bandwidth and slots. */
export class Ledger {
  readonly #labels = new Map<string, LabelSpace>();
  /** By link, then by the node that traffic leaves. Sums are exact, whatever their size. */
  readonly #reserved = new Map<string, Map<string, bigint>>();
  readonly #slots = new SlotTable();
  readonly #changed: (claim: Claim, freed: boolean) => void;

  constructor(changed: (claim: Claim, freed: boolean) => void) {
    this.#changed = changed;
  }

  /** Takes the new claims before it gives up the old, so that what is in both is never free. */
  exchange(before: readonly Claim[], after: readonly Claim[]): void {
    const was = this.#measure(before);
    for (const claim of after) this.#add(claim, 1);
    for (const claim of before) this.#add(claim, -1);
    this.#slots.exchange(before.filter(isSlotClaim), after.filter(isSlotClaim));
    const now = this.#measure(before);
    before.forEach((claim, i) => this.#changed(claim, (now[i] ?? 0n) < (was[i] ?? 0n)));
    for (const claim of after) this.#changed(claim, false);
  }

  reserved(link: string, from: string): bigint {
    return this.#reserved.get(link)?.get(from) ?? 0n;
  }

  /** What is left on each arc, for one who may reuse the claims that it holds already. */
  freeBandwidth(own: readonly Claim[]): (arc: Arc) => number {
    const reusable = own.filter((claim): claim is BandwidthClaim => claim.kind === 'bandwidth' && claim.amount > 0);
    return (arc) => {
      const { name, bandwidth } = linkOf(arc);
      if (bandwidth === Infinity) return bandwidth;
      const mine = reusable.find((claim) => claim.link === name && claim.from === arc.from)?.amount ?? 0;
      return Math.max(0, bandwidth - Number(this.reserved(name, arc.from)) + mine);
    };
  }

  /** What is taken in the direction of a link that leaves `from`. */
  slots(link: string, from: string, exceptBy?: string): SlotRun[] {
    return this.#slots.taken(link, from, exceptBy);
  }

  /** Who has exactly these slots. */
  holderOf(claim: SlotClaim): string | undefined {
    return this.#slots.holderOf(claim);
  }

  labelsInUse(node: string): number {
    return this.#labels.get(node)?.taken.size ?? 0;
  }

  isTaken(node: string, label: number): boolean {
    return this.#labels.get(node)?.taken.has(label) ?? false;
  }

  /**
   * A free label, which the caller must claim at once. Labels are handed out in rotation, so that one just freed rests
   * for as long as possible before a stray packet could be taken for another LSP's.
   */
  nextFreeLabel(node: string, { min, max }: LabelRange, avoid: ReadonlySet<number>): number | undefined {
    const space = this.#space(node);
    for (let label = space.last, left = max - min + 1; left > 0; left--) {
      label = label < min || label >= max ? min : label + 1;
      if (!space.taken.has(label) && !avoid.has(label)) return (space.last = label);
    }
    return undefined;
  }

  /** How much is taken of what each claim names. */
  #measure(claims: readonly Claim[]): bigint[] {
    return claims.map((claim) => {
      if (claim.kind === 'bandwidth') return this.reserved(claim.link, claim.from);
      return BigInt(claim.kind === 'label' ? this.isTaken(claim.node, claim.label) : this.#slots.covers(claim));
    });
  }

  #add(claim: Claim, sign: 1 | -1): void {
    if (claim.kind === 'label') this.#addLabel(claim, sign);
    else if (claim.kind === 'bandwidth' && claim.amount > 0) this.#addBandwidth(claim, sign);
  }

  #addLabel({ node, label }: LabelClaim, sign: number): void {
    const { taken } = this.#space(node);
    const count = (taken.get(label) ?? 0) + sign;
    if (count > 0) taken.set(label, count);
    else taken.delete(label);
  }

  #addBandwidth({ link, from, amount }: BandwidthClaim, sign: number): void {
    const directions = this.#reserved.get(link) ?? new Map<string, bigint>();
    const sum = (directions.get(from) ?? 0n) + BigInt(sign * amount);
    if (sum > 0n) directions.set(from, sum);
    else directions.delete(from);
    if (directions.size > 0) this.#reserved.set(link, directions);
    else this.#reserved.delete(link);
  }

  #space(node: string): LabelSpace {
    let space = this.#labels.get(node);
    if (!space) this.#labels.set(node, (space = { taken: new Map(), last: 0 }));
    return space;
  }
}

function isSlotClaim(claim: Claim): claim is SlotClaim {
  return claim.kind === 'slots';
}
