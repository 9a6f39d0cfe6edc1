import type { Endpoint } from '../net/endpoint.js';
import { encodeMessage, type Message } from '../pcep/index.js';
import { backoffDelay, DEFAULT_BACKOFF, type BackoffSettings } from './backoff.js';
import type { Client, ClientListener, ControllerMessage } from './client.js';
import type { Clock, Timer } from './clock.js';
import type { SessionStatistics } from './info.js';
import type { Link } from './link.js';
import { Session } from './machine/session.js';
import { UNPROTECTED } from './machine/wording.js';

/** The Connect timer of RFC 5440 Appendix A is a minute, which is too long to wait while another controller leads. */
const CONNECT_WAIT_MS = 10_000;

const CONGESTED_BYTES = 1024 * 1024;

/** Opens a connection, and later gives the link or why there is none. The result abandons the attempt. */
export type Dial = (controller: Endpoint, done: (outcome: Link | string) => void) => () => void;

interface ConnectorOptions {
  readonly controllers: readonly Endpoint[];
  readonly dial: Dial;
  readonly clock: Clock;
  /** From 0 up to 1. */
  readonly random: () => number;
  readonly backoff?: BackoffSettings;
}

/** Tries each controller in turn, and backs off after each round in which none has answered. */
export class Connector implements Client {
  readonly #options: ConnectorOptions;
  #session: Session | undefined;
  /** Whatever is awaited while there is no session. */
  #pending: Timer | undefined;
  #turn = 0;
  #failures = 0;
  #serial = 0;
  #wasCongested = false;

  constructor(options: ConnectorOptions) {
    if (options.controllers.length === 0) throw new RangeError('a PCC needs at least one controller');
    this.#options = options;
  }

  get congested(): boolean {
    return (this.#session?.wire.unsent ?? 0) > CONGESTED_BYTES;
  }

  get statistics(): SessionStatistics | undefined {
    return this.#session?.statistics;
  }

  start(listener: ClientListener): void {
    this.stop();
    this.#turn = this.#failures = 0;
    this.#dial(listener, false);
  }

  send(message: Message): void {
    this.#session?.send(encodeMessage(message));
    this.#wasCongested ||= this.congested;
  }

  close(reason: string, closeReason?: number): void {
    this.#session?.close(reason, closeReason);
  }

  stop(): void {
    this.close('the router is stopping');
    this.#pending?.cancel();
  }

  #dial(listener: ClientListener, plain: boolean): void {
    const { controllers, dial, clock } = this.#options;
    const controller = controllers[this.#turn % controllers.length] as Endpoint;
    const timer = clock.after(CONNECT_WAIT_MS, () => {
      abandon();
      this.#failed(listener, controller, 'the controller did not answer');
    });
    const abandon = dial(controller, (outcome) => {
      timer.cancel();
      this.#pending = undefined;
      if (typeof outcome === 'string') this.#failed(listener, controller, outcome);
      else this.#open(listener, controller, outcome, plain);
    });
    this.#pending = {
      cancel() {
        timer.cancel();
        abandon();
      },
    };
  }

  #open(listener: ClientListener, controller: Endpoint, link: Link, plain: boolean): void {
    const { clock } = this.#options;
    const wanted = listener.settings(controller);
    const withoutTls = wanted.tls?.policy === 'optional' && (plain || !link.canSecure);
    const settings = withoutTls ? { ...wanted, tls: undefined } : wanted;
    let wasUp = false;
    const session = new Session(
      link,
      { role: 'pcc', settings, clock, serial: this.#serial++ },
      {
        up: (info) => {
          wasUp = true;
          if (withoutTls) listener.notice?.(UNPROTECTED);
          listener.up(controller, info);
        },
        message: (message) => listener.message(message as ControllerMessage),
        errorSent: (error) => listener.errorSent?.(error),
        notice: (text) => listener.notice?.(text),
        active: () => this.#checkDrained(listener),
        down: (reason, tlsDeclined) => {
          this.#session = undefined;
          this.#wasCongested = false;
          this.#pending = clock.after(0, () => {
            if (tlsDeclined) this.#retry(listener, controller, reason, this.#delay(0), true);
            else if (wasUp) this.#lost(listener, controller, reason);
            else this.#failed(listener, controller, reason);
          });
        },
      },
    );
    this.#session = session;
    link.listen(session);
    session.start();
  }

  #checkDrained(listener: ClientListener): void {
    if (!this.#wasCongested || this.congested) return;
    this.#wasCongested = false;
    listener.drained?.();
  }

  /** The next controller comes first: the one that was lost may be frozen, taking connections and answering none. */
  #lost(listener: ClientListener, controller: Endpoint, reason: string): void {
    this.#failures = 0;
    this.#turn++;
    this.#retry(listener, controller, reason, this.#delay(0));
  }

  #failed(listener: ClientListener, controller: Endpoint, reason: string): void {
    const rounds = ++this.#failures / this.#options.controllers.length;
    this.#turn++;
    this.#retry(listener, controller, reason, Number.isInteger(rounds) ? this.#delay(rounds - 1) : 0);
  }

  #delay(failedRounds: number): number {
    return backoffDelay(this.#options.backoff ?? DEFAULT_BACKOFF, failedRounds, this.#options.random);
  }

  #retry(listener: ClientListener, controller: Endpoint, reason: string, delay: number, plain = false): void {
    this.#pending = this.#options.clock.after(delay, () => this.#dial(listener, plain));
    listener.down(controller, reason);
  }
}
