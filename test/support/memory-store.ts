import { StoreError } from '../../src/store/error.js';

const byKey = ([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b));

/** A `Store` in memory. Commits made within `delay` milliseconds of the first share one flush. */
export class MemoryStore {
  /** While true, a flush fails as on a full disk. */
  full = false;
  #clock;
  #delay;
  #waiting = [];
  #crashed = false;

  constructor(clock, { delay = 1, records = new Map() } = {}) {
    this.#clock = clock;
    this.#delay = delay;
    /** What is durable. */
    this.records = records;
  }

  async *scan(prefix) {
    yield* [...this.records].filter(([key]) => key.startsWith(prefix)).sort(byKey);
  }

  commit(writes) {
    return new Promise((resolve, reject) => {
      if (this.#waiting.push({ writes, resolve, reject }) === 1) this.#clock.after(this.#delay, () => this.#flush());
    });
  }

  async close() {
    this.#flush();
  }

  /**
   * Ends this store as SIGKILL would: no commit settles any more. Returns the store that the next process opens,
   * where the first `flushed` waiting commits reached the disk unacknowledged, and the rest are lost.
   */
  crash(flushed = 0) {
    this.#crashed = true;
    for (const { writes } of this.#waiting.slice(0, flushed)) this.#apply(writes);
    return new MemoryStore(this.#clock, { delay: this.#delay, records: new Map(this.records) });
  }

  #flush() {
    if (this.#crashed) return;
    for (const { writes, resolve, reject } of this.#waiting.splice(0)) {
      if (this.full) reject(new StoreError('full', 'the disk is full'));
      else resolve(this.#apply(writes));
    }
  }

  #apply(writes) {
    for (const { key, value } of writes) {
      if (value === undefined) this.records.delete(key);
      else this.records.set(key, value);
    }
  }
}
