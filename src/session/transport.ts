import type { IpAddress } from '../net/address.js';
import type { ErrorMessage, Message, NotificationMessage, RequestMessage } from '../pcep/index.js';
import type { SentError, SessionInfo, SessionStatistics, Tap } from './info.js';
import type { IndexedReport } from './report-batch.js';
import type { SessionSettings } from './settings.js';

export interface Refusal {
  readonly refusal: string;
}

/** What a router says besides state reports. Entries that the session layer refused have been answered and left out. */
export type RouterMessage = RequestMessage | NotificationMessage | ErrorMessage;

/**
 * The engine, as the session layer sees it. An admitted connection gives at most one `up`, then its reports and
 * messages in the order of the wire, then exactly one `down`. No call is made from within a call to the Transport.
 */
export interface TransportListener {
  /** Read at each new connection. */
  readonly maxSessions: number;
  /** Not asked about a second connection from one address, or one past `maxSessions`. */
  admit(address: IpAddress): SessionSettings | Refusal;
  /** A connection was turned away. A session that the address already has goes on. */
  refused(address: IpAddress, reason: string): void;
  up(address: IpAddress, info: SessionInfo): void;
  /** Copy the bytes that you keep: a report holds on to its whole batch. */
  reports(address: IpAddress, reports: readonly IndexedReport[]): void;
  message(address: IpAddress, message: RouterMessage): void;
  /** Also before `up`. A flood of them is cut off, and then shows only in the statistics. */
  errorSent(address: IpAddress, error: SentError): void;
  /** The router bends a rule, and we allow it. Each text comes once in a session. */
  notice(address: IpAddress, text: string): void;
  /** Also for a session that never came up. `statistics` still answers during this call. */
  down(address: IpAddress, reason: string): void;
}

export interface TransportLoad {
  readonly workers: number;
  readonly workerRestarts: number;
  /** Connections that have been admitted, up or not yet. */
  readonly sessions: number;
  readonly endedSessions: number;
  readonly refusedConnections: number;
  /** Sessions whose input waits for the engine. */
  readonly waitingSessions: number;
  /** Bytes that wait for routers to take them. */
  readonly unsentBytes: number;
}

/** The PCE's sessions, by the router's address. */
export interface Transport {
  /** Until this is called, as on a standby, every connection is turned away. */
  attach(listener: TransportListener): void;
  /** Closes every session, with no further call to the listener, and turns connections away again. */
  detach(): void;
  /**
   * Messages of one turn leave together. Between `down` or `close` and the next `up` they are dropped, so none reaches
   * a later session. Throws an EncodeError if the message cannot be encoded.
   */
  send(address: IpAddress, message: Message): void;
  /** Sends a Close (a value of CLOSE_REASON) after what was sent before. Only `down` follows, with this reason. */
  close(address: IpAddress, reason: string, closeReason?: number): void;
  /** At most a second old. Undefined if the address has no connection. */
  statistics(address: IpAddress): SessionStatistics | undefined;
  load(): TransportLoad;
  /** The counts of all connections that there have been. */
  totals(): SessionStatistics;
  /** Shows the messages of this address, in this session and later ones, until the result is called. */
  tap(address: IpAddress, tap: Tap): () => void;
}
