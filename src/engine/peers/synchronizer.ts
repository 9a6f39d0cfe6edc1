import { decodeReport, ERROR, NOTIFICATION, type UpdateRequest } from '../../pcep/index.js';
import type { Clock } from '../../session/clock.js';
import type { SessionInfo } from '../../session/info.js';
import type { IndexedReport } from '../../session/report-batch.js';
import type { NetworkEvents } from '../events.js';
import { SECOND, type Settings } from '../settings.js';
import type { Peer } from './peer.js';

/** Routers that wait for our word get it one at a time, this many milliseconds apart (RFC 8232 §5.1). */
const TRIGGER_SPACING = 10;

/** Asks a router to report one LSP again, or with PLSP-ID 0 everything (RFC 8232 §6.2). */
export function syncTrigger(srpId: number, plspId: number): UpdateRequest {
  return { srp: { id: srpId }, lsp: { plspId, sync: true }, ero: { hops: [] } };
}

/** Keeps each router's tables equal to what it reports: RFC 8231 §5.6, with the shortcuts of RFC 8232. */
export class Synchronizer {
  readonly #clock: Clock;
  readonly #settings: Settings;
  readonly #events: NetworkEvents;
  /** Routers that owe the first report of a synchronisation: at the session's start, or at our request. */
  readonly #silent = new WeakMap<Peer, 'initial' | 'resync'>();
  readonly #resynchronizing = new WeakSet<Peer>();
  #nextTriggerAt = 0;

  constructor(clock: Clock, settings: Settings, events: NetworkEvents) {
    this.#clock = clock;
    this.#settings = settings;
    this.#events = events;
  }

  begin(peer: Peer, info: SessionInfo): void {
    const { stateful, incrementalSync, triggeredInitialSync } = info.capabilities.negotiated;
    const versioned = info.dbVersion !== undefined && info.peerOpen.dbVersion !== undefined;
    this.#silent.delete(peer);
    this.#resynchronizing.delete(peer);
    if (!stateful) peer.forgetState();
    if (!stateful || (versioned && info.dbVersion === info.peerOpen.dbVersion)) return this.#finish(peer);

    const start = (): void => {
      peer.sync = versioned && incrementalSync ? 'incremental' : 'full';
      if (peer.sync === 'full') peer.generation++;
      this.#silent.set(peer, 'initial');
    };
    if (!triggeredInitialSync) return start();
    peer.sync = 'untriggered';
    this.#nextTriggerAt = Math.max(this.#nextTriggerAt, this.#clock.now()) + TRIGGER_SPACING;
    this.#clock.after(this.#nextTriggerAt - this.#clock.now(), () => {
      if (!peer.connected || peer.info !== info) return;
      start();
      this.#trigger(peer);
    });
  }

  resynchronize(peer: Peer): void {
    const generation = ++peer.generation;
    peer.sync = 'full';
    peer.readySince = this.#clock.now();
    this.#silent.set(peer, 'resync');
    this.#resynchronizing.add(peer);
    this.#trigger(peer);
    this.#events.emit('session', peer);
    this.#clock.after(this.#settings.speaker.requestTimeout * SECOND, () => {
      if (peer.generation === generation && this.#silent.has(peer)) this.abandonResync(peer);
    });
  }

  /** The router cannot or will not report again, so what we have is no longer stale (RFC 8232 §6.2). */
  abandonResync(peer: Peer): void {
    if (!peer.connected || !this.#resynchronizing.has(peer)) return;
    this.#silent.delete(peer);
    for (const lsp of peer.lsps.byId.values()) lsp.generation = peer.generation;
    this.#finish(peer);
  }

  receive(peer: Peer, reports: readonly IndexedReport[]): void {
    let first = this.#silent.get(peer);
    for (const report of reports) {
      if (peer.sync === 'untriggered') {
        peer.sendError(ERROR.syncBeforeTrigger, 'a report came before the synchronisation was triggered');
        return;
      }
      if (first && (report.sync || report.endOfSync)) first = void this.#silent.delete(peer);
      if (first === 'initial' && peer.capabilities.dbVersion) {
        peer.sendError(ERROR.dbVersionMismatch, 'the router skipped a synchronisation that it owed');
        return peer.close('the LSP-DB versions differ, but the router did not synchronise');
      }
      if (peer.capabilities.dbVersion) peer.dbVersion = report.dbVersion ?? peer.dbVersion;
      if (report.endOfSync) this.#endOfSync(peer);
      else if (!this.#apply(peer, report)) return;
    }
  }

  #trigger(peer: Peer): void {
    peer.send({ kind: 'update', updates: [syncTrigger(peer.requests.nextSrpId(), 0)] });
  }

  #endOfSync(peer: Peer): void {
    if (peer.sync === 'done') return;
    if (peer.sync === 'full') peer.purge();
    this.#finish(peer);
  }

  #finish(peer: Peer): void {
    this.#resynchronizing.delete(peer);
    peer.sync = 'done';
    peer.readySince = this.#clock.now();
    this.#events.emit('synchronized', peer);
    this.#events.emit('session', peer);
  }

  /** Returns false if the report has ended the session. */
  #apply(peer: Peer, report: IndexedReport): boolean {
    const { srpId, hasCcis } = report;
    const expected = srpId !== 0 && peer.requests.awaits(srpId);
    if (expected && peer.requests.isMismatch(srpId, report.pathSetupType)) {
      const cause = 'the router answered a request with another path setup type';
      peer.sendError(ERROR.mismatchedPathSetupType, cause, { srp: { id: srpId } });
      peer.close(cause);
      return false;
    }
    const decoded = hasCcis || expected ? decodeReport(report.bytes) : undefined;
    if (decoded && hasCcis) peer.instructions.apply(decoded, report.bytes.length, peer.generation, expected);
    else if (report.plspId !== 0) peer.lsps.apply(report, peer.generation);
    if (decoded && expected) peer.requests.answered(srpId, decoded);

    // Stale entries count until the synchronisation ends. They must not be what breaks a limit.
    if (peer.sync === 'full' && this.#limitPassed(peer, hasCcis)) peer.purge();
    const limit = this.#limitPassed(peer, hasCcis);
    if (limit === undefined) return true;
    peer.send({ kind: 'notification', notifications: [{ codes: [NOTIFICATION.resourceLimitExceeded] }] });
    peer.close(`the router reported more than limits/${limit}`);
    return false;
  }

  #limitPassed({ lsps, instructions }: Peer, hasCcis: boolean): string | undefined {
    const { lspsPerRouter, instructionsPerRouter, reportBytesPerRouter } = this.#settings.speaker.limits;
    const [table, limit] = hasCcis ? [instructions, instructionsPerRouter] : [lsps, lspsPerRouter];
    if (table.byId.size > limit) return `${hasCcis ? 'instructions' : 'lsps'}-per-router, which is ${limit}`;
    if (lsps.bytes + instructions.bytes <= reportBytesPerRouter) return undefined;
    return `report-bytes-per-router, which is ${reportBytesPerRouter}`;
  }
}
