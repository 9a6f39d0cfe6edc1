import {
  CLOSE_REASON,
  DecodeError,
  decodeMessage,
  ERROR,
  errorReply,
  Framer,
  messageKind,
  sameError,
} from '../../pcep/index.js';
import type { Clock } from '../clock.js';
import type { SentError, SessionInfo, SessionStatistics } from '../info.js';
import type { Link, LinkListener } from '../link.js';
import { RateLimit } from './rate-limit.js';
import type { Role, SessionSettings, TlsPeer, TlsSettings } from '../settings.js';
import { Established, type Consumer } from './established.js';
import { Opening } from './opening.js';
import type { Breach, Context, Phase } from './phase.js';
import { StartingTls } from './starting-tls.js';
import { Wire } from './wire.js';
import { describeBreach, UNPROTECTED } from './wording.js';

const MIB = 1024 * 1024;

/** A PCE has a window of requests in flight. A PCC may write its whole database at once. */
const MAX_UNSENT_BYTES: Record<Role, number> = { pce: 16 * MIB, pcc: 256 * MIB };

/** A peer that sends nothing but mistakes must not fill the log. */
const MAX_ERRORS_TOLD_PER_MINUTE = 1000;

const SESSION_IDS = 256;

interface SessionOwner extends Consumer {
  up(info: SessionInfo): void;
  errorSent(error: SentError): void;
  notice(text: string): void;
  /** Bytes have come or gone. */
  active(): void;
  /** The last call. `tlsDeclined` says that a connection without TLS might be taken (RFC 8253 §3.2). */
  down(reason: string, tlsDeclined: boolean): void;
}

interface SessionOptions {
  readonly role: Role;
  readonly settings: SessionSettings;
  readonly clock: Clock;
  /** Counts the speaker's sessions; its last byte is the session ID. */
  readonly serial: number;
}

/** The PCEP state machine of one connection, for either role. Its only I/O is the link, and its only time the clock. */
export class Session implements Context, LinkListener {
  readonly role: Role;
  readonly settings: SessionSettings;
  readonly clock: Clock;
  readonly wire: Wire;
  readonly #link: Link;
  readonly #owner: SessionOwner;
  readonly #sessionId: number;
  readonly #framer = new Framer();
  readonly #errorsTold = new RateLimit(MAX_ERRORS_TOLD_PER_MINUTE);
  readonly #notices = new Set<string>();
  #phase: Phase | undefined;
  #ended = false;
  #securing = false;
  #tlsDeclined = false;

  constructor(link: Link, { role, settings, clock, serial }: SessionOptions, owner: SessionOwner) {
    this.role = role;
    this.settings = settings;
    this.clock = clock;
    this.wire = new Wire(link, clock, () => this.#flushed());
    this.#link = link;
    this.#owner = owner;
    this.#sessionId = serial % SESSION_IDS;
  }

  get ended(): boolean {
    return this.#ended;
  }

  get statistics(): SessionStatistics {
    return Object.assign(this.wire.statistics, { unsentBytes: this.wire.unsent });
  }

  get #established(): Established | undefined {
    return !this.#ended && this.#phase instanceof Established ? this.#phase : undefined;
  }

  start(): void {
    const { tls } = this.settings;
    if (!tls || tls.policy === 'off') return this.#open(undefined);
    this.#phase = new StartingTls(this, this.#link.canSecure, {
      agreed: () => this.#secure(tls),
      plain: (open) => {
        this.#open(undefined);
        this.#phase?.receive(open);
      },
      declined: () => (this.#tlsDeclined = true),
    });
  }

  /** Sends one encoded message of the owner's, if the session is up. */
  send(bytes: Uint8Array): void {
    const established = this.#established;
    if (!established) return;
    this.wire.sendEncoded(bytes);
    const message = messageKind(bytes) === 'error' ? decodeMessage(bytes) : undefined;
    if (message?.kind !== 'error') return;
    this.wire.countErrors('sent', message);
    established.errorsSent(message);
  }

  probe(): void {
    this.#established?.liveness.probe();
  }

  data(chunk: Uint8Array): void {
    if (this.#ended) return;
    this.#owner.active();
    this.#framer.push(chunk);
    let heard = false;
    try {
      for (let bytes; !this.#ended && !this.#securing && (bytes = this.#framer.next()); heard = true) {
        this.wire.count('received', bytes);
        this.#phase?.receive(bytes);
      }
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      this.#unreadable(error);
    }
    // Only whole messages count, so a peer cannot live on by dripping bytes.
    if (heard) this.#established?.liveness.heard();
    // Bytes that came in the clear must never pass for part of the secured stream.
    if (this.#securing && this.#framer.buffered > 0) this.drop('the peer sent clear text after its StartTLS');
  }

  drained(): void {
    this.#flushed();
  }

  closed(cause: string): void {
    this.drop(cause);
  }

  errorSent(error: SentError): void {
    if (!this.#errorsTold.reached(this.clock.now())) this.#owner.errorSent(error);
    else this.notice('the peer causes so many errors that some are only counted');
  }

  notice(text: string): void {
    if (this.#notices.has(text)) return;
    this.#notices.add(text);
    this.#owner.notice(text);
  }

  fail({ code, cause }: Breach): void {
    if (this.#ended) return;
    this.wire.send(errorReply(code));
    this.errorSent({ code, cause });
    this.close(describeBreach({ code, cause }));
  }

  close(reason: string, closeReason: number = CLOSE_REASON.noExplanation): void {
    if (this.#established) this.wire.send({ kind: 'close', close: { reason: closeReason } });
    this.#end(reason);
  }

  drop(reason: string): void {
    const lastWords = this.#established?.lastWords;
    this.#end(lastWords ? `${reason}, after the error ${lastWords}` : reason);
  }

  #end(reason: string): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#phase?.leave();
    this.wire.flush();
    this.#link.end();
    this.#owner.down(reason, this.#tlsDeclined);
  }

  #secure(tls: TlsSettings): void {
    this.#securing = true;
    this.wire.flush();
    if (this.#framer.buffered > 0) return;
    this.#link.secure(tls, (peer) => {
      this.#securing = false;
      this.#open(peer);
    });
  }

  #open(tls: TlsPeer | undefined): void {
    this.#phase?.leave();
    this.#phase = new Opening(this, this.#sessionId, (agreed) => {
      const info = { ...agreed, tls };
      this.#phase?.leave();
      this.#phase = new Established(this, info, this.#owner);
      if (!tls && this.settings.tls?.policy === 'optional') this.notice(UNPROTECTED);
      this.#owner.up(info);
    });
  }

  /** RFC 5440 Appendix A. Before the session is up the answer is error 1/1, unless an RFC has a closer one. */
  #unreadable({ code, message, framingLost }: DecodeError): void {
    const cause = `the peer sent a malformed message: ${message}`;
    this.wire.statistics.malformed++;
    if (this.#established) return this.close(cause, CLOSE_REASON.malformedMessage);
    const closer =
      sameError(code, ERROR.versionNotSupported) || (sameError(code, ERROR.malformedObject) && !framingLost);
    this.fail({ code: closer ? code : ERROR.invalidOpen, cause });
  }

  #flushed(): void {
    if (this.#ended) return;
    const limit = MAX_UNSENT_BYTES[this.role];
    if (this.wire.unsent > limit) this.drop(`the peer has left more than ${limit / MIB} MiB unread`);
    else this.#owner.active();
  }
}
