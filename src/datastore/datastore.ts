import type { Logger } from 'pino';
import type { DataObject, EntryKey } from '../yang/data.js';
import { decodeMembers } from '../yang/json/decode.js';
import { resolveOperation } from '../yang/names.js';
import type { Path } from '../yang/path.js';
import type { Schema } from '../yang/schema.js';
import { validateInput } from '../yang/validate/validator.js';
import { audited, clipped, describeEdits, requireWriter } from './access/audit.js';
import { SYSTEM, type Principal } from './access/principal.js';
import { DEFAULT_LIMITS, type Datastore, type DatastoreCounters, type DatastoreLimits } from './api.js';
import type { Backend } from './backend.js';
import { Committer } from './config/committer.js';
import { RecordList } from './config/record-list.js';
import { checkStorable } from './config/records.js';
import type { CommitResult, Snapshot, Transaction } from './config/transaction.js';
import { Writer } from './config/writer.js';
import { BatchBuilder, inBatches } from './feed/batch.js';
import type { Batch, Notification, Subscription, SubscriptionEvent } from './feed/events.js';
import { Feed } from './feed/feed.js';
import { walkLeaves } from './feed/leaves.js';
import { stateRoot } from './library.js';
import { findMatches } from './read/matches.js';
import type { Match, Query } from './read/query.js';
import { shapeOf } from './read/shape.js';
import type { Source } from './read/source.js';
import { ServiceError } from './service-error.js';

interface DatastoreOptions {
  /** With `LIBRARY_MODULES` among its modules, the YANG library is served too. */
  readonly schema: Schema;
  readonly log: Logger;
  readonly limits?: Partial<DatastoreLimits>;
}

/** What exists only while there is a backend. */
interface Attachment {
  readonly backend: Backend;
  readonly committer: Committer;
  readonly writer: Writer;
  readonly state: DataObject;
}

/** RPCs that change nothing, which a read-only user may therefore run. */
const READING_OPERATIONS = new Set(['compute-path']);

/** It refuses requests as unavailable until `attach` has finished. */
export function createDatastore(options: DatastoreOptions): Datastore {
  return new Core(options.schema, options.log, { ...DEFAULT_LIMITS, ...options.limits });
}

class Core implements Datastore {
  unavailable: string | undefined = 'the controller is starting';
  private attachment?: Attachment;
  /** Tells an `attach` under way that it has been overtaken. */
  private generation = 0;
  private readonly feed: Feed;
  private readonly observers = new Set<() => void>();
  private readonly commitObservers: ((seconds: number) => void)[] = [];
  private refusedWrites = 0;

  constructor(
    readonly schema: Schema,
    private readonly log: Logger,
    private readonly limits: DatastoreLimits,
  ) {
    checkStorable(schema);
    this.feed = new Feed(schema, (query) => this.source(query), limits);
  }

  read(_: Principal, query: Query): Iterable<Match> {
    return findMatches(shapeOf(this.schema, query), this.source(query));
  }

  readLeaves(_: Principal, query: Query): AsyncIterable<Batch> {
    const [shape, source, builder] = [shapeOf(this.schema, query), this.source(query), new BatchBuilder()];
    return inBatches(shape ? walkLeaves(shape, source, [], builder) : [].values(), builder);
  }

  keys(_: Principal, path: Path, after?: EntryKey): Iterable<EntryKey> {
    const list = this.attached().committer.current.trail(path)[path.length - 1];
    return list instanceof RecordList ? list.keysAfter(after) : [];
  }

  snapshot(): Snapshot {
    return this.attached().committer.current;
  }

  async write(principal: Principal, transaction: Transaction): Promise<CommitResult> {
    const run = (): Promise<CommitResult> => this.attached(principal).writer.write(transaction);
    if (transaction.validateOnly) {
      requireWriter(principal);
      return run();
    }
    const what = { action: 'write', ...describeEdits(this.schema, transaction.edits) };
    try {
      return await audited(this.log, principal, what, run, ({ changes }) => ({ changedRecords: changes.length }));
    } catch (error) {
      this.refusedWrites++;
      throw error;
    }
  }

  refuse(principal: Principal, request: string, error: unknown): Promise<never> {
    this.refusedWrites++;
    const what = { action: 'write', request: clipped(request) };
    return audited<never>(this.log, principal, what, () => {
      throw error;
    });
  }

  async load(document: unknown): Promise<CommitResult> {
    const value = decodeMembers(this.schema, document, { forgiving: true });
    const edits = [{ operation: 'merge', path: [], value } as const];
    const { awaited } = this.attached(SYSTEM).writer;
    if (awaited !== undefined) {
      // Refusing the document, as other writes are, would keep a restarted controller down until the deadline.
      const trial = await this.write(SYSTEM, { edits, validateOnly: true }).catch(() => undefined);
      if (trial?.changes.length === 0) return trial;
      await this.settle(SYSTEM, awaited, 'cancel');
    }
    return this.write(SYSTEM, { edits });
  }

