import type { IpAddress } from '../../net/address.js';
import { type NextHop, type TunnelEntry, labelKey, tunnelKey } from '../data-plane.js';
import { EXPLICIT_NULLS } from '../labels.js';
import type { Tables } from './tables.js';
import { type Trace, type Verdict, follow, spread } from './trace.js';
import type { Port, Wiring } from './wiring.js';

interface LabelledPacket {
  readonly labels: readonly number[];
  /** Unknown for a packet that came in with labels. */
  readonly destination?: IpAddress;
  /** The tunnel that it is about to enter. */
  readonly tunnel?: string;
  /** The links left of an RSVP-TE LSP, whose labels the lab does not model. */
  readonly signalled?: readonly Port[];
}

/** Moves labelled packets through the routers' tables, the segments of the topology and signalled paths. */
export class LabelSwitching {
  /** The links that each RSVP-TE tunnel took when it was set up. */
  readonly #signalled = new WeakMap<TunnelEntry, readonly Port[]>();

  constructor(
    private readonly wiring: Wiring,
    private readonly tablesOf: (node: string) => Tables,
  ) {}

  trace(source: string, packet: LabelledPacket): Trace {
    return follow(this.wiring, source, packet, (node, next) => this.#forward(node, next));
  }

  /** Does RSVP-TE's work, and throws what a PathErr would say. Loose hops and the rest of the way follow the IGP. */
  signal(source: string, tunnel: TunnelEntry): void {
    if (tunnel.path.kind !== 'signalled' || this.#signalled.has(tunnel)) return;
    const ports: Port[] = [];
    for (const hop of [...tunnel.path.hops, { address: tunnel.destination, loose: true }]) {
      const at = ports.at(-1)?.far.node ?? source;
      const leg = this.#leg(at, hop);
      if (!leg) throw new Error(`${at} has no working link toward ${hop.address}`);
      ports.push(...leg);
    }
    this.#signalled.set(tunnel, ports);
  }

  /** For a GMPLS LSP, whose links the cross-connects have chosen. */
  pin(tunnel: TunnelEntry, ports: readonly Port[]): void {
    this.#signalled.set(tunnel, ports);
  }

  /** Undefined for a tunnel that is not signalled, whose head end knows nothing of the links beyond it. */
  isIntact(tunnel: TunnelEntry): boolean | undefined {
    return this.#signalled.get(tunnel)?.every((port) => !this.wiring.isCut(port));
  }

  #leg(at: string, hop: NextHop & { loose: boolean }): Port[] | undefined {
    const owner = this.wiring.ownerOf(hop.address);
    const port = this.wiring.portTo(at, hop);
    if (port && !(hop.loose && hop.interfaceId === undefined)) return this.wiring.isCut(port) ? undefined : [port];
    return owner !== undefined && (hop.loose || owner === at) ? this.wiring.igpPath(at, owner) : undefined;
  }

  #forward(node: string, packet: LabelledPacket): Verdict<LabelledPacket> {
    const { destination, tunnel, signalled: [port, ...signalled] = [] } = packet;
    const [label, ...labels] = packet.labels;
    if (port) return [{ port, packet: { ...packet, signalled } }];
    if (tunnel !== undefined) return this.#enter(node, tunnel, packet);
    if (label === undefined) {
      const arrived = destination === undefined || this.wiring.ownerOf(destination) === node;
      return arrived ? 'delivered' : { dropped: `the labels ran out before ${destination}` };
    }
    const entry = this.tablesOf(node).get(labelKey(label));
    if (entry?.kind === 'binding') return [{ packet: { destination, labels, tunnel: entry.tunnel } }];
    if (entry?.kind !== 'label') return this.#segment(node, label, { destination, labels });
    const next = { destination, labels: [...entry.outLabels, ...labels] };
    return entry.nextHop ? this.#send(node, entry.nextHop, next) : [{ packet: next }];
  }

  #enter(node: string, name: string, packet: LabelledPacket): Verdict<LabelledPacket> {
    const tunnel = this.tablesOf(node).get(tunnelKey(name));
    if (tunnel?.kind !== 'tunnel') return { dropped: `no LSP "${name}" carries traffic` };
    const { labels, destination = labels.length === 0 ? tunnel.destination : undefined } = packet;
    const { path } = tunnel;
    switch (path.kind) {
      case 'push':
        return this.#send(node, path.nextHop, { destination, labels: [...path.outLabels, ...labels] });
      case 'segments':
        return [{ packet: { destination, labels: [...path.labels, ...labels] } }];
      case 'signalled':
        return [{ packet: { destination, labels, signalled: this.#signalled.get(tunnel) } }];
    }
  }

  #segment(node: string, label: number, popped: LabelledPacket): Verdict<LabelledPacket> {
    const port = this.wiring.ports(node).find(({ near }) => near.adjacencySid === label);
    const owner = this.wiring.ownerOfSid(label);
    if (port || owner === node || EXPLICIT_NULLS.includes(label)) return [{ port, packet: popped }];
    if (owner === undefined) return { dropped: `no entry for label ${label}` };
    const packet = { ...popped, labels: [label, ...popped.labels] };
    return spread(packet, this.wiring.igpPorts(node, owner), `the IGP has no route to ${owner}`);
  }

  #send(node: string, nextHop: NextHop, packet: LabelledPacket): Verdict<LabelledPacket> {
    const port = this.wiring.portTo(node, nextHop);
    return port ? [{ port, packet }] : { dropped: `no link to ${nextHop.address}` };
  }
}
