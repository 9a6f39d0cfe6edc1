import type { Logger } from 'pino';
import { DataError, quoted } from '../../yang/error.js';
import type { Notes, RecordChange } from '../backend.js';
import { ServiceError } from '../service-error.js';
import type { Committer, Job } from './committer.js';
import { inverted, withChanges } from './records.js';
import type { CommitResult, Transaction } from './transaction.js';

interface Wait {
  readonly id: string;
  /** Milliseconds since 1970. */
  readonly deadline: number;
}

/** Stored as JSON, in the same batch as the unconfirmed changes. */
const WAIT_NOTE = 'unconfirmed-commit';
const UNDO_NOTE = 'unconfirmed-commit-undo';
const NO_NOTES: Notes = new Map([WAIT_NOTE, UNDO_NOTE].map((name) => [name, undefined]));

/** Well within the 24 days that a timer can hold. */
const MAX_TIMEOUT_MS = 7 * 24 * 60 * 60 * 1000;
const RETRY_MS = 5000;

/** Turns transactions into jobs, and rolls back one that is not confirmed in time, even after a restart. */
export class Writer {
  private wait?: Wait;
  private undo: readonly RecordChange[] = [];
  private timer?: NodeJS.Timeout;
  private stopped = false;

  constructor(
    private readonly committer: Committer,
    private readonly log: Logger,
  ) {}

  /** The id of the commit that awaits confirmation, if one does. */
  get awaited(): string | undefined {
    return this.wait?.id;
  }

  async resume(notes: Notes): Promise<void> {
    const text = notes.get(WAIT_NOTE);
    if (text === undefined) return;
    const wait = (this.wait = JSON.parse(text) as Wait);
    this.undo = JSON.parse(notes.get(UNDO_NOTE) ?? '[]') as RecordChange[];
    if (wait.deadline <= Date.now()) await this.expire(wait);
    else this.expect(wait);
  }

  write({ edits, validateOnly, precondition, confirm }: Transaction): Promise<CommitResult> {
    const edit: Job['edit'] = (before) => {
      if (this.wait && !validateOnly) {
        const until = new Date(this.wait.deadline).toISOString();
        const message = `a commit awaits confirmation until ${until}; confirm or cancel it first`;
        throw new ServiceError('failed-precondition', message);
      }
      precondition?.(before);
      return before.edited(edits);
    };
    if (!confirm || validateOnly) return this.committer.submit({ edit, validateOnly });
    const wait = waitOf(confirm.id, confirm.timeoutMs);
    return this.committer.submit({
      edit,
      notes: (changes) => new Map([[UNDO_NOTE, JSON.stringify(inverted(changes))], noteOf(wait)]),
      committed: (changes) => {
        this.undo = inverted(changes);
        this.expect(wait);
      },
    });
  }

  async settle(id: string, verdict: 'confirm' | 'cancel' | { timeoutMs: number }): Promise<void> {
    const wait = typeof verdict === 'object' ? waitOf(id, verdict.timeoutMs) : undefined;
    await this.finish(verdict === 'cancel', wait, () => {
      if (!this.wait) throw new ServiceError('failed-precondition', 'no commit awaits confirmation');
      if (this.wait.id !== id) throw new DataError('invalid-value', `the waiting commit's id is not ${quoted(id)}`);
    });
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  private finish(rollBack: boolean, next: Wait | undefined, guard: () => void): Promise<CommitResult> {
    return this.committer.submit({
      edit: ({ schema, root }) => {
        guard();
        return rollBack ? withChanges(schema, root, this.undo) : root;
      },
      restores: true,
      notes: () => (next ? new Map([noteOf(next)]) : NO_NOTES),
      committed: () => this.expect(next),
    });
  }

  private expect(wait: Wait | undefined, delay = (wait?.deadline ?? 0) - Date.now()): void {
    clearTimeout(this.timer);
    this.wait = wait;
    if (!wait) this.undo = [];
    else if (!this.stopped) this.timer = setTimeout(() => void this.expire(wait), delay).unref();
  }

  private async expire(wait: Wait): Promise<void> {
    try {
      const { changes } = await this.finish(true, undefined, () => {
        if (this.wait !== wait) throw new Error('settled just in time');
      });
      this.log.warn({ id: wait.id, changes: changes.length }, 'rolled back a commit that was not confirmed');
    } catch (error) {
      if (this.wait !== wait || this.stopped) return;
      this.log.error({ err: error, id: wait.id }, 'cannot roll back an unconfirmed commit; will try again');
      this.expect(wait, RETRY_MS);
    }
  }
}

const noteOf = (wait: Wait): [string, string] => [WAIT_NOTE, JSON.stringify(wait)];

function waitOf(id: string, timeoutMs: number): Wait {
  if (id === '') throw new DataError('invalid-value', 'a commit that is to be confirmed needs an id');
  if (!(timeoutMs > 0 && timeoutMs <= MAX_TIMEOUT_MS)) {
    throw new DataError('invalid-value', 'the time to confirm a commit must be above zero and at most 7 days');
  }
  return { id, deadline: Date.now() + timeoutMs };
}
