import { ERROR, FIRST_UNRESERVED_LABEL, type LabelCci } from '../../pcep/index.js';
import { holderOf } from '../instructions.js';
import type { Item } from '../item.js';
import { Refusal } from '../refusal.js';
import type { Router } from '../router.js';
import { type LabelPair, ccisOf, labelEntries, pairOf } from './label-pair.js';

/** In a request it asks for any label, and in a report it withdraws one (RFC 9050 §5.5.8). */
const NO_LABEL = 0;

/** The in-label that a CCI gets: the PCE's own, or with the C flag one of the router's. */
export function assignInLabel(router: Router, { label, pccAllocation }: LabelCci): number {
  const { labels } = router;
  if (pccAllocation) return allocate(router, label);
  if (!labels.isControllers(label)) {
    throw new Refusal(ERROR.labelOutOfRange, `label ${label} is not in the range set aside for the controller`);
  }
  if (!labels.isFree(label)) throw new Refusal(ERROR.instructionFailed, `label ${label} is in use`);
  return label;
}

/** The former label goes on forwarding until the PCE cleans the instruction up, as the router before still sends it. */
export async function changeLabel(router: Router, ccId: number, wanted = NO_LABEL): Promise<number> {
  const { item, incoming, outgoing } = allocated(router, ccId);
  const label = allocate(router, wanted);
  const pair = { incoming: { ...incoming, label }, outgoing };
  await router.commit({ ...withPair(item, pair), entries: [...item.entries, ...labelEntries(pair)] });
  return label;
}

export async function withdrawLabel(router: Router, ccId: number): Promise<void> {
  const { item, incoming, outgoing } = allocated(router, ccId);
  await router.commit({ ...withPair(item, { incoming: { ...incoming, label: NO_LABEL }, outgoing }), entries: [] });
}

function allocate({ labels }: Router, wanted: number): number {
  if (wanted === NO_LABEL) {
    const label = labels.allocate();
    if (label === undefined) throw new Refusal(ERROR.cannotAllocateCci, 'the router has no free label');
    return label;
  }
  if (wanted < FIRST_UNRESERVED_LABEL) throw new Refusal(ERROR.invalidCci, `label ${wanted} is reserved`);
  if (labels.isLocal(wanted) && labels.isFree(wanted)) return wanted;
  throw new Refusal(ERROR.cannotAllocateCci, `label ${wanted} is in use, or is not the router's to allocate`);
}

function allocated(router: Router, ccId: number): LabelPair & { item: Item; incoming: LabelCci } {
  const item = holderOf(router, ccId);
  const { incoming, outgoing } = pairOf(item?.report ?? {});
  if (item && incoming?.id === ccId && incoming.pccAllocation) return { item, incoming, outgoing };
  throw new Error(`CC-ID ${ccId} is not a label that this router allocated`);
}

function withPair(item: Item, pair: LabelPair): Item {
  return { ...item, report: { ...item.report, ccis: ccisOf(pair) } };
}
