import type { ErrorCode, Message } from '../../pcep/index.js';
import type { Clock } from '../clock.js';
import type { SentError } from '../info.js';
import type { Role, SessionSettings } from '../settings.js';
import type { Wire } from './wire.js';

/** OpenWait and KeepWait are fixed at a minute (RFC 5440 §6.2), and StartTLSWait may be no less (RFC 8253 §3.3). */
export const SETUP_WAIT_MS = 60_000;

/** A rule that the peer broke. */
export interface Breach {
  readonly code: ErrorCode;
  readonly cause: string;
}

/** What a phase may ask of its session. */
export interface Context {
  readonly role: Role;
  readonly settings: SessionSettings;
  readonly clock: Clock;
  readonly wire: Wire;
  readonly ended: boolean;
  /** Tells the session's owner of a PCErr that has been sent. */
  errorSent(error: SentError): void;
  /** Tells the session's owner, once for each text. */
  notice(text: string): void;
  /** Sends a PCErr and ends the session. */
  fail(breach: Breach): void;
  /** Ends the session, with a Close if it is up. */
  close(reason: string, closeReason?: number): void;
  /** Ends the session without another word. */
  drop(reason: string): void;
}

/** One stretch of a session's life: agreeing on TLS, exchanging Opens, or being up. */
export interface Phase {
  /** Takes one whole message, and may throw a DecodeError. */
  receive(bytes: Uint8Array): void;
  /** Cancels the phase's timers. */
  leave(): void;
}

export const KEEPALIVE: Message = { kind: 'keepalive' };
