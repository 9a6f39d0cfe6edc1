import type { Clock, Timer } from '../session/clock.js';

/** A clock whose timers all end with it, so that a stopped engine does nothing more and keeps no process alive. */
export class Lifetime implements Clock {
  readonly #clock: Clock;
  readonly #timers = new Set<Timer>();
  #ended = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  now(): number {
    return this.#clock.now();
  }

  after(milliseconds: number, callback: () => void): Timer {
    if (this.#ended) return { cancel: () => undefined };
    const timer = this.#clock.after(milliseconds, () => {
      this.#timers.delete(timer);
      callback();
    });
    this.#timers.add(timer);
    return { cancel: () => this.#timers.delete(timer) && timer.cancel() };
  }

  end(): void {
    this.#ended = true;
    for (const timer of this.#timers) timer.cancel();
    this.#timers.clear();
  }
}
