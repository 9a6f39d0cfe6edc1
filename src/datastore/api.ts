import type { DataObject, EntryKey } from '../yang/data.js';
import type { Path } from '../yang/path.js';
import type { Schema } from '../yang/schema.js';
import type { Principal } from './access/principal.js';
import type { Backend } from './backend.js';
import type { CommitResult, Snapshot, Transaction } from './config/transaction.js';
import type { Batch, Notification, Subscription, SubscriptionEvent } from './feed/events.js';
import type { Match, Query } from './read/query.js';

export interface DatastoreLimits {
  readonly subscriptions: number;
  /** Bytes that may wait for one subscriber, after coalescing. */
  readonly subscriberBytes: number;
  /** Distinct queries that are subscribed to, in all. */
  readonly watchedPaths: number;
  /** List entries whose last values are remembered for subscribers, in all. */
  readonly watchedEntries: number;
  readonly queuedWrites: number;
}

export const DEFAULT_LIMITS: DatastoreLimits = {
  subscriptions: 1000,
  subscriberBytes: 32 * 1024 * 1024,
  watchedPaths: 50_000,
  watchedEntries: 2_000_000,
  queuedWrites: 10_000,
};

/** For metrics. The last two only ever grow. */
export interface DatastoreCounters {
  readonly subscribers: number;
  readonly queuedWrites: number;
  readonly refusedWrites: number;
  readonly droppedSubscribers: number;
}

/**
 * What every northbound protocol is an adapter to. Methods throw a `DataError` for a fault in the data, and a
 * `ServiceError` otherwise: `unavailable` while there is no backend, `permission-denied` for a read-only role.
 */
export interface Datastore {
  readonly schema: Schema;

  /**
   * What the query matches, found and rendered as it is consumed. Configuration comes from one snapshot, taken now.
   * Pass a long read through `paced`, so that other clients get their turns.
   */
  read(principal: Principal, query: Query): Iterable<Match>;
  /** The same, leaf by leaf in small batches, and already paced. */
  readLeaves(principal: Principal, query: Query): AsyncIterable<Batch>;
  /** The keys of an outermost configured list that sort after `after`, in order; for reading it in pages. */
  keys(principal: Principal, list: Path, after?: EntryKey): Iterable<EntryKey>;
  /** The committed configuration. */
  snapshot(principal: Principal): Snapshot;

  /** Resolves once the transaction is valid and durable. A refused one changes nothing. */
  write(principal: Principal, transaction: Transaction): Promise<CommitResult>;
  /**
   * Audits a write that the adapter could not turn into a transaction. Throws `error`, or `permission-denied` if the
   * principal may not write anyway.
   */
  refuse(principal: Principal, request: string, error: unknown): Promise<never>;
  /**
   * Merges a whole data document, as `parseJson` or a YAML parser returns it. If that would change anything while a
   * commit awaits confirmation, the commit is rolled back first.
   */
  load(document: unknown): Promise<CommitResult>;
  /** Ends or extends the wait of a transaction with `confirm`. A wrong id is a `DataError`. */
  settle(principal: Principal, id: string, verdict: 'confirm' | 'cancel' | { timeoutMs: number }): Promise<void>;

  /** The current values (unless `updatesOnly`), one `sync`, and then every change. */
  subscribe(
    principal: Principal,
    queries: readonly Query[],
    options?: { readonly updatesOnly?: boolean },
  ): Subscription<SubscriptionEvent>;
  notifications(principal: Principal): Subscription<Notification>;
  /** Counts a stream that the adapter feeds itself (sampling, polling) against the limit, until it is released. */
  reserveSubscription(): () => void;

  /** Validates input and runs the RPC, named `name` or `module:name`. Pass a decoder to have its failure audited. */
  invoke(principal: Principal, name: string, input: DataObject | (() => DataObject)): Promise<DataObject | undefined>;

  /** Opens the backend, runs `prepare`, which may `load`, and only then starts to serve. */
  attach(backend: Backend, prepare?: () => Promise<void>): Promise<void>;
  /** Drops the backend, if any, and ends all subscriptions. `reason` is what clients are told, such as who leads. */
  detach(reason: string): void;
  /** Why requests are refused; undefined while serving. */
  readonly unavailable: string | undefined;
  /** Calls the listener whenever `unavailable` changes, until the returned function is called. */
  onAvailability(listener: () => void): () => void;
  /** Tells the listener how long each commit took. */
  onCommit(listener: (seconds: number) => void): void;
  counters(): DatastoreCounters;
}
