import type { Cci, LabelCci } from '../../pcep/index.js';
import type { LabelEntry } from '../data-plane.js';
import { IMPLICIT_NULL } from '../labels.js';

/** An ingress has only the out-label, an egress only the in-label, and a transit router both. */
export interface LabelPair {
  readonly incoming?: LabelCci;
  readonly outgoing?: LabelCci;
}

/** The first of each direction. */
export function pairOf({ ccis = [] }: { readonly ccis?: readonly Cci[] }): LabelPair {
  const labels = ccis.filter((cci) => cci.kind === 'label');
  return { incoming: labels.find((cci) => !cci.out), outgoing: labels.find((cci) => cci.out) };
}

export function ccisOf({ incoming, outgoing }: LabelPair): LabelCci[] {
  return [incoming, outgoing].filter((cci) => cci !== undefined);
}

export function outLabelsOf({ label }: LabelCci): number[] {
  return label === IMPLICIT_NULL ? [] : [label];
}

/** A swap or a pop; nothing for an ingress. */
export function labelEntries({ incoming, outgoing }: LabelPair): LabelEntry[] {
  if (!incoming) return [];
  const action = outgoing ? { outLabels: outLabelsOf(outgoing), nextHop: outgoing.nextHop } : { outLabels: [] };
  return [{ kind: 'label', inLabel: incoming.label, ...action }];
}
