import { MINUTE } from '../../base/time.js';

/** Counts events over a sliding minute, in memory that the limit bounds. */
export class RateLimit {
  readonly #perMinute: number;
  readonly #times: number[] = [];

  constructor(perMinute: number) {
    this.#perMinute = perMinute;
  }

  /** Counts one event. True if the last minute has now seen as many as the limit. */
  reached(now: number): boolean {
    this.#times.push(now);
    if (this.#times.length < this.#perMinute) return false;
    return now - (this.#times.shift() ?? now) < MINUTE;
  }
}
