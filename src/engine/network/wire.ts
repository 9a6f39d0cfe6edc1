import type { Bandwidth, Hop, InterfaceAddress, Endpoints, Nai } from '../../pcep/index.js';
import { familyOf } from '../../net/address.js';
import type { Arc, Placement, Segment } from '../../routing/index.js';
import { Blocked } from '../setbacks.js';
import { farEnd, linkOf, type Topology } from './topology.js';

const BITS_PER_BYTE = 8;
/** Enough to tell any two 32-bit floats apart. */
const FLOAT_DIGITS = 9;

/** How PCEP names the far end of an arc: by its address, else by its interface ID, else only by its router. */
export function nextHopOf(topology: Topology, arc: Arc): InterfaceAddress {
  const { address, ipv6Address, interfaceId } = farEnd(arc);
  const numbered = address ?? ipv6Address;
  if (numbered !== undefined) return { address: numbered };
  const { routerId } = topology.node(arc.to);
  // An unnumbered interface is named by a 32-bit router ID (RFC 3477 §4).
  return interfaceId !== undefined && familyOf(routerId) === 4
    ? { address: routerId, interfaceId }
    : { address: routerId };
}

/** A strict hop of an ERO. */
export function hopOf({ address, interfaceId }: InterfaceAddress): Hop {
  return interfaceId === undefined
    ? { kind: 'address', address }
    : { kind: 'unnumbered', routerId: address, interfaceId };
}

/** The ERO of a placement: its segments if it has any, and else every hop. */
export function hopsOf(topology: Topology, { route, segments }: Placement): Hop[] {
  return segments?.map((each) => segmentHop(topology, each)) ?? route.map((arc) => hopOf(nextHopOf(topology, arc)));
}

/** Some routers find their first hop by the NAI, so it goes with the label wherever the topology has one. */
function segmentHop(topology: Topology, segment: Segment): Hop {
  if (segment.kind === 'node') {
    const { nodeSid, routerId } = topology.node(segment.node);
    return { kind: 'segment', label: nodeSid, nai: { kind: 'node', address: routerId } };
  }
  const { arc } = segment;
  return { kind: 'segment', label: linkOf(arc).ends[arc.end].adjacencySid, nai: adjacencyOf(topology, arc) };
}

function adjacencyOf(topology: Topology, arc: Arc): Nai | undefined {
  const [near, far] = [linkOf(arc).ends[arc.end], farEnd(arc)];
  for (const family of ['address', 'ipv6Address'] as const) {
    const [local, remote] = [near[family], far[family]];
    if (local !== undefined && remote !== undefined) return { kind: 'adjacency', local, remote };
  }
  const [local, remote] = [topology.node(arc.from).routerId, topology.node(arc.to).routerId];
  if (near.interfaceId === undefined || far.interfaceId === undefined) return undefined;
  if (familyOf(local) !== 4 || familyOf(remote) !== 4) return undefined;
  return { kind: 'unnumbered', local, localInterfaceId: near.interfaceId, remote, remoteInterfaceId: far.interfaceId };
}

export function endpointsOf(topology: Topology, from: string, to: string): Endpoints {
  const [source, destination] = [topology.node(from).routerId, topology.node(to).routerId];
  if (familyOf(source) !== familyOf(destination)) {
    throw new Blocked(`the router IDs of ${from} and ${to} are of different address families`);
  }
  return { source, destination };
}

export function toBandwidth(bitsPerSecond: number): Bandwidth {
  return { bytesPerSecond: bitsPerSecond / BITS_PER_BYTE };
}

/** A 32-bit float holds about seven digits. The shortest decimal that gives the same float is what was meant. */
export function toBitsPerSecond(bytesPerSecond: number): number {
  if (!(bytesPerSecond > 0 && bytesPerSecond < Infinity)) return 0;
  const bits = Math.min(bytesPerSecond * BITS_PER_BYTE, Number.MAX_SAFE_INTEGER);
  for (let digits = 1; digits < FLOAT_DIGITS; digits++) {
    const rounded = Number(bits.toPrecision(digits));
    if (Math.fround(rounded / BITS_PER_BYTE) === bytesPerSecond) return Math.round(rounded);
  }
  return Math.round(bits);
}
