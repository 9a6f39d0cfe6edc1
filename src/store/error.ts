type StoreErrorCode =
  /** Another process has the store. */
  | 'in-use'
  | 'damaged'
  | 'newer-format'
  /** No space is left. Nothing was written, and a later commit may succeed. */
  | 'full'
  /** A key or value that no store can keep. Nothing was written. */
  | 'invalid'
  /** The disk or etcd refused, or the store is closed. Nothing was written. */
  | 'unavailable'
  /** This process no longer leads. The next leader has a commit that was under way either whole or not at all. */
  | 'deposed';

export class StoreError extends Error {
  constructor(
    readonly code: StoreErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function damaged(name: string, problem: string): StoreError {
  return new StoreError('damaged', `${name} is damaged: ${problem}. It was left as it is; restore a backup elsewhere`);
}
