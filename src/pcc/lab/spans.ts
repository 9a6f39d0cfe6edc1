import { type IpAddress, familyOf } from '../../net/address.js';
import type { Switching } from '../../pcep/index.js';
import type { NextHop, SignalledHop } from '../data-plane.js';
import type { LabLinkEnd } from './topology.js';
import type { Port, Wiring } from './wiring.js';

/** One link of a circuit. */
export interface Span {
  readonly port: Port;
  /** The subobject of the ERO that led over it. */
  readonly hop: SignalledHop;
  /** What the RRO calls it. */
  readonly name: NextHop;
}

/** Follows an ERO over links of one kind. A hop is either end of a link, or a neighbour: the lab expands no loose hop. */
export function spansOf(
  wiring: Wiring,
  source: string,
  hops: readonly SignalledHop[],
  destination: IpAddress,
  switching: Switching | undefined,
): Span[] {
  const spans: Span[] = [];
  for (const hop of [...hops, { address: destination, loose: false }]) {
    const last = spans.at(-1);
    const at = last?.port.far.node ?? source;
    const isEnd = ({ node, address, ipv6Address, interfaceId }: LabLinkEnd): boolean =>
      hop.interfaceId === undefined
        ? [address, ipv6Address].includes(hop.address)
        : interfaceId === hop.interfaceId && wiring.node(node).routerId === hop.address;
    if (last && isEnd(last.port.far)) {
      spans.splice(-1, 1, { ...last, hop: { ...last.hop, ...hop } });
      continue;
    }
    const named = wiring.allPorts(at).filter(({ near, far }) => isEnd(near) || isEnd(far));
    const owner = wiring.ownerOf(hop.address);
    if (named.length === 0 && owner === at) continue;
    const ports = named.length > 0 ? named : wiring.allPorts(at).filter(({ far }) => far.node === owner);
    const [port] = ports
      .filter((each) => each.switching === switching && !wiring.isCut(each))
      .sort((a, b) => a.metric - b.metric);
    if (!port) throw new Error(`${at} has no working ${switching ?? 'such'} link toward ${hop.address}`);
    if ([source, ...spans.map((span) => span.port.far.node)].includes(port.far.node))
      throw new Error(`the route passes ${port.far.node} twice`);
    spans.push({ port, hop, name: nameOf(wiring, port) });
  }
  return spans;
}

function nameOf(wiring: Wiring, { near, far }: Port): NextHop {
  const address = near.address ?? near.ipv6Address;
  if (address !== undefined) return { address };
  const { routerId } = wiring.node(near.node);
  const unnumbered = near.interfaceId !== undefined && familyOf(routerId) === 4;
  return unnumbered
    ? { address: routerId, interfaceId: near.interfaceId }
    : { address: wiring.node(far.node).routerId };
}