  settle(...[principal, id, verdict]: Parameters<Datastore['settle']>): Promise<void> {
    const action = `${typeof verdict === 'string' ? verdict : 'extend'}-commit`;
    return audited(this.log, principal, { action }, () => this.attached(principal).writer.settle(id, verdict));
  }

  subscribe(_: Principal, queries: readonly Query[], { updatesOnly = false } = {}): Subscription<SubscriptionEvent> {
    this.attached();
    return this.feed.subscribe(queries, updatesOnly);
  }

  notifications(): Subscription<Notification> {
    this.attached();
    return this.feed.notifications();
  }

  reserveSubscription(): () => void {
    this.attached();
    return this.feed.reserve();
  }

  async invoke(...[principal, name, given]: Parameters<Datastore['invoke']>): Promise<DataObject | undefined> {
    const operation = resolveOperation(this.schema, name);
    const audit = <Result>(what: object, run: () => Promise<Result>): Promise<Result> =>
      READING_OPERATIONS.has(operation.name)
        ? run()
        : audited(this.log, principal, { action: operation.member, ...what }, run);
    let input: DataObject;
    try {
      input = typeof given === 'function' ? given() : given;
    } catch (error) {
      return audit<never>({}, () => {
        throw error;
      });
    }
    return audit({ input: clipped(JSON.stringify(input)) }, () => {
      const { backend, committer } = this.attached();
      return backend.invoke(operation.member, validateInput(operation, input, committer.current.root));
    });
  }

  async attach(backend: Backend, prepare?: () => Promise<void>): Promise<void> {
    this.detach(this.unavailable ?? 'the controller is starting');
    const { schema, feed, generation } = this;
    const current = (): boolean => this.generation === generation;
    const { records, notes } = await backend.open({
      stateChanged: (path) => feed.stateChanged(path),
      isWatched: (path) => feed.isWatched(path),
      notify: (name, content) => {
        const node = schema.notifications.get(name);
        if (!node) this.log.error({ notification: name }, 'no YANG module describes this notification');
        else if (current()) feed.notify({ node, content, time: Date.now() });
      },
    });
    const committer = new Committer(schema, backend, records, {
      maxQueued: this.limits.queuedWrites,
      onCommit: (changes, seconds) => {
        for (const observer of this.commitObservers) observer(seconds);
        feed.configChanged(changes);
      },
    });
    const writer = new Writer(committer, this.log);
    if (current()) await writer.resume(notes);
    if (!current()) return writer.stop();
    this.attachment = { backend, committer, writer, state: stateRoot(schema, backend) };
    await prepare?.();
    if (current()) this.announce(undefined);
  }

  detach(reason: string): void {
    const error = new ServiceError('unavailable', reason);
    this.generation++;
    this.attachment?.writer.stop();
    this.attachment?.committer.stop(error);
    this.attachment = undefined;
    this.feed.closeAll(error);
    this.announce(reason);
  }

  onAvailability(listener: () => void): () => void {
    this.observers.add(listener);
    return () => this.observers.delete(listener);
  }

  onCommit(listener: (seconds: number) => void): void {
    this.commitObservers.push(listener);
  }

  counters(): DatastoreCounters {
    const { subscribers, dropped: droppedSubscribers } = this.feed;
    const queuedWrites = this.attachment?.committer.queued ?? 0;
    return { subscribers, droppedSubscribers, queuedWrites, refusedWrites: this.refusedWrites };
  }

  private announce(unavailable: string | undefined): void {
    if (this.unavailable === unavailable) return;
    this.unavailable = unavailable;
    for (const observer of this.observers) observer();
  }

  /** While it is being prepared, the datastore serves only the system. */
  private attached(principal?: Principal): Attachment {
    if (this.attachment && (this.unavailable === undefined || principal === SYSTEM)) return this.attachment;
    throw new ServiceError('unavailable', this.unavailable ?? '');
  }

  private source({ pattern, defaults, origin }: Query): Source {
    const { backend, committer, state } = this.attached();
    const { current } = committer;
    // Only configuration has defaults to fill in, and filling an entry costs more than reading one leaf of its state.
    const filled = defaults?.startsWith('report-all') && pattern.every(({ node }) => node.config);
    return {
      config: filled ? current.rootWithDefaults : current.root,
      state: origin === undefined ? state : stateRoot(this.schema, backend, origin),
    };
  }
}
