import { ERROR, type Hop, LSP_ERROR } from '../../pcep/index.js';
import type { NextHop } from '../data-plane.js';
import type { Technology } from '../lsp/technology.js';

/** The data plane does the signalling. Hops are addresses or unnumbered interfaces, strict or loose. */
export const RSVP_TE: Technology = {
  signalled: true,
  failure: { error: ERROR.signalingError, lspError: LSP_ERROR.rsvpSignalingError },
  resolve(_router, _lsp, ero) {
    const hops = ero.hops.flatMap((hop) => {
      const next = nextHopOf(hop);
      return next ? { ...next, loose: hop.loose === true } : [];
    });
    if (hops.length < ero.hops.length) return undefined;
    const rro = ero.hops.some((hop) => hop.loose) ? undefined : ero;
    return { path: { kind: 'signalled', hops }, rro };
  },
};

export function nextHopOf(hop: Hop): NextHop | undefined {
  if (hop.kind === 'unnumbered') return { address: hop.routerId, interfaceId: hop.interfaceId };
  return hop.kind === 'address' ? { address: hop.address } : undefined;
}
