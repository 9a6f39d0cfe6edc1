const START = Date.UTC(2030, 0, 1);
const BUSIEST_INSTANT = 100_000;
const promisesSettled = () => new Promise((resolve) => setImmediate(resolve));

/** A clock that moves only when told to. Timers fire in order, and promises settle between instants. */
export class VirtualClock {
  #now = START;
  /** Latest first. */
  #timers = [];

  now() {
    return this.#now;
  }

  after(milliseconds, callback) {
    const timer = { at: this.#now + milliseconds, callback };
    let [low, high] = [0, this.#timers.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#timers[middle].at > timer.at) low = middle + 1;
      else high = middle;
    }
    this.#timers.splice(low, 0, timer);
    return { cancel: () => void (timer.callback = undefined) };
  }

  async advance(milliseconds) {
    const end = this.#now + milliseconds;
    await promisesSettled();
    for (let instant = 0; this.#timers.at(-1)?.at <= end;) {
      const { at, callback } = this.#timers.pop();
      instant = at === this.#now ? instant + 1 : 0;
      if (instant > BUSIEST_INSTANT) throw new Error('time stands still: timers keep setting each other off');
      this.#now = at;
      if (!callback) continue;
      callback();
      await promisesSettled();
    }
    this.#now = end;
  }
}
