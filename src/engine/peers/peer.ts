import type { Logger } from 'pino';
import type { IpAddress } from '../../net/address.js';
import { errorReply, type ErrorCode, type Message, type Rp, type Srp } from '../../pcep/index.js';
import { BASE_CAPABILITIES, type Capabilities } from '../../session/capabilities.js';
import type { Clock } from '../../session/clock.js';
import type { Direction, SessionInfo, SessionStatistics } from '../../session/info.js';
import type { Transport } from '../../session/transport.js';
import type { Settings } from '../settings.js';
import { InstructionTable, type InstructionChange } from './instruction-table.js';
import { LspTable, type LspChange } from './lsp-table.js';
import { Requests } from './requests.js';

export interface ErrorRecord {
  readonly direction: Direction;
  readonly code: ErrorCode;
  readonly time: number;
}

/** What every peer shares. */
export interface PeerHost {
  readonly transport: Transport;
  readonly clock: Clock;
  readonly settings: Settings;
  readonly log: Logger;
  lspChanged(peer: Peer, change: LspChange): void;
  instructionChanged(peer: Peer, change: InstructionChange): void;
  errorRaised(peer: Peer, error: ErrorRecord, cause?: string): void;
}

/** `untriggered`: the router waits for our word (RFC 8232 §5). `incremental`: what it leaves out is unchanged (§4). */
export type SyncPhase = 'untriggered' | 'full' | 'incremental' | 'done';

/** A router, by the address of its session. It outlives the session for a while, with all that it reported. */
export class Peer {
  readonly lsps: LspTable;
  readonly instructions: InstructionTable;
  readonly requests: Requests;
  /** The names of LSPs that we asked for without an answer. A late report of one is ours to remove. */
  readonly unanswered = new Set<string>();
  node: string | undefined;
  /** Of the session that is up, or else of the last one. */
  info: SessionInfo | undefined;
  connected = false;
  /** When `connected` last changed, and when `ready` did. */
  since: number;
  readySince: number;
  downReason: string | undefined;
  sync: SyncPhase = 'full';
  /** Counts full synchronisations. An entry of an earlier one is stale. */
  generation = 1;
  dbVersion: bigint | undefined;
  lastError: ErrorRecord | undefined;
  finalStatistics: SessionStatistics | undefined;
  readonly #host: PeerHost;

  constructor(
    readonly address: IpAddress,
    host: PeerHost,
    awaySince: number,
  ) {
    this.#host = host;
    this.since = host.clock.now();
    this.readySince = awaySince;
    this.lsps = new LspTable((change) => host.lspChanged(this, change));
    this.instructions = new InstructionTable((change) => host.instructionChanged(this, change));
    this.requests = new Requests(this, host.clock, host.settings);
  }

  /** For people. */
  get name(): string {
    return this.node ?? this.address;
  }

  /** Whether its tables are complete, so that we may act on them. */
  get ready(): boolean {
    return this.connected && this.sync === 'done';
  }

  get capabilities(): Capabilities {
    return this.info?.capabilities.negotiated ?? BASE_CAPABILITIES;
  }

  get statistics(): SessionStatistics | undefined {
    return this.connected ? this.#host.transport.statistics(this.address) : this.finalStatistics;
  }

  /** A router can hold no more LSPs than its limit, so no more names are worth keeping. The oldest goes. */
  noteUnanswered(name: string): void {
    this.unanswered.add(name);
    if (this.unanswered.size <= this.#host.settings.speaker.limits.lspsPerRouter) return;
    const [oldest = name] = this.unanswered;
    this.unanswered.delete(oldest);
  }

  send(message: Message): void {
    this.#host.transport.send(this.address, message);
  }

  sendError(code: ErrorCode, cause: string, about?: { srp?: Srp; rp?: Rp }): void {
    this.send(errorReply(code, about));
    this.noteError('sent', code, cause);
  }

  noteError(direction: Direction, code: ErrorCode, cause?: string): void {
    this.lastError = { direction, code: { type: code.type, value: code.value }, time: this.#host.clock.now() };
    this.#host.errorRaised(this, this.lastError, cause);
  }

  /** What the router reported can no longer be trusted, so its next session synchronises in full. */
  close(reason: string): void {
    if (this.ready) this.readySince = this.#host.clock.now();
    this.sync = 'full';
    this.#host.transport.close(this.address, reason);
  }

  /** A bug that one router sets off must cost its session, not the controller and each of its restarts. */
  contain(work: () => void | Promise<void>): void {
    const fail = (error: unknown): void => {
      this.#host.log.error({ err: error, peer: this.name }, 'internal error');
      this.close("internal error; the controller's log has the cause");
    };
    try {
      work()?.catch(fail);
    } catch (error) {
      fail(error);
    }
  }

  /** Drops what has not been reported since the last full synchronisation began. */
  purge(): void {
    this.lsps.purge(this.generation);
    this.instructions.purge(this.generation);
  }

  forgetState(): void {
    this.generation++;
    this.dbVersion = undefined;
    this.purge();
  }
}
