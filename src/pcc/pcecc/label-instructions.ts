import {
  ERROR,
  FIRST_UNRESERVED_LABEL,
  type InitiateRequest,
  type LabelCci,
  type Lsp,
  PATH_SETUP_TYPE,
} from '../../pcep/index.js';
import { admit, holderOf, instructionItem, otherContent, removeInstruction } from '../instructions.js';
import { type Item, tag } from '../item.js';
import { EXPLICIT_NULLS, IMPLICIT_NULL } from '../labels.js';
import { Refusal } from '../refusal.js';
import type { Router } from '../router.js';
import { assignInLabel } from './allocation.js';
import { type LabelPair, ccisOf, labelEntries, pairOf } from './label-pair.js';

/** RFC 9050 §5.5.3.1. An ingress instruction reaches the data plane only with the PCUpd that switches to it. */
export async function downloadLabels(router: Router, request: InitiateRequest): Promise<void> {
  const { srp, lsp } = request;
  if (srp.pathSetupType !== PATH_SETUP_TYPE.pcecc) {
    throw new Refusal(ERROR.invalidCci, 'label instructions need path setup type 2');
  }
  const wanted = forRole(router, lsp, pairOf(request));
  const ccis = ccisOf(wanted);
  for (const { id } of ccis) {
    const held = holderOf(router, id);
    if (held && !repeats(held, lsp, wanted)) throw otherContent(id);
    if (held) return router.handOver(held, srp.id);
  }
  admit(router, ccis);
  const incoming = wanted.incoming && { ...wanted.incoming, label: assignInLabel(router, wanted.incoming) };
  const { outgoing } = wanted;
  if (outgoing) await checkOutLabel(router, outgoing);
  const item = instructionItem(router, srp.pathSetupType, lsp, ccisOf({ incoming, outgoing }));
  const tags = incoming ? item.tags : [...item.tags, tag.plspId(lsp.plspId)];
  await router.commit({ ...item, tags, entries: labelEntries({ incoming, outgoing }) }, { srpId: srp.id });
}

/** RFC 9050 §5.5.3.2. A transit router's two CCIs are one forwarding entry, so naming either removes both. */
export async function cleanUpLabels(router: Router, request: InitiateRequest): Promise<void> {
  const { identifiers } = request.lsp;
  const { routerId } = router.settings;
  const { incoming, outgoing } = pairOf(request);
  const named = ccisOf({
    incoming: identifiers?.sender === routerId && outgoing ? undefined : incoming,
    outgoing: identifiers?.endpoint === routerId && incoming ? undefined : outgoing,
  });
  const items = named.map(({ id }) => {
    const held = holderOf(router, id);
    if (held?.report.srp.pathSetupType === PATH_SETUP_TYPE.pcecc) return held;
    throw new Refusal(ERROR.unknownLabel, `no label has CC-ID ${id}`);
  });
  for (const item of new Set(items)) await removeInstruction(router, item, request.srp.id);
}

/** The CCIs that the router's place on the LSP calls for. Any others are ignored (RFC 9050 §6.1). */
function forRole(router: Router, { identifiers }: Lsp, { incoming, outgoing }: LabelPair): LabelPair {
  if (!identifiers) throw new Refusal(ERROR.lspIdentifiersMissing, 'the router cannot tell its place on the LSP');
  const { routerId } = router.settings;
  if (identifiers.sender === routerId) {
    if (outgoing) return { outgoing };
    throw new Refusal(ERROR.invalidCci, 'the ingress needs an out-label');
  }
  if (identifiers.endpoint === routerId) {
    if (incoming) return { incoming };
    throw new Refusal(ERROR.invalidCci, 'the egress needs an in-label');
  }
  if (incoming && outgoing) return { incoming, outgoing };
  throw new Refusal(ERROR.invalidCci, 'a transit router needs an in-label and an out-label');
}

/** An out-label belongs to the next router, so this one's range says nothing about it. */
async function checkOutLabel(router: Router, { label, nextHop, pccAllocation }: LabelCci): Promise<void> {
  if (pccAllocation) throw new Refusal(ERROR.invalidCci, 'only the next router can allocate an out-label');
  if (label < FIRST_UNRESERVED_LABEL && label !== IMPLICIT_NULL && !EXPLICIT_NULLS.includes(label)) {
    throw new Refusal(ERROR.labelOutOfRange, `out-label ${label} is reserved`);
  }
  if (!nextHop) throw new Refusal(ERROR.invalidNextHop, `out-label ${label} has no next hop`);
  if (!(await router.dataPlane.reaches(nextHop, 'label'))) {
    throw new Refusal(ERROR.invalidNextHop, `next hop ${nextHop.address} is not directly connected`);
  }
}

/** Whether a request asks for just what is held, and so only takes control of it (RFC 9050 §5.5.5). */
function repeats({ report }: Item, lsp: Lsp, wanted: LabelPair): boolean {
  const held = pairOf(report);
  return (
    report.lsp.plspId === lsp.plspId &&
    report.lsp.identifiers?.sender === lsp.identifiers?.sender &&
    report.lsp.identifiers?.endpoint === lsp.identifiers?.endpoint &&
    sameCci(held.incoming, wanted.incoming) &&
    sameCci(held.outgoing, wanted.outgoing)
  );
}

function sameCci(held: LabelCci | undefined, wanted: LabelCci | undefined): boolean {
  if (!held || !wanted) return held === wanted;
  return (
    held.id === wanted.id &&
    held.pccAllocation === wanted.pccAllocation &&
    (held.label === wanted.label || (wanted.pccAllocation === true && wanted.label === 0)) &&
    held.nextHop?.address === wanted.nextHop?.address &&
    held.nextHop?.interfaceId === wanted.nextHop?.interfaceId
  );
}
