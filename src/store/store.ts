/** A put, or a delete when there is no value. */
export interface Write {
  readonly key: string;
  readonly value?: string;
}

/** Durable text records under text keys of up to 1,500 bytes. One process writes at a time. */
export interface Store {
  /** Every record whose key starts with the prefix, in key order. */
  scan(prefix: string): AsyncIterable<readonly [key: string, value: string]>;
  /**
   * Applies all of the writes or none, and resolves once they would survive a power cut. Commits take effect and
   * settle in the order of the calls; those made close together share one flush. A later write to a key wins.
   */
  commit(writes: readonly Write[]): Promise<void>;
  close(): Promise<void>;
}
