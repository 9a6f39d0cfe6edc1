import { isDeepStrictEqual } from 'node:util';
import type { SlotRun } from '../../pcep/index.js';
import type { NamedRoute } from './topology.js';

/** An in-label of one router. */
export interface LabelClaim {
  readonly kind: 'label';
  readonly node: string;
  readonly label: number;
}

/** The direction of a link that leaves `from`. A claim of nothing still says that the link is used. */
export interface BandwidthClaim {
  readonly kind: 'bandwidth';
  readonly link: string;
  readonly from: string;
  readonly amount: number;
}

/** A wavelength or time slots, in the direction of a link that leaves `from`. */
export interface SlotClaim {
  readonly kind: 'slots';
  readonly link: string;
  readonly from: string;
  readonly runs: readonly SlotRun[];
  /** The LSP that has them, and may use them again on its next route. */
  readonly holder: string;
  /** That of the `HeadEndLsp`, in the claims of a design. */
  readonly identity?: string;
}

/** Something in the network that a path or a router's own LSP holds. */
export type Claim = LabelClaim | BandwidthClaim | SlotClaim;

export function sameSlots(a: SlotClaim, b: SlotClaim): boolean {
  return a.link === b.link && a.from === b.from && isDeepStrictEqual(a.runs, b.runs);
}

export function bandwidthAlong({ nodes, links }: NamedRoute, amount: number): BandwidthClaim[] {
  return links.map((link, i) => ({ kind: 'bandwidth', link, from: nodes[i] ?? '', amount }));
}

/** The old and the new route of one LSP share bandwidth where they overlap (RFC 3209 §2.5), so the larger counts. */
export function shareClaims(incarnations: readonly (readonly Claim[])[]): readonly Claim[] {
  if (incarnations.length <= 1) return incarnations[0] ?? [];
  const others: Claim[] = [];
  const widest = new Map<string, BandwidthClaim>();
  for (const claim of incarnations.flat()) {
    if (claim.kind !== 'bandwidth') {
      others.push(claim);
      continue;
    }
    const key = `${claim.link}\0${claim.from}`;
    if (claim.amount >= (widest.get(key)?.amount ?? 0)) widest.set(key, claim);
  }
  return [...others, ...widest.values()];
}
