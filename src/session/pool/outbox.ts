import type { Clock } from '../clock.js';
import type { Order } from './orders.js';

/** Gathers a turn's orders for one worker. Messages go end to end in one buffer, which is far cheaper to pass than many. */
export class Outbox {
  readonly #clock: Clock;
  readonly #deliver: (orders: readonly Order[]) => void;
  #orders: Order[] = [];
  #ids: number[] = [];
  #messages: Uint8Array[] = [];
  #scheduled = false;

  constructor(clock: Clock, deliver: (orders: readonly Order[]) => void) {
    this.#clock = clock;
    this.#deliver = deliver;
  }

  send(id: number, message: Uint8Array): void {
    this.#ids.push(id);
    this.#messages.push(message);
    this.#schedule();
  }

  order(order: Order): void {
    this.#seal();
    this.#orders.push(order);
    this.#schedule();
  }

  /** Forgets what was meant for a worker that has died. */
  clear(): void {
    this.#seal();
    this.#orders = [];
  }

  flush(): void {
    this.#seal();
    const orders = this.#orders;
    this.#orders = [];
    if (orders.length > 0) this.#deliver(orders);
  }

  #seal(): void {
    if (this.#ids.length === 0) return;
    this.#orders.push({ kind: 'send', ids: this.#ids, messages: Buffer.concat(this.#messages) });
    this.#ids = [];
    this.#messages = [];
  }

  #schedule(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    this.#clock.after(0, () => {
      this.#scheduled = false;
      this.flush();
    });
  }
}
