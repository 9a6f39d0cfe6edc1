import { type IpAddress, parseAddress } from '../../../net/address.js';
import type { IpPrefix } from '../../../net/prefix.js';
import type { Clock } from '../../../session/clock.js';
import type { AdvertisementEntry, BgpPeerEntry, BgpSession, BgpState, Entry } from '../../data-plane.js';
import type { Kernel } from '../kernel.js';
import { type Outcome, type Table, ofKind, settle } from '../table.js';
import { type BgpSettings, type Peering, bgpChanges } from './bgp-changes.js';
import type { BgpConfiguration } from './bgp-configuration.js';
import { type Bgpd, type NeighborState, isEstablished } from './bgpd.js';

/** OPEN Message Error, Bad Peer AS (RFC 4271 §4.5). */
const BAD_PEER_AS = '0202';
/** A session comes before the routes that carry it. For this long, having none is not yet a fault. */
const ROUTE_GRACE_MILLISECONDS = 10_000;

/** BGP sessions and what is advertised on each. */
export class BgpTable implements Table {
  readonly kinds = ['bgp-peer', 'advertisement'] as const;
  #lastNewSession = -Infinity;

  constructor(
    private readonly bgpd: Bgpd,
    private readonly kernel: Kernel,
    private readonly clock: Clock,
    private readonly settings: BgpSettings,
  ) {}

  async otherSessions(): Promise<BgpSession[]> {
    const [{ lists }, neighbors] = await Promise.all([this.bgpd.configuration(), this.bgpd.neighbors()]);
    return [...neighbors]
      .filter(([peer]) => !lists.has(peer))
      .map(([peer, { updateSource = '', hostLocal = '' }]) => ({
        peer,
        local: parseAddress(updateSource) ?? parseAddress(hostLocal) ?? '',
      }));
  }

  async converge(entries: readonly Entry[], outcome: Outcome, changed?: readonly Entry[]): Promise<void> {
    const held = await this.bgpd.configuration();
    const { asNumber } = this.settings;
    if ((held.asNumber ?? asNumber) !== asNumber) {
      throw new Error(`FRR runs BGP in AS ${held.asNumber}, but the agent's as-number is ${asNumber}`);
    }
    const peerings = await this.#peerings(entries, held, outcome);
    const changes = bgpChanges(held, peerings, this.settings);
    if (changes.length > 0) {
      outcome.edited = true;
      if ([...peerings.keys()].some((peer) => !held.lists.has(peer))) this.#lastNewSession = this.clock.now();
      await this.bgpd.configure(changes);
      const [left] = bgpChanges(await this.bgpd.configuration(), peerings, this.settings);
      if (left) throw new Error(`bgpd accepted "${left.join('; ')}", but does not show it`);
    }
    if (changed) return this.#confirm(ofKind(changed, 'advertisement'), peerings, outcome);
    if (peerings.size === 0) return;
    const neighbors = await this.bgpd.neighbors();
    for (const { local, peer } of [...peerings.values()].map(({ entry }) => entry)) {
      outcome.events.push({ kind: 'bgp', local, peer, state: await this.#stateOf(peer, neighbors.get(peer)) });
    }
  }

  /** The sessions that FRR can have, by peer. Of two with one peer, the older stays. */
  async #peerings(
    entries: readonly Entry[],
    held: BgpConfiguration,
    outcome: Outcome,
  ): Promise<Map<IpAddress, Peering>> {
    const peerings = new Map<IpAddress, Peering & { prefixes: Set<IpPrefix> }>();
    for (const entry of ofKind(entries, 'bgp-peer')) {
      const rival = peerings.get(entry.peer)?.entry;
      const objection = rival
        ? `FRR allows one session with ${entry.peer}, and has it from ${rival.local}`
        : await this.#objection(entry, held);
      if (objection) outcome.fault(entry, objection);
      else peerings.set(entry.peer, { entry, prefixes: new Set() });
    }
    for (const entry of ofKind(entries, 'advertisement')) {
      const peering = peerings.get(entry.peer);
      if (peering?.entry.local !== entry.local) outcome.fault(entry, `there is no session with ${entry.peer}`);
      else if (this.settings.reflectors.has(entry.local)) outcome.fault(entry, 'a reflector advertises no prefixes');
      else peering.prefixes.add(entry.prefix);
    }
    return peerings;
  }

  async #objection({ local, peer, peerAs }: BgpPeerEntry, held: BgpConfiguration): Promise<string | undefined> {
    const lines = held.neighbors.get(peer);
    if (lines.size > 0 && !held.lists.has(peer)) return `FRR has a neighbor ${peer} that is not the agent's`;
    if (peerAs === 0) return 'AS 0 is reserved';
    if (lines.has(`update-source ${local}`)) return undefined;
    if (!(await this.kernel.isOwn(local)))
      return `${local} is not an address of this router; add it to the interface lo`;
    return (await this.kernel.isOwn(peer)) ? `the peer ${peer} is an address of this router` : undefined;
  }

  /** Waits until each prefix is sent or withdrawn; or, while its session is down, until it is ready to be sent. */
  async #confirm(
    changed: readonly AdvertisementEntry[],
    peerings: ReadonlyMap<IpAddress, Peering>,
    outcome: Outcome,
  ): Promise<void> {
    for (const [peer, { prefixes }] of peerings) {
      const entries = changed.filter((entry) => entry.peer === peer);
      if (entries.length === 0) continue;
      await this.bgpd.refresh(peer);
      const late = await settle(this.clock, async () => {
        const against = (sent: ReadonlySet<IpPrefix>): AdvertisementEntry[] =>
          entries.filter(({ prefix }) => sent.has(prefix) !== prefixes.has(prefix));
        const unsent = against(await this.bgpd.advertisedTo(peer));
        if (unsent.length === 0 || isEstablished((await this.bgpd.neighbors()).get(peer))) return unsent;
        return against(await this.bgpd.valid(entries.map(({ prefix }) => prefix).filter((each) => prefixes.has(each))));
      });
      for (const entry of late) {
        const problem = prefixes.has(entry.prefix)
          ? 'does not advertise it; FRR needs a route to it, or "no bgp network import-check"'
          : 'has not withdrawn it';
        outcome.fault(entry, `${entry.prefix}: bgpd ${problem}`);
      }
    }
  }

  async #stateOf(peer: IpAddress, neighbor: NeighborState | undefined): Promise<BgpState> {
    if (isEstablished(neighbor)) return 'established';
    if (!neighbor || neighbor.adminShutDown) return 'down';
    const hasDropped = Boolean(neighbor.connectionsDropped);
    const isNew = !hasDropped && this.clock.now() < this.#lastNewSession + ROUTE_GRACE_MILLISECONDS;
    if (!isNew && !(await this.kernel.hasRouteTo(peer))) return 'unreachable';
    if (neighbor.lastErrorCodeSubcode === BAD_PEER_AS) return 'as-mismatch';
    return hasDropped ? 'down' : 'in-progress';
  }
}
