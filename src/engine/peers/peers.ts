import type { Logger } from 'pino';
import type { IpAddress } from '../../net/address.js';
import { prefixContains } from '../../net/prefix.js';
import { describeError, ERROR, sameError, type ErrorMessage } from '../../pcep/index.js';
import type { Clock, Timer } from '../../session/clock.js';
import type { SentError, SessionInfo } from '../../session/info.js';
import type { IndexedReport } from '../../session/report-batch.js';
import type { SessionSettings } from '../../session/settings.js';
import type { Refusal, RouterMessage, Transport, TransportListener } from '../../session/transport.js';
import type { NetworkEvents } from '../events.js';
import type { Topology } from '../network/topology.js';
import { Waiting } from '../setbacks.js';
import { SECOND, type Settings } from '../settings.js';
import { Peer, type PeerHost } from './peer.js';
import { Synchronizer } from './synchronizer.js';

/** How long a router's reports outlast its session: its LSPs still hold bandwidth, and it may skip synchronising. */
export const RETENTION = 600 * SECOND;

/** Each is needed by a kind of path, so it is worth a log line when only one side offers it (RFC 9050 §9.4). */
const NOTABLE_CAPABILITIES = ['stateful', 'pcecc', 'nativeIp', 'gmpls', 'segmentRouting'] as const;

export interface PeersOptions {
  readonly transport: Transport;
  readonly clock: Clock;
  readonly log: Logger;
  readonly settings: Settings;
  readonly topology: Topology;
  readonly events: NetworkEvents;
  readonly entityId: string;
}

/** Admits routers, and follows their sessions. */
export class Peers implements TransportListener {
  readonly all = new Map<IpAddress, Peer>();
  readonly synchronizer: Synchronizer;
  readonly #options: PeersOptions;
  readonly #host: PeerHost;
  readonly #byEntityId = new Map<string, Peer>();
  /** Peers without a session, oldest first. */
  readonly #retained = new Map<Peer, Timer>();
  readonly #startedAt: number;

  constructor(options: PeersOptions) {
    const { clock, settings, events, log } = (this.#options = options);
    this.#startedAt = clock.now();
    this.synchronizer = new Synchronizer(clock, settings, events);
    this.#host = {
      ...options,
      lspChanged: (peer, change) => events.emit('lsp', peer, change),
      instructionChanged: (peer, change) => events.emit('instruction', peer, change),
      errorRaised(peer, error, cause) {
        log.warn({ peer: peer.name, error: describeError(error.code), cause }, `PCEP error ${error.direction}`);
        events.emit('pcepError', peer, error);
      },
    };
  }

  get maxSessions(): number {
    return this.#options.settings.speaker.limits.sessions;
  }

  ofNode(node: string): Peer | undefined {
    const address = this.#options.topology.nodes.get(node)?.pcepAddress;
    return address === undefined ? undefined : this.all.get(address);
  }

  /** The peer of a node that we may send to. Throws `Waiting` otherwise. */
  ready(node: string): Peer {
    const peer = this.ofNode(node);
    if (!peer?.ready) throw new Waiting(this.waitingFor(node), node);
    return peer;
  }

  waitingFor(node: string): string {
    return `waiting for ${node} to ${this.ofNode(node)?.connected ? 'synchronise' : 'connect'}`;
  }

  /** When the node last became ready, or stopped being so. */
  readySince(node: string): number {
    return this.ofNode(node)?.readySince ?? this.#startedAt;
  }

