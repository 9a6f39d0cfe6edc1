import type { Bulletin, Order } from '../pool/orders.js';
import type { TlsCredentials } from '../settings.js';

export interface WorkerSettings {
  readonly credentials: TlsCredentials | undefined;
  /** How long the controller or a worker may give no sign of life before the other gives it up. */
  readonly stallSeconds: number;
}

/** A socket travels beside `adopt`. */
export type ToWorker =
  | { readonly kind: 'start'; readonly settings: WorkerSettings }
  | { readonly kind: 'adopt'; readonly id: number }
  | { readonly kind: 'orders'; readonly orders: readonly Order[] }
  | { readonly kind: 'pulse' }
  | { readonly kind: 'stop' };

export type FromWorker = { readonly kind: 'bulletin'; readonly bulletin: Bulletin } | { readonly kind: 'pulse' };

const PULSE_MS = 1000;

/** Notices that the other process has frozen. It counts its own ticks, not time, so its own stall blames nobody. */
export class Watchdog {
  readonly #interval: NodeJS.Timeout;
  #silentTicks = 0;

  constructor(stallSeconds: number, pulse: () => void, stalled: () => void) {
    this.#interval = setInterval(() => {
      if (++this.#silentTicks <= stallSeconds + 1) pulse();
      else if (this.#silentTicks === stallSeconds + 2) stalled();
    }, PULSE_MS).unref();
  }

  heard(): void {
    this.#silentTicks = 0;
  }

  stop(): void {
    clearInterval(this.#interval);
  }
}
