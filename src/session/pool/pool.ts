import type { IpAddress } from '../../net/address.js';
import { encodeMessage, ERROR, errorReply, type Message } from '../../pcep/index.js';
import type { Clock } from '../clock.js';
import { addStatistics, emptyStatistics, type SessionInfo, type SessionStatistics, type Tap } from '../info.js';
import { describeBreach } from '../machine/wording.js';
import { unpackReports } from '../report-batch.js';
import type { Transport, TransportListener, TransportLoad } from '../transport.js';
import type { Bulletin, SessionEvent, Worker, WorkerListener } from './orders.js';
import { Outbox } from './outbox.js';

/** RFC 5440 §7.15 gives this error the value 1, where IANA lists none. */
const SECOND_SESSION = encodeMessage(errorReply({ type: ERROR.secondSession.type, value: 1 }));

interface PoolOptions<C> {
  readonly clock: Clock;
  readonly workers: readonly ((listener: WorkerListener) => Worker<C>)[];
  /** Closes a connection that gets no session, after sending any last words. */
  turnAway(connection: C, lastWords?: Uint8Array): void;
}

interface Slot<C> {
  readonly worker: Worker<C>;
  readonly outbox: Outbox;
  readonly peers: Map<number, Peer<C>>;
  waitingSessions: number;
}

interface Peer<C> {
  readonly id: number;
  readonly address: IpAddress;
  readonly slot: Slot<C>;
  up: boolean;
  /** Why we are closing the session, once we are. */
  closing?: string;
  entityId?: string;
  statistics: SessionStatistics;
}

/** The engine's side of the session layer: admits connections, spreads them over workers, and relays both ways. */
export class Pool<C> implements Transport {
  readonly #options: PoolOptions<C>;
  readonly #slots: readonly Slot<C>[];
  readonly #peers = new Map<IpAddress, Peer<C>>();
  readonly #entities = new Map<string, Peer<C>>();
  readonly #taps = new Map<IpAddress, Set<Tap>>();
  readonly #ended = emptyStatistics();
  #endedSessions = 0;
  #listener: TransportListener | undefined;
  #lastId = 0;
  #workerRestarts = 0;
  #refusedConnections = 0;