  /** After a change of nodes or of `accept`. */
  review(): void {
    for (const peer of this.all.values()) {
      const node = this.#options.topology.nodeAt(peer.address)?.name;
      if (node !== peer.node) {
        peer.node = node;
        this.#options.events.emit('renamed', peer);
        if (peer.ready) this.#options.events.emit('synchronized', peer);
        this.#options.events.emit('session', peer);
      }
      if (this.#admits(peer.address)) continue;
      if (peer.connected) peer.close('the address is no longer admitted');
      else this.#forget(peer);
    }
  }

  admit(address: IpAddress): SessionSettings | Refusal {
    if (!this.#admits(address))
      return { refusal: 'the address is neither a node of the topology nor in speaker/accept' };
    const { settings, topology, entityId } = this.#options;
    const { timers, capabilities, tls } = settings.forPeer(address);
    const { tlsIdentity, tlsFingerprints: fingerprints } = settings.peers.get(address) ?? {};
    const node = topology.nodeAt(address);
    const identities = tlsIdentity === undefined ? [address, ...(node ? [node.name] : [])] : [tlsIdentity];
    const dbVersion = this.all.get(address)?.dbVersion;
    const maxUnknown = settings.speaker.limits.unknownMessages;
    return { timers, capabilities, entityId, dbVersion, tls: { policy: tls, identities, fingerprints }, maxUnknown };
  }

  refused(address: IpAddress, reason: string): void {
    this.#options.log.warn({ peer: address, reason }, 'connection refused');
  }

  up(address: IpAddress, info: SessionInfo): void {
    const { clock, log, events } = this.#options;
    const peer = this.#peerAt(address);
    const entityId = info.peerOpen.speakerEntityId;
    const replaced = peer.info?.peerOpen.speakerEntityId !== entityId;
    this.#retained.get(peer)?.cancel();
    this.#retained.delete(peer);
    Object.assign(peer, { info, connected: true, since: clock.now(), downReason: undefined, sync: 'full' });
    if (!this.#admits(address)) return peer.close('the address is no longer admitted');
    if (entityId !== undefined && this.#byEntityId.has(entityId)) {
      peer.sendError(ERROR.invalidSpeakerEntityId, 'another session has the same SPEAKER-ENTITY-ID');
      return peer.close('another session has the same SPEAKER-ENTITY-ID');
    }
    // Our Open went out before we knew who this is. On its word the router may skip a synchronisation that we need.
    if (info.dbVersion !== undefined && (replaced || info.dbVersion !== peer.dbVersion)) {
      return peer.close('we no longer hold the LSP database whose version we offered');
    }
    if (entityId !== undefined) this.#byEntityId.set(entityId, peer);

    const { local, peer: remote } = info.capabilities;
    const mismatched = NOTABLE_CAPABILITIES.filter((name) => local[name] !== remote[name]);
    log.info({ peer: peer.name, address }, 'session up');
    if (mismatched.length > 0) {
      const [routerLacks, controllerLacks] = [remote, local].map((side) => mismatched.filter((name) => !side[name]));
      log.info({ peer: peer.name, routerLacks, controllerLacks }, 'capability mismatch');
    }
    this.synchronizer.begin(peer, info);
    if (!peer.ready) events.emit('session', peer);
  }

  reports(address: IpAddress, reports: readonly IndexedReport[]): void {
    const peer = this.#peerAt(address);
    peer.contain(() => this.synchronizer.receive(peer, reports));
  }

  message(address: IpAddress, message: RouterMessage): void {
    const peer = this.#peerAt(address);
    peer.contain(() => {
      if (message.kind === 'error') this.#errorReceived(peer, message);
      else this.#options.events.emit('message', peer, message);
    });
  }

  errorSent(address: IpAddress, { code, cause, srpId }: SentError): void {
    const peer = this.#peerAt(address);
    peer.noteError('sent', code, cause);
    if (srpId) peer.requests.garbled(srpId, cause);
  }

  notice(address: IpAddress, text: string): void {
    this.#options.log.info({ peer: this.all.get(address)?.name ?? address }, text);
  }

  down(address: IpAddress, reason: string): void {
    const { clock, log, events, transport } = this.#options;
    const peer = this.#peerAt(address);
    const { connected, ready } = peer;
    const entityId = peer.info?.peerOpen.speakerEntityId ?? '';
    if (this.#byEntityId.get(entityId) === peer) this.#byEntityId.delete(entityId);
    if (ready) peer.readySince = clock.now();
    if (connected) peer.since = clock.now();
    Object.assign(peer, { connected: false, downReason: reason, finalStatistics: transport.statistics(address) });
    peer.requests.abandon();
    // Half a synchronisation is worth nothing (RFC 8231 §5.6).
    if (connected && !ready) peer.forgetState();
    if (!peer.capabilities.dbVersion) peer.dbVersion = undefined;
    log.warn({ peer: peer.name, address, reason }, connected ? 'session down' : 'session failed');
    if (this.#admits(address)) this.#retain(peer);
    else this.#forget(peer);
    if (this.all.has(address)) events.emit('session', peer);
  }

  #errorReceived(peer: Peer, { errors }: ErrorMessage): void {
    for (const { codes, srps = [] } of errors) {
      const [code] = codes;
      if (!code) continue;
      peer.noteError('received', code);
      for (const { id } of srps) peer.requests.refused(id, code);
      if (sameError(code, ERROR.cannotCompleteSync)) this.synchronizer.abandonResync(peer);
    }
  }

  #admits(address: IpAddress): boolean {
    const { topology, settings } = this.#options;
    return (
      topology.nodeAt(address) !== undefined || settings.speaker.accept.some((net) => prefixContains(net, address))
    );
  }

  #peerAt(address: IpAddress): Peer {
    let peer = this.all.get(address);
    if (!peer) {
      this.all.set(address, (peer = new Peer(address, this.#host, this.#startedAt)));
      peer.node = this.#options.topology.nodeAt(address)?.name;
    }
    return peer;
  }

  #retain(peer: Peer): void {
    if (this.#retained.has(peer)) return;
    this.#retained.set(
      peer,
      this.#options.clock.after(RETENTION, () => this.#forget(peer)),
    );
    const [oldest] = this.#retained.keys();
    if (oldest && this.#retained.size > this.maxSessions) this.#forget(oldest);
  }

  #forget(peer: Peer): void {
    this.#retained.get(peer)?.cancel();
    this.#retained.delete(peer);
    peer.forgetState();
    this.all.delete(peer.address);
    this.#options.events.emit('session', peer);
  }
}
