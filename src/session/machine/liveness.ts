import { SECOND } from '../../base/time.js';
import { CLOSE_REASON } from '../../pcep/index.js';
import type { Timer } from '../clock.js';
import type { SessionInfo } from '../info.js';
import { KEEPALIVE, type Context } from './phase.js';

/** The Keepalive timer and the DeadTimer (RFC 5440 §6.3). Traffic only moves a time stamp; it does not restart them. */
export class Liveness {
  readonly #session: Context;
  readonly #keepaliveMs: number;
  readonly #deadSeconds: number;
  readonly #inputWaits: () => boolean;
  #lastHeard: number;
  #keepaliveTimer: Timer | undefined;
  #deadTimer: Timer | undefined;

  constructor(session: Context, { local, peer }: SessionInfo['timers'], inputWaits: () => boolean) {
    this.#session = session;
    this.#keepaliveMs = local.keepalive * SECOND;
    this.#deadSeconds = peer.deadTimer;
    this.#inputWaits = inputWaits;
    this.#lastHeard = session.clock.now();
    if (local.keepalive > 0) this.#keepaliveTimer = session.clock.after(this.#keepaliveMs, () => this.#keepAlive());
    if (peer.deadTimer > 0) this.#watch(false);
  }

  heard(): void {
    this.#lastHeard = this.#session.clock.now();
  }

  /** An early keepalive, which a peer that has restarted answers with a TCP reset. */
  probe(): void {
    if (this.#keepaliveMs > 0) this.#session.wire.send(KEEPALIVE);
  }

  stop(): void {
    this.#keepaliveTimer?.cancel();
    this.#deadTimer?.cancel();
  }

  #keepAlive(): void {
    const { clock, wire } = this.#session;
    const left = wire.lastSent + this.#keepaliveMs - clock.now();
    if (left <= 0) wire.send(KEEPALIVE);
    this.#keepaliveTimer = clock.after(left > 0 ? left : this.#keepaliveMs, () => this.#keepAlive());
  }

  /** If it is we who were stalled, the peer's messages lie unread. So an expiry counts only after a look at the input. */
  #watch(expired: boolean): void {
    const session = this.#session;
    if (this.#inputWaits()) this.heard();
    const left = Math.max(0, this.#lastHeard + this.#deadSeconds * SECOND - session.clock.now());
    if (left > 0 || !expired) this.#deadTimer = session.clock.after(left, () => this.#watch(left === 0));
    else
      session.close(`the peer was silent for its dead timer of ${this.#deadSeconds} s`, CLOSE_REASON.deadTimerExpired);
  }
}
