import { ERROR, METRIC_TYPE, PATH_SETUP_TYPE } from '../../pcep/index.js';
import type { Arc, SegmentDemand } from '../../routing/index.js';
import type { BandwidthClaim } from '../network/claims.js';
import { queryFor } from '../network/constraints.js';
import { inIgp } from '../network/igp.js';
import { linkOf, type Topology } from '../network/topology.js';
import { hopsOf } from '../network/wire.js';
import type { Described, LspKind } from '../router-lsps/kind.js';

/** Packet LSPs that routers own: RSVP-TE, SR-MPLS, and the routes of PCECC ones. */
export const PACKET: LspKind = {
  takes: ({ setupType, entry: { lsp, endpoints, attributes } }) =>
    setupType !== PATH_SETUP_TYPE.nativeIp &&
    !(lsp?.extendedFlags?.gmpls ?? endpoints?.generalized ?? attributes?.generalizedBandwidth),

  refusal(lsp) {
    const { interLayer, switchLayer, requestedAdaptation, serverIndication, generalizedLoadBalancing } =
      lsp.entry.attributes ?? {};
    const layered = [interLayer, switchLayer, requestedAdaptation, serverIndication, generalizedLoadBalancing];
    if (layered.some((object) => object?.mandatory)) return ERROR.unsupportedObjectClass;
    const { maxSidDepth = Infinity } = lsp.peer.capabilities;
    return depthBounds(lsp).some((depth) => depth > maxSidDepth) ? ERROR.msdExceeded : undefined;
  },

  query(lsp, demand, { ledger, topology }, own) {
    const query = queryFor(demand, 'packet', ledger, own);
    const depth = Math.min(lsp.peer.capabilities.maxSidDepth ?? Infinity, ...depthBounds(lsp));
    return {
      ...query,
      reverseBandwidth: lsp.entry.rp?.bidirectional ? query.bandwidth : undefined,
      segments: isSegmentRouted(lsp) ? segmentDemand(topology, depth < Infinity ? depth : undefined) : undefined,
    };
  },

  held({ entry }, { route, spread }, _hops, bandwidth, { topology }) {
    const back = entry.rp?.bidirectional ? route.map((arc) => topology.graph.opposite(arc)) : [];
    return [...new Set([...route, ...spread, ...back])].map((arc) => claimOn(arc, bandwidth));
  },

  hops: (_lsp, placement, { topology }) => hopsOf(topology, placement),
};

export function segmentDemand(topology: Topology, maxDepth: number | undefined): SegmentDemand {
  return {
    maxDepth,
    inIgp,
    hasNodeSid: (node) => topology.node(node).nodeSid !== undefined,
    hasAdjacencySid: (arc) => linkOf(arc).ends[arc.end].adjacencySid !== undefined,
  };
}

/** Routers that follow the SR drafts send segments with no path setup type. */
function isSegmentRouted({ setupType, entry }: Described): boolean {
  return setupType === PATH_SETUP_TYPE.sr || entry.ero?.hops[0]?.kind === 'segment';
}

/** RFC 8664 §4.5. */
function depthBounds({ entry }: Described): number[] {
  const metrics = entry.attributes?.metrics ?? [];
  return metrics.filter(({ type, bound }) => bound && type === METRIC_TYPE.sidDepth).map(({ value }) => value);
}

/** Networks use few sizes of LSP, so a million LSPs can share their claims. This many sizes are kept for each arc. */
const SHARED_SIZES = 32;
const sharedClaims = new WeakMap<Arc, Map<number, BandwidthClaim>>();

function claimOn(arc: Arc, amount: number): BandwidthClaim {
  let sizes = sharedClaims.get(arc);
  if (!sizes || sizes.size > SHARED_SIZES) sharedClaims.set(arc, (sizes = new Map<number, BandwidthClaim>()));
  let claim = sizes.get(amount);
  if (!claim) sizes.set(amount, (claim = { kind: 'bandwidth', link: arc.link.name, from: arc.from, amount }));
  return claim;
}