  constructor(options: PoolOptions<C>) {
    this.#options = options;
    this.#slots = options.workers.map((start) => {
      const slot: Slot<C> = {
        worker: start({
          bulletin: (bulletin) => this.#read(slot, bulletin),
          restarted: (cause) => this.#restarted(slot, cause),
        }),
        outbox: new Outbox(options.clock, (orders) => slot.worker.order(orders)),
        peers: new Map(),
        waitingSessions: 0,
      };
      return slot;
    });
  }

  accept(address: IpAddress, connection: C): void {
    const listener = this.#listener;
    const refuse = (reason: string, lastWords?: Uint8Array): void => {
      this.#refusedConnections++;
      this.#options.turnAway(connection, lastWords);
      listener?.refused(address, reason);
    };
    if (!listener) return refuse('the controller is not serving');
    const existing = this.#peers.get(address);
    if (existing) {
      existing.slot.outbox.order({ kind: 'probe', id: existing.id });
      return refuse('the address already has a session', SECOND_SESSION);
    }
    if (this.#peers.size >= listener.maxSessions)
      return refuse(`the limit of ${listener.maxSessions} sessions is reached (limits/sessions)`);
    const settings = listener.admit(address);
    if ('refusal' in settings) return refuse(settings.refusal);

    const slot = this.#slots.reduce((best, next) => (next.peers.size < best.peers.size ? next : best));
    const id = ++this.#lastId;
    const peer = { id, address, slot, up: false, statistics: emptyStatistics() };
    this.#peers.set(address, peer);
    slot.peers.set(id, peer);
    slot.outbox.order({ kind: 'open', id, settings, tapped: this.#taps.has(address) });
    slot.outbox.flush();
    slot.worker.adopt(id, connection);
  }

  attach(listener: TransportListener): void {
    this.#listener = listener;
  }

  detach(): void {
    this.#listener = undefined;
    for (const peer of this.#peers.values()) {
      this.#close(peer, 'the controller is no longer serving');
      this.#forget(peer);
    }
  }

  /** Sends every router a Close, and ends the workers. */
  async stop(): Promise<void> {
    this.detach();
    for (const { outbox } of this.#slots) outbox.flush();
    await Promise.all(this.#slots.map(({ worker }) => worker.stop()));
  }

  /** Encoding here costs the engine less than cloning the message for a worker would, and fails where the fault is. */
  send(address: IpAddress, message: Message): void {
    const peer = this.#peers.get(address);
    if (peer?.up && peer.closing === undefined) peer.slot.outbox.send(peer.id, encodeMessage(message));
  }

  close(address: IpAddress, reason: string, closeReason?: number): void {
    const peer = this.#peers.get(address);
    if (peer) this.#close(peer, reason, closeReason);
  }

  statistics(address: IpAddress): SessionStatistics | undefined {
    return this.#peers.get(address)?.statistics;
  }

  load(): TransportLoad {
    let unsentBytes = 0;
    for (const { statistics } of this.#peers.values()) unsentBytes += statistics.unsentBytes;
    return {
      workers: this.#slots.length,
      workerRestarts: this.#workerRestarts,
      sessions: this.#peers.size,
      endedSessions: this.#endedSessions,
      refusedConnections: this.#refusedConnections,
      waitingSessions: this.#slots.reduce((sum, { waitingSessions }) => sum + waitingSessions, 0),
      unsentBytes,
    };
  }

  totals(): SessionStatistics {
    const sum = structuredClone(this.#ended);
    for (const { statistics } of this.#peers.values()) addStatistics(sum, statistics);
    return sum;
  }

  tap(address: IpAddress, tap: Tap): () => void {
    const change = (edit: (taps: Set<Tap>) => void): void => {
      const taps = this.#taps.get(address) ?? new Set();
      edit(taps);
      if (taps.size > 0) this.#taps.set(address, taps);
      else this.#taps.delete(address);
      const peer = this.#peers.get(address);
      peer?.slot.outbox.order({ kind: 'tap', id: peer.id, tapped: taps.size > 0 });
    };
    change((taps) => taps.add(tap));
    return () => change((taps) => taps.delete(tap));
  }

  #close(peer: Peer<C>, reason: string, closeReason?: number): void {
    peer.closing ??= reason;
    peer.slot.outbox.order({ kind: 'close', id: peer.id, reason, closeReason });
  }

  #read(slot: Slot<C>, { events, cost, waitingSessions }: Bulletin): void {
    slot.waitingSessions = waitingSessions;
    if (cost > 0) slot.outbox.order({ kind: 'refund', cost });
    for (const event of events) {
      const peer = slot.peers.get(event.id);
      if (peer) this.#handle(peer, event);
    }
  }

  #handle(peer: Peer<C>, event: SessionEvent): void {
    const { address } = peer;
    const listener = peer.closing === undefined ? this.#listener : undefined;
    switch (event.kind) {
      case 'up':
        return listener && this.#up(peer, event.info, listener);
      case 'reports':
        return listener?.reports(address, unpackReports(event.batch));
      case 'message':
        return listener?.message(address, event.message);
      case 'error-sent':
        return listener?.errorSent(address, event.error);
      case 'notice':
        return listener?.notice(address, event.text);
      case 'tap':
        return this.#taps.get(address)?.forEach((tap) => tap(event.direction, event.bytes));
      case 'statistics':
        peer.statistics = event.statistics;
        return;
      case 'down':
        return this.#down(peer, event.reason);
    }
  }

  /** Two live sessions must not claim one identity (RFC 8232 §3.3.2), and only the pool sees them all. */
  #up(peer: Peer<C>, info: SessionInfo, listener: TransportListener): void {
    const { speakerEntityId } = info.peerOpen;
    const twin = speakerEntityId ? this.#entities.get(speakerEntityId) : undefined;
    if (twin) {
      const error = { code: ERROR.invalidSpeakerEntityId, cause: `${twin.address} has the same speaker entity ID` };
      peer.slot.outbox.send(peer.id, encodeMessage(errorReply(error.code)));
      this.#close(peer, describeBreach(error));
      return listener.errorSent(peer.address, error);
    }
    if (speakerEntityId) this.#entities.set((peer.entityId = speakerEntityId), peer);
    peer.up = true;
    listener.up(peer.address, info);
  }

  #down(peer: Peer<C>, reason: string): void {
    peer.closing ??= reason;
    this.#listener?.down(peer.address, peer.closing);
    this.#forget(peer);
  }

  #forget({ id, address, slot, entityId, statistics }: Peer<C>): void {
    if (!slot.peers.has(id)) return;
    addStatistics(this.#ended, statistics);
    this.#endedSessions++;
    slot.peers.delete(id);
    this.#peers.delete(address);
    if (entityId) this.#entities.delete(entityId);
  }

  #restarted(slot: Slot<C>, cause: string): void {
    this.#workerRestarts++;
    slot.waitingSessions = 0;
    slot.outbox.clear();
    for (const peer of slot.peers.values()) this.#down(peer, cause);
  }
}
