import type { Capabilities } from './capabilities.js';

export type Role = 'pce' | 'pcc';

/** In seconds, as an Open carries them. A keepalive of 0 sends none; a dead timer of 0 never expires. */
export interface Timers {
  readonly keepalive: number;
  readonly deadTimer: number;
}

/** The values that RFC 5440 §7.3 recommends. */
export const DEFAULT_TIMERS: Timers = { keepalive: 30, deadTimer: 120 };

/** An Open has one byte for each timer. */
export const MAX_TIMER_SECONDS = 255;
const KEEPALIVES_PER_DEAD_TIMER = 4;

/** The dead timer that RFC 5440 §7.3 recommends for a keepalive. */
export function usualDeadTimer(keepalive: number): number {
  return Math.min(keepalive * KEEPALIVES_PER_DEAD_TIMER, MAX_TIMER_SECONDS);
}

/** PCEPS (RFC 8253) with one peer. */
export interface TlsSettings {
  readonly policy: 'off' | 'optional' | 'required';
  /** Names or addresses, of which the peer's certificate must hold one. Absent: any that a trusted authority signed. */
  readonly identities?: readonly string[];
  /** SHA-256 fingerprints in hexadecimal. When given, they alone decide which certificates are trusted. */
  readonly fingerprints?: readonly string[];
}

/** This speaker's own certificate and whom it trusts, all as PEM text. */
export interface TlsCredentials {
  readonly cert: string;
  readonly key: string;
  readonly ca?: string;
}

/** Who the peer proved to be (RFC 8253 §3.5). */
export interface TlsPeer {
  readonly version: string;
  readonly cipher: string;
  readonly subject: string;
  readonly issuer: string;
  readonly altNames: string;
  readonly fingerprint: string;
}

/** What one session opens with. */
export interface SessionSettings {
  readonly timers: Timers;
  /** Whatever rests on a capability that is off is not offered either. */
  readonly capabilities: Capabilities;
  /** Our SPEAKER-ENTITY-ID (RFC 8232 §3.3.2). */
  readonly entityId?: string;
  /** The LSP-DB version to offer, if the database survived (RFC 8232 §3.2). */
  readonly dbVersion?: bigint;
  /** Off when absent. */
  readonly tls?: TlsSettings;
  /** Unknown messages, or unknown requests, in a minute that end the session. 5 when absent. */
  readonly maxUnknown?: number;
}
