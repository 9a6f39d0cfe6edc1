import { hash } from 'node:crypto';
import {
  ASSOCIATION_TYPE,
  PATH_SETUP_TYPE,
  type Association,
  type Attributes,
  type Endpoints,
  type ExtendedFlags,
  type Granularity,
  type Hop,
} from '../../pcep/index.js';
import type { Arc } from '../../routing/index.js';
import { linkOf, type Topology } from '../network/topology.js';
import { familyOf } from '../../net/address.js';
import { hopOf, nextHopOf, toBandwidth } from '../network/wire.js';
import type { Design, HeadEndLsp, Plan } from '../paths/technology.js';
import { fromHex, identityOf, multiplexKindOf } from './circuit.js';
import type { Circuit, CircuitHop, GmplsDetail } from './model.js';

/** 0 and 0xFFFF are reserved (RFC 8697 §6.1). */
const ASSOCIATION_IDS = 0xfffe;
const EXTENDED_ID_BYTES = 8;
/** A circuit preempts nothing, and nothing preempts it (RFC 3209 §4.7.1). */
const PRIORITIES = { setupPriority: 7, holdingPriority: 0 };

/** The head end signals each LSP, so no other router hears from us. */
export function planGmpls({ detail }: Design<GmplsDetail>): Plan {
  const { circuit, lsps } = detail;
  const headEnds = lsps.map(({ name, nodes, hops }, index): HeadEndLsp => ({
    node: nodes[0] ?? '',
    name,
    identity: identityOf(detail, index),
    ours: true,
    get ero() {
      return { hops: eroOf(circuit, hops) };
    },
    entry: () => ({
      lsp: { extendedFlags: flagsOf(circuit) },
      endpoints: generalizedEndpoints(detail),
      associations: associationsOf(detail, index > 0),
      attributes: attributesOf(detail, index > 0),
    }),
  }));
  return { setupType: PATH_SETUP_TYPE.rsvpTe, lsps: headEnds, stages: [], removal: [] };
}

/** We have no labels to give for packets and frames. */
export function granularityOf(circuit: Circuit): Granularity {
  return circuit.granularity === 'label' && !multiplexKindOf(circuit) ? 'link' : circuit.granularity;
}

/** A label follows the interface that it leaves by (RFC 3473 §5.1.1), so a link is named by its near end. */
export function nameHop(topology: Topology, { granularity }: Circuit, arc: Arc): CircuitHop {
  if (granularity === 'node') return { address: topology.node(arc.to).routerId };
  const { address, ipv6Address, interfaceId } = linkOf(arc).ends[arc.end];
  const numbered = address ?? ipv6Address;
  if (numbered !== undefined) return { address: numbered };
  const { routerId } = topology.node(arc.from);
  return interfaceId !== undefined && familyOf(routerId) === 4
    ? { address: routerId, interfaceId }
    : nextHopOf(topology, arc);
}

export function eroOf({ granularity }: Circuit, hops: readonly CircuitHop[]): Hop[] {
  return hops.flatMap((hop) => {
    const { label, upstreamLabel }: Partial<CircuitHop> = granularity === 'label' ? hop : {};
    const subobjects = [hopOf(hop)];
    if (label !== undefined) subobjects.push({ kind: 'label', label: fromHex(label) });
    if (upstreamLabel !== undefined) subobjects.push({ kind: 'label', label: fromHex(upstreamLabel), upstream: true });
    return subobjects;
  });
}

function flagsOf(circuit: Circuit): ExtendedFlags {
  return { gmpls: true, bidirectional: circuit.bidirectional, granularity: granularityOf(circuit) };
}

function generalizedEndpoints({ endpoints, circuit }: GmplsDetail): Endpoints {
  const { labelRequest, sourceInterfaceId, destinationInterfaceId } = circuit;
  const source = { interfaceId: sourceInterfaceId, restrictions: [{ labelRequest }] };
  return { ...endpoints, generalized: { source, destination: { interfaceId: destinationInterfaceId } } };
}

function attributesOf({ circuit, bandwidth, protection }: GmplsDetail, protecting: boolean): Attributes {
  const { traffic, reverseTraffic } = circuit;
  return {
    generalizedBandwidth: traffic && { forward: traffic, reverse: reverseTraffic },
    bandwidth: !traffic && bandwidth > 0 ? toBandwidth(bandwidth) : undefined,
    lspa: protection
      ? { ...PRIORITIES, protection: { lspFlags: protection, linkFlags: 0, segmentFlags: 0, protecting } }
      : undefined,
  };
}

/**
 * RFC 8745 §3. The head end stands as the source, so the group stays the same whichever controller is in charge. A digest
 * of the two names, which are unique there, tells it from the head end's other groups.
 */
function associationsOf({ protection, endpoints, lsps }: GmplsDetail, protecting: boolean): Association[] | undefined {
  if (!protection) return undefined;
  const digest = hash('sha256', lsps.map(({ name }) => name).join('\0'), 'buffer');
  const group = {
    type: ASSOCIATION_TYPE.pathProtection,
    id: (digest.readUInt16BE(EXTENDED_ID_BYTES) % ASSOCIATION_IDS) + 1,
    source: endpoints.source,
    extendedId: digest.subarray(0, EXTENDED_ID_BYTES),
  };
  return [{ ...group, protection: { type: protection, protecting } }];
}
