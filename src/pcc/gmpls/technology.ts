import { isDeepStrictEqual } from 'node:util';
import { ERROR, type Hop, LSP_ERROR, type Route, labelRequestOf } from '../../pcep/index.js';
import type { SignalledHop, TunnelPath } from '../data-plane.js';
import type { Technology } from '../lsp/technology.js';
import { nextHopOf } from '../mpls/rsvp-te.js';

/** The data plane does the signalling, and tells which links and labels it ended up with. */
export const GMPLS: Technology = {
  signalled: true,
  failure: { error: ERROR.signalingError, lspError: LSP_ERROR.rsvpSignalingError },
  resolve(_router, { report, entries }, ero) {
    const labelRequest = labelRequestOf(report.endpoints);
    const bidirectional = report.lsp.extendedFlags?.bidirectional === true;
    const { forward: traffic, reverse: reverseTraffic } = report.attributes?.generalizedBandwidth ?? {};
    const hops = signalledHops(ero, bidirectional);
    if (!labelRequest || !hops || traffic?.kind === 'unknown') return undefined;
    const path: TunnelPath = {
      kind: 'signalled',
      hops,
      circuit: { labelRequest, bidirectional, traffic, reverseTraffic },
    };
    const unchanged = entries.some((entry) => entry.kind === 'tunnel' && isDeepStrictEqual(entry.path, path));
    return { path, rro: unchanged ? report.rro : undefined };
  },
};

/** Undefined for an ERO that breaks the rules for labels (RFC 3473 §5.1.1). */
function signalledHops({ hops }: Route, bidirectional: boolean): SignalledHop[] | undefined {
  const signalled: SignalledHop[] = [];
  for (const hop of hops) {
    if (hop.kind === 'label') {
      const link = signalled.pop();
      const key = hop.upstream ? 'upstreamLabel' : 'label';
      if (!link || link.loose || link[key] !== undefined || (hop.upstream && !bidirectional)) return undefined;
      signalled.push({ ...link, [key]: Buffer.from(hop.label).toString('hex') });
    } else {
      const next = nextHopOf(hop);
      if (!next) return undefined;
      signalled.push({ ...next, loose: hop.loose === true });
    }
  }
  return signalled;
}

/** RFC 3473 §5.2. */
export function recordedRoute(recorded: readonly SignalledHop[]): Route {
  const hops = recorded.flatMap(({ address, interfaceId, label, upstreamLabel }) => {
    const subobjects: Hop[] = [
      interfaceId === undefined ? { kind: 'address', address } : { kind: 'unnumbered', routerId: address, interfaceId },
    ];
    if (label !== undefined) subobjects.push({ kind: 'label', label: Buffer.from(label, 'hex') });
    if (upstreamLabel !== undefined)
      subobjects.push({ kind: 'label', label: Buffer.from(upstreamLabel, 'hex'), upstream: true });
    return subobjects;
  });
  return { hops };
}
