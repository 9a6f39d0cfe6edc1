import type { Batch } from '../medium.js';

/** What a batch costs etcd and a starting leader besides its text, in characters. */
const BATCH_OVERHEAD = 1024;

/** The records that the log adds up to, and how much longer than them the log has become. */
export class Records {
  readonly values = new Map<string, string>();
  liveSize = 0;
  logSize = 0;

  apply(batch: Batch): void {
    this.logSize += BATCH_OVERHEAD;
    for (const [key, value] of batch) {
      const before = this.values.get(key);
      if (before !== undefined) this.liveSize -= sizeOf(key, before);
      this.logSize += sizeOf(key, value);
      if (value === undefined) {
        this.values.delete(key);
      } else {
        this.values.set(key, value);
        this.liveSize += sizeOf(key, value);
      }
    }
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- The records are in memory.
  async *scan(prefix: string): AsyncIterable<readonly [string, string]> {
    // In the order of UTF-8 bytes, as in LMDB. JavaScript's own order differs beyond U+FFFF.
    const found = [...this.values]
      .filter(([key]) => key.startsWith(prefix))
      .map((record) => ({ record, order: Buffer.from(record[0]).toString('latin1') }));
    for (const { record } of found.sort((a, b) => (a.order < b.order ? -1 : 1))) yield record;
  }
}

export function sizeOf(key: string, value = ''): number {
  return key.length + value.length;
}
