import type { Clock } from '../clock.js';
import type { Link, LinkListener } from '../link.js';

/** What one peer may have read before the next has its turn: about a hundred reports. */
const TURN_BYTES = 16 * 1024;

/** Work that the engine has not confirmed yet. Enough to keep it busy, and little enough to clear in milliseconds. */
const WINDOW_BYTES = 512 * 1024;

/** One peer's input, waiting for its turn. */
export class Lane implements LinkListener {
  readonly #turnstile: Turnstile;
  readonly #link: Link;
  readonly #reader: LinkListener;
  readonly #chunks: Uint8Array[] = [];
  #cause: string | undefined;

  constructor(turnstile: Turnstile, link: Link, reader: LinkListener) {
    this.#turnstile = turnstile;
    this.#link = link;
    this.#reader = reader;
  }

  /** The peer has spoken, and it is we who have not listened. */
  get waiting(): boolean {
    return this.#chunks.length > 0;
  }

  data(bytes: Uint8Array): void {
    this.#chunks.push(bytes);
    if (this.#chunks.length > 1) return;
    if (bytes.length <= TURN_BYTES && this.#turnstile.isClear) return this.#read();
    this.#link.pause();
    this.#turnstile.enqueue(this);
  }

  drained(): void {
    this.#reader.drained();
  }

  closed(cause: string): void {
    if (this.waiting) this.#cause = cause;
    else this.#reader.closed(cause);
  }

  /** The session is over. */
  discard(): void {
    this.#chunks.length = 0;
  }

  takeTurn(): void {
    this.#read();
    if (this.waiting) this.#turnstile.enqueue(this);
    else if (this.#cause === undefined) this.#link.resume();
    else this.#reader.closed(this.#cause);
  }

  #read(): void {
    const chunk = this.#chunks.shift();
    if (!chunk) return;
    if (chunk.length > TURN_BYTES) this.#chunks.unshift(chunk.subarray(TURN_BYTES));
    this.#turnstile.charge(Math.min(chunk.length, TURN_BYTES));
    this.#reader.data(chunk.subarray(0, TURN_BYTES));
  }
}

/** Lets peers' input through in turns, and none while the engine is behind, so that TCP slows the routers. */
export class Turnstile {
  readonly #clock: Clock;
  readonly #charged: (bytes: number) => void;
  /** In the order of their turns. */
  readonly #queue = new Set<Lane>();
  #outstanding = 0;
  #scheduled = false;

  constructor(clock: Clock, charged: (bytes: number) => void) {
    this.#clock = clock;
    this.#charged = charged;
  }

  get isClear(): boolean {
    return this.#queue.size === 0 && this.#outstanding < WINDOW_BYTES;
  }

  get waiting(): number {
    return this.#queue.size;
  }

  enqueue(lane: Lane): void {
    this.#queue.add(lane);
    this.#schedule();
  }

  charge(bytes: number): void {
    this.#outstanding += bytes;
    this.#charged(bytes);
  }

  /** The engine has handled what these bytes gave rise to. */
  refund(bytes: number): void {
    this.#outstanding -= bytes;
    this.#schedule();
  }

  #schedule(): void {
    if (this.#scheduled || this.#queue.size === 0 || this.#outstanding >= WINDOW_BYTES) return;
    this.#scheduled = true;
    this.#clock.after(0, () => this.#serve());
  }

  /** A quarter of the window at a time, so that the engine works on one part while the next is read. */
  #serve(): void {
    const limit = Math.min(WINDOW_BYTES, this.#outstanding + WINDOW_BYTES / 4);
    for (const lane of this.#queue) {
      if (this.#outstanding >= limit) break;
      this.#queue.delete(lane);
      lane.takeTurn();
    }
    this.#scheduled = false;
    this.#schedule();
  }
}
