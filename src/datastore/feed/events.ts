import type { DataObject, DataValue } from '../../yang/data.js';
import type { Path } from '../../yang/path.js';
import type { ContainerNode, DataNode } from '../../yang/schema.js';

/** The value of a leaf, of a whole leaf-list, or (as an array) of a keyless list, whose entries have no paths. */
export interface Update {
  readonly path: Path;
  readonly node: DataNode;
  readonly value: DataValue;
  /** How many earlier values a slow subscriber was spared. */
  readonly duplicates?: number;
}

/**
 * Deletes apply before updates. A batch holds some hundreds of changes. Subscribers who keep up with the same query
 * get the same object, so an adapter can keep its encoding in a `WeakMap`.
 */
export interface Batch {
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly deletes: readonly Path[];
  readonly updates: readonly Update[];
}

export type SubscriptionEvent =
  /** `query` is an index into the subscription's queries. */
  { readonly kind: 'changes'; readonly query: number; readonly batch: Batch } | { readonly kind: 'sync' };

export interface Notification {
  readonly node: ContainerNode;
  readonly content: DataObject;
  readonly time: number;
}

/**
 * Take events only as fast as the client does: what waits is coalesced. Iteration throws a `ServiceError` if the
 * subscriber falls too far behind or the backend goes, and ends after `close`.
 */
export interface Subscription<Event> extends AsyncIterable<Event> {
  close(): void;
}
