import type { Store } from './store.js';

/** The value of each key to put; undefined for one to delete. */
export type Batch = ReadonlyMap<string, string | undefined>;

export interface ReadableMedium extends Pick<Store, 'scan' | 'close'> {
  /** For messages: "the store in /var/lib/pcegate". */
  readonly name: string;
  /** The format of the records, which is never newer than this release knows. */
  readonly format: number;
}

/** Where a store's records lie: LMDB or etcd. `openStore` adds what both need. */
export interface Medium extends ReadableMedium {
  /** Makes the batch and the format durable, all or nothing. One call at a time. */
  write(batch: Batch, format: number): Promise<void>;
}
