export interface Timer {
  cancel(): void;
}

/** Time, passed in so that tests can run a whole network deterministically. */
export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
  /** Zero milliseconds means once the input at hand has been handled. */
  after(milliseconds: number, callback: () => void): Timer;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  after(milliseconds, callback) {
    if (milliseconds === 0) {
      const immediate = setImmediate(callback);
      return { cancel: () => clearImmediate(immediate) };
    }
    const timeout = setTimeout(callback, milliseconds);
    return { cancel: () => clearTimeout(timeout) };
  },
};
