import type { ErrorCode, Open } from '../pcep/index.js';
import type { SessionCapabilities } from './capabilities.js';
import type { Timers, TlsPeer } from './settings.js';

/** What the Open exchange settled. */
export interface SessionInfo {
  readonly timers: { readonly local: Timers; readonly peer: Timers };
  readonly capabilities: SessionCapabilities;
  /** The session ID and the LSP-DB version in our Open. */
  readonly sessionId: number;
  readonly dbVersion: bigint | undefined;
  /** The peer's OPEN object, with its session ID, SPEAKER-ENTITY-ID and LSP-DB version. */
  readonly peerOpen: Open;
  /** Undefined on plain TCP. */
  readonly tls: TlsPeer | undefined;
}

export type Direction = 'sent' | 'received';

/** Sees each PCEP message as bytes, inside any TLS. */
export type Tap = (direction: Direction, bytes: Uint8Array) => void;

/** What has passed in one direction since the connection opened. */
export interface Tally {
  /** By Message-Type number. Every type that we do not know counts under 0. */
  readonly messages: Record<number, number>;
  /** PCEP-ERROR objects by `type/value`, such as `19/16`. Past 64 different codes, the rest count under `0/0`. */
  readonly errors: Record<string, number>;
  bytes: number;
}

export interface SessionStatistics {
  readonly sent: Tally;
  readonly received: Tally;
  /** Messages, or parts of them, that the session layer refused. */
  refused: number;
  /** Messages that could not be read at all. */
  malformed: number;
  /** Bytes that wait for the peer to take them. */
  unsentBytes: number;
}

export function emptyStatistics(): SessionStatistics {
  const tally = (): Tally => ({ messages: {}, errors: {}, bytes: 0 });
  return { sent: tally(), received: tally(), refused: 0, malformed: 0, unsentBytes: 0 };
}

/** A PCErr that the session layer sent by itself. What it concerns was not delivered. */
export interface SentError {
  readonly code: ErrorCode;
  /** What was wrong, in words for a log. */
  readonly cause: string;
  readonly srpId?: number;
  readonly plspId?: number;
}
