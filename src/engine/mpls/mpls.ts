import { PATH_SETUP_TYPE, ciscoBinding, ciscoColor, type Endpoints, type Hop } from '../../pcep/index.js';
import { addressBook } from '../network/address-book.js';
import { bandwidthAlong, type Claim } from '../network/claims.js';
import { queryFor } from '../network/constraints.js';
import { endpointsOf, hopsOf, toBandwidth } from '../network/wire.js';
import type { DesignContext, HeadEndLsp, Intent, Technology } from '../paths/technology.js';
import { Blocked } from '../setbacks.js';
import type { Encoding } from '../settings.js';
import { encodingsOf } from './encodings.js';
import { signalledHealth } from './health.js';
import { segmentDemand } from './kind.js';

export interface MplsIntent extends Intent {
  readonly setupType: 'rsvp-te' | 'sr-mpls';
  readonly color?: number;
  readonly bindingSid?: number;
}

/** Part of the store's format. */
export interface MplsDetail {
  readonly lspName: string;
  readonly setupType: MplsIntent['setupType'];
  readonly endpoints: Endpoints;
  readonly hops: readonly Hop[];
  readonly bandwidth: number;
  readonly color?: { readonly value: number; readonly encoding: Encoding };
  readonly binding?: { readonly label: number; readonly encoding: Encoding };
}

/** RSVP-TE and SR-MPLS LSPs that the controller creates on a head end (RFC 8281, RFC 8664). */
export const MPLS: Technology<MplsIntent, MplsDetail> = {
  kind: 'mpls',
  needsTransit: false,
  health: signalledHealth,
  anchors: ({ source }) => [source],
  objection: (node, { instantiation }) => (instantiation ? undefined : `${node} has not agreed to instantiation`),

  query(intent, { ledger, topology, peers }, own) {
    const query = queryFor(intent, 'packet', ledger, own);
    if (intent.setupType === 'rsvp-te') return query;
    return { ...query, segments: segmentDemand(topology, peers.ofNode(intent.source)?.capabilities.maxSidDepth) };
  },

  design(intent, placement, context) {
    const { name, source, destination, setupType, color, bindingSid } = intent;
    const { network, previous } = context;
    checkHeadEnd(intent, context);
    const endpoints = endpointsOf(network.topology, source, destination);
    const encodings = encodingsOf(network, source, previous?.detail);
    return {
      lspName: context.lspName(source, name, identityOf(setupType, endpoints, color)),
      setupType,
      endpoints,
      hops: hopsOf(network.topology, placement),
      bandwidth: intent.constraints.bandwidth ?? 0,
      color: color === undefined ? undefined : { value: color, encoding: encodings.color },
      binding: bindingSid === undefined ? undefined : { label: bindingSid, encoding: encodings.binding },
    };
  },

  claims(design) {
    const { binding, bandwidth } = design.detail;
    const labels: Claim[] = binding ? [{ kind: 'label', node: design.nodes[0] ?? '', label: binding.label }] : [];
    return [...labels, ...bandwidthAlong(design, bandwidth)];
  },

  plan: ({ nodes, detail }) => ({
    setupType: detail.setupType === 'sr-mpls' ? PATH_SETUP_TYPE.sr : PATH_SETUP_TYPE.rsvpTe,
    lsps: [headEnd(nodes[0] ?? '', detail)],
    stages: [],
    removal: [],
  }),
};

function checkHeadEnd(
  { source, setupType, bindingSid }: MplsIntent,
  { network, installed }: DesignContext<MplsDetail>,
): void {
  const peer = network.peers.ofNode(source);
  if (peer?.connected && !peer.capabilities[setupType === 'sr-mpls' ? 'segmentRouting' : 'rsvpTe']) {
    throw new Blocked(`${source} has not agreed to setup-type ${setupType}`, source);
  }
  const held = installed.some(({ nodes, detail }) => nodes[0] === source && detail.binding?.label === bindingSid);
  if (bindingSid === undefined || held) return;
  if (network.ledger.isTaken(source, bindingSid)) throw new Blocked(`binding-sid ${bindingSid} is taken on ${source}`);
  if (addressBook(network.topology).sid(bindingSid, source)) {
    throw new Blocked(`binding-sid ${bindingSid} is a node or adjacency SID on ${source}`);
  }
}

function headEnd(node: string, detail: MplsDetail): HeadEndLsp {
  const { lspName, setupType, endpoints, hops, bandwidth, color, binding } = detail;
  return {
    node,
    name: lspName,
    identity: identityOf(setupType, endpoints, color?.value),
    ours: true,
    ero: { hops },
    binding: binding?.encoding === 'standard' ? { label: binding.label } : undefined,
    entry: (purpose) => ({
      lsp: {
        color: color?.encoding === 'standard' ? color.value : undefined,
        unknownTlvs: binding?.encoding === 'cisco' ? [ciscoBinding(binding.label)] : undefined,
      },
      endpoints: purpose === 'create' ? endpoints : undefined,
      attributes: bandwidth > 0 ? { bandwidth: toBandwidth(bandwidth) } : undefined,
      vendorInformation: color?.encoding === 'cisco' ? [ciscoColor(color.value)] : undefined,
    }),
  };
}

/** The colour is part of what names an SR policy (RFC 9256 §2.1), so no update can change it. */
function identityOf(setupType: string, { source, destination }: Endpoints, color: number | undefined): string {
  return `${setupType} ${source} ${destination} ${color}`;
}
