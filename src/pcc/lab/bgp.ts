import { Multimap } from '../../base/multimap.js';
import type { IpAddress } from '../../net/address.js';
import { type BgpPeerEntry, type BgpSession, type BgpState, type DataPlaneEvent, sessionKey } from '../data-plane.js';
import { type IpView, type LearnedRoute, traceToPeer } from './ip-routing.js';
import type { Tables } from './tables.js';
import type { Wiring } from './wiring.js';

/** One router's end of a BGP session. */
export interface BgpEnd {
  readonly node: string;
  readonly entry: BgpPeerEntry;
  state: BgpState;
}

/** The BGP sessions that PCEs have configured in the lab, and the prefixes that cross them. */
export class Bgp implements IpView {
  /** By local address. A router owns an address from the moment it is told to peer from it. */
  readonly #ends = new Multimap<IpAddress, BgpEnd>();
  readonly #endsOfSession = new Multimap<string, BgpEnd>();
  readonly #endsOfNode = new Multimap<string, BgpEnd>();
  readonly #forcedDown = new Set<string>();

  constructor(
    readonly wiring: Wiring,
    readonly tablesOf: (node: string) => Tables,
    private readonly reflectors: ReadonlySet<IpAddress>,
    private readonly tell: (node: string, event: DataPlaneEvent) => void,
  ) {}

  sessions(node: string): BgpEnd[] {
    return [...this.#endsOfNode.get(node)];
  }

  owns(node: string, address: IpAddress): boolean {
    return this.wiring.ownerOf(address) === node || this.peersFrom(node, address);
  }

  peersFrom(node: string, address: IpAddress): boolean {
    return [...this.#ends.get(address)].some((end) => end.node === node);
  }

  configure(node: string, entry: BgpPeerEntry): void {
    const end = { node, entry, state: this.#forget(node, entry)?.state ?? 'in-progress' };
    this.#ends.add(entry.local, end);
    this.#endsOfSession.add(sessionKey(entry), end);
    this.#endsOfNode.add(node, end);
    this.tell(node, { kind: 'bgp', local: entry.local, peer: entry.peer, state: end.state });
    this.#settle(end);
  }

  unconfigure(node: string, entry: BgpPeerEntry): void {
    const end = this.#forget(node, entry);
    const far = end && this.#farEnd(end);
    if (far) this.#settle(far);
  }

  /** Holds down, or releases, the sessions that use a peer address. */
  force(address: IpAddress, down: boolean): void {
    if (down) this.#forcedDown.add(address);
    else this.#forcedDown.delete(address);
    this.review(address);
  }

  /** Brings up to date both ends of the sessions that use an address. */
  review(address: IpAddress): void {
    for (const end of this.#ends.get(address)) this.#settle(end);
  }

  /** The same for a router's sessions. */
  reviewNode(node: string): void {
    for (const end of this.#endsOfNode.get(node)) this.#settle(end);
  }

  learned(node: string): LearnedRoute[] {
    return this.sessions(node).flatMap((end) => {
      const { peer, tunnel } = end.entry;
      const clients = this.reflectors.has(peer) && end.state === 'established' ? [...this.#ends.get(peer)] : [];
      return [end, ...clients].flatMap((receiver) => {
        const sender = receiver.state === 'established' ? this.#farEnd(receiver) : undefined;
        if (!sender || sender.node === node) return [];
        return this.tablesOf(sender.node)
          .ofKind('advertisement')
          .filter((advertisement) => sessionKey(advertisement) === sessionKey(sender.entry))
          .map(({ prefix, local }) => ({ prefix, nextHop: local, tunnel }));
      });
    });
  }

  #settle(end: BgpEnd): void {
    const far = this.#farEnd(end);
    this.#setState(end, this.#stateOf(end, far));
    if (far) this.#setState(far, this.#stateOf(far, end));
  }

  #stateOf(end: BgpEnd, far: BgpEnd | undefined): BgpState {
    const { local, peer } = end.entry;
    const waiting = end.state === 'in-progress' ? end.state : 'unreachable';
    if (this.#forcedDown.has(local) || this.#forcedDown.has(peer)) return 'down';
    if (!far) return waiting;
    const [ourAs, theirAs] = [end, far].map(({ node }) => this.wiring.node(node).asNumber);
    if (end.entry.peerAs !== theirAs || far.entry.peerAs !== ourAs) return 'as-mismatch';
    const [out, back] = [this.#hops(end, far), this.#hops(far, end)];
    if (out === undefined || back === undefined) return waiting;
    const withinTtl = out <= Math.max(1, end.entry.ebgpTtl) && back <= Math.max(1, far.entry.ebgpTtl);
    return ourAs === theirAs || withinTtl ? 'established' : 'unreachable';
  }

  /** The length of the longest way there; undefined if a packet may not arrive. */
  #hops({ node, entry }: BgpEnd, far: BgpEnd): number | undefined {
    if (this.reflectors.has(entry.local) || this.reflectors.has(entry.peer)) {
      return this.wiring.igpPath(node, far.node)?.length;
    }
    const { outcome, branches } = traceToPeer(this, node, entry.peer);
    return outcome === 'delivered' ? Math.max(...branches.map(({ hops }) => hops.length)) : undefined;
  }

  #farEnd({ node, entry }: BgpEnd): BgpEnd | undefined {
    const reverse = sessionKey({ local: entry.peer, peer: entry.local });
    return [...this.#endsOfSession.get(reverse)].find((far) => far.node !== node);
  }

  #setState(end: BgpEnd, state: BgpState): void {
    if (state === end.state) return;
    end.state = state;
    this.tell(end.node, { kind: 'bgp', local: end.entry.local, peer: end.entry.peer, state });
  }

  #forget(node: string, session: BgpSession): BgpEnd | undefined {
    const end = [...this.#endsOfSession.get(sessionKey(session))].find((other) => other.node === node);
    if (!end) return undefined;
    this.#ends.delete(session.local, end);
    this.#endsOfSession.delete(sessionKey(session), end);
    this.#endsOfNode.delete(node, end);
    return end;
  }
}
