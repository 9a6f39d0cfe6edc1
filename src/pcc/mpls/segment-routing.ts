import { ERROR, type Hop, LSP_ERROR } from '../../pcep/index.js';
import { IMPLICIT_NULL } from '../labels.js';
import type { Technology } from '../lsp/technology.js';
import { Refusal } from '../refusal.js';

/** SR-MPLS, with SIDs given as labels (RFC 8664 §5.2). The session has checked their number against the MSD. */
export const SEGMENT_ROUTING: Technology = {
  failure: { error: ERROR.internalError, lspError: LSP_ERROR.internalError },
  resolve(_router, _lsp, { hops }) {
    if (hops.some((hop) => hop.kind !== 'segment')) return undefined;
    return { path: { kind: 'segments', labels: hops.map(labelOf) } };
  },
};

function labelOf(hop: Hop): number {
  const { label, index } = hop.kind === 'segment' ? hop : {};
  if (index !== undefined) throw new Refusal(ERROR.srgbNotFound, `no SRGB is known for SID index ${index}`);
  if (label === undefined) throw new Refusal(ERROR.unsupportedParameter, 'the router does not resolve an NAI to a SID');
  if (label === IMPLICIT_NULL) throw new Refusal(ERROR.badLabelValue, 'implicit null cannot be a SID');
  return label;
}
