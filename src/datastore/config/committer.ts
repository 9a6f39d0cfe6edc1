import { messageOf } from '../../base/message-of.js';
import { SECOND } from '../../base/time.js';
import type { DataObject } from '../../yang/data.js';
import { DataError } from '../../yang/error.js';
import type { Schema } from '../../yang/schema.js';
import { Validator } from '../../yang/validate/validator.js';
import type { Backend, ConfigRecord, Notes, RecordChange } from '../backend.js';
import { Pacer } from '../read/paced.js';
import { ServiceError } from '../service-error.js';
import { changesBetween, inverted, withChanges } from './records.js';
import type { CommitResult } from './transaction.js';
import { Version } from './version.js';

export interface Job {
  /** The root to commit. Throws to refuse, and may be called again on a newer version. */
  edit(before: Version): DataObject;
  readonly validateOnly?: boolean;
  /** Restores what the backend has accepted before, so the backend is not asked again. */
  readonly restores?: boolean;
  /** Stored with the changes. A job with notes is committed on its own. */
  notes?(changes: readonly RecordChange[]): Notes;
  /** Called before any later job is looked at. */
  committed?(changes: readonly RecordChange[]): void;
}

interface Waiting {
  readonly job: Job;
  alone: boolean;
  resolve(result: CommitResult): void;
  reject(error: unknown): void;
}

interface Prepared {
  readonly waiting: Waiting;
  readonly result: CommitResult & { readonly after: Version };
}

interface CommitterOptions {
  readonly maxQueued: number;
  readonly onCommit: (changes: readonly RecordChange[], seconds: number) => void;
}

/** Bounds how long preparing one group holds the thread. */
const MAX_GROUP = 128;

/** Runs transactions in order. Those that queue up during one flush to disk share the next. */
export class Committer {
  /** What readers see: it moves only once a commit is durable. */
  current: Version;
  private readonly validator: Validator;
  private readonly queue: Waiting[] = [];
  private running = false;
  private stopped?: Error;

  constructor(
    private readonly schema: Schema,
    private readonly backend: Backend,
    records: readonly ConfigRecord[],
    private readonly options: CommitterOptions,
  ) {
    const changes = records.map(({ path, data }) => ({ path, after: data }));
    this.current = new Version(schema, withChanges(schema, {}, changes));
    this.validator = new Validator(schema);
    this.validator.validate(changes, this.current.root)();
  }

  get queued(): number {
    return this.queue.length;
  }

  submit(job: Job): Promise<CommitResult> {
    return new Promise((resolve, reject) => {
      const { maxQueued } = this.options;
      if (this.stopped) throw this.stopped;
      if (this.queue.length >= maxQueued) {
        throw new ServiceError('resource-exhausted', `the limit of ${maxQueued} queued writes is reached; try again`);
      }
      this.queue.push({ job, alone: job.notes !== undefined, resolve, reject });
      if (!this.running) void this.drain();
    });
  }

  stop(error: Error): void {
    this.stopped = error;
    for (const waiting of this.queue.splice(0)) waiting.reject(error);
  }

  private async drain(): Promise<void> {
    this.running = true;
    const pacer = new Pacer();
    while (this.queue.length > 0) {
      const group = this.gather();
      await this.commit(group).catch((error: unknown) => group.forEach(({ waiting }) => waiting.reject(error)));
      if (pacer.due) await pacer.rest();
    }
    this.running = false;
  }

  /** Prepares each job on top of the last. A job is refused only for what is committed: else it ends the group. */
  private gather(): Prepared[] {
    const group: Prepared[] = [];
    let version = this.current;
    for (let waiting = this.queue[0]; waiting && group.length < MAX_GROUP; waiting = this.queue[0]) {
      if (waiting.alone && group.length > 0) break;
      try {
        const result = this.prepare(waiting.job, version);
        group.push({ waiting, result });
        if (!waiting.job.validateOnly) version = result.after;
      } catch (error) {
        if (group.length > 0) break;
        waiting.reject(error);
      }
      this.queue.shift();
      if (waiting.alone || group.length === 0) break;
    }
    return group;
  }

  private prepare(job: Job, before: Version): Prepared['result'] {
    const changes = changesBetween(this.schema, before.root, job.edit(before));
    const after = before.with(changes);
    if (changes.length > 0) {
      const accept = this.validator.validate(changes, after.root);
      if (!job.restores) this.backend.check(changes, after.root);
      if (!job.validateOnly) accept();
    }
    return { changes, before, after };
  }

  private async commit(group: readonly Prepared[]): Promise<void> {
    const writes = group.filter(({ waiting }) => !waiting.job.validateOnly);
    const last = writes.at(-1);
    if (last) {
      const { root } = last.result.after;
      const changes = writes.length > 1 ? changesBetween(this.schema, this.current.root, root) : last.result.changes;
      if (writes.length > 1 && !this.acceptedTogether(changes, root)) {
        this.retract(changes);
        this.queue.unshift(...group.map(({ waiting }) => ({ ...waiting, alone: true })));
        return;
      }
      await this.store(changes, last.waiting.job.notes?.(changes), last.result.after);
      last.waiting.job.committed?.(changes);
    }
    for (const { waiting, result } of group) waiting.resolve(result);
  }

  /** The backend checked each job knowing nothing of the others, so it must see their sum too. */
  private acceptedTogether(changes: readonly RecordChange[], root: DataObject): boolean {
    try {
      this.backend.check(changes, root);
      return true;
    } catch {
      return false;
    }
  }

  private async store(changes: readonly RecordChange[], notes: Notes | undefined, next: Version): Promise<void> {
    if (changes.length === 0 && !notes) return;
    const started = performance.now();
    try {
      await this.backend.commit(changes, notes);
    } catch (error) {
      this.retract(changes);
      if (error instanceof DataError || error instanceof ServiceError) throw error;
      throw new ServiceError('unavailable', `the write could not be stored: ${messageOf(error)}`);
    }
    this.current = next;
    this.options.onCommit(changes, (performance.now() - started) / SECOND);
  }

  /** Takes changes that will not be committed back out of the validator's indexes. */
  private retract(changes: readonly RecordChange[]): void {
    this.validator.validate(inverted(changes), this.current.root)();
  }
}
