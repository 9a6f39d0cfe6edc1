import type { Bandwidth, Hop, InterfaceAddress, Endpoints } from '../../pcep/index.js';
import { familyOf } from '../../net/address.js';
import type { Arc } from '../../routing/index.js';
import { Blocked } from '../setbacks.js';
import { farEnd, type Topology } from './topology.js';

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
