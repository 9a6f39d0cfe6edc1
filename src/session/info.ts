import { isKnownError, type ErrorCode, type Open } from '../pcep/index.js';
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

export const DIRECTIONS = ['sent', 'received'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** Sees each PCEP message as bytes, inside any TLS. */
export type Tap = (direction: Direction, bytes: Uint8Array) => void;

export const OTHER_ERRORS = '0/0';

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

/** Adds the counts of one connection to a sum. Error codes that we do not know count as one, so the sum stays small. */
export function addStatistics(sum: SessionStatistics, part: SessionStatistics): void {
  for (const direction of DIRECTIONS) {
    const [to, { messages, errors, bytes }] = [sum[direction], part[direction]];
    for (const type in messages) to.messages[type] = (to.messages[type] ?? 0) + (messages[type] ?? 0);
    for (const code in errors) {
      const key = isKnownError(code) ? code : OTHER_ERRORS;
      to.errors[key] = (to.errors[key] ?? 0) + (errors[code] ?? 0);
    }
    to.bytes += bytes;
  }
  sum.refused += part.refused;
  sum.malformed += part.malformed;
}

/** A PCErr that the session layer sent by itself. What it concerns was not delivered. */
export interface SentError {
  readonly code: ErrorCode;
  /** What was wrong, in words for a log. */
  readonly cause: string;
  readonly srpId?: number;
  readonly plspId?: number;
}
