import { SECOND } from '../../base/time.js';
import type { Batch, Medium } from '../medium.js';
import { append } from './append.js';
import { type Head, encodeBatch } from './layout.js';
import { type Snapshot, readSnapshot } from './read.js';
import { type Records, sizeOf } from './records.js';
import type { Term } from './term.js';

/** The log is rewritten when it is this much longer than twice the records. Sizes are in characters. */
const SLACK = 1024 * 1024;
/** How much more than its own size each batch takes along during a rewrite, so that the rewrite ends. */
const CARRIED = 64 * 1024;

/** Copies every record to the end of the log, a few with each batch. What came before `first` can then go. */
interface Rewrite {
  readonly first: number;
  readonly logSizeBefore: number;
  readonly remaining: Iterator<[string, string], undefined>;
}

/** Opens the store for writing during a term. Closing it does not end the term. */
export async function openEtcd(term: Term): Promise<Medium> {
  return new EtcdMedium(term, await readSnapshot(term.cluster, term.signal));
}

class EtcdMedium implements Medium {
  readonly name: string;
  readonly #records: Records;
  #head: Head;
  #headRevision: string;
  #rewrite?: Rewrite;
  #historyMark?: { readonly revision: string; readonly at: number };

  constructor(
    private readonly term: Term,
    { head, headRevision, records }: Snapshot,
  ) {
    this.name = term.cluster.name;
    this.#head = head;
    this.#headRevision = headRevision;
    this.#records = records;
  }

  get format(): number {
    return this.#head.format;
  }

  scan(prefix: string): ReturnType<Medium['scan']> {
    return this.#records.scan(prefix);
  }

  async write(writes: Batch, format: number): Promise<void> {
    const rewrite = this.#rewrite ?? this.#rewriteIfDue();
    // If this write fails, the records that it carried are not copied, and the rewrite must start again.
    this.#rewrite = undefined;
    const { batch, finished } = rewrite ? carry(rewrite, writes) : { batch: writes, finished: undefined };
    const head = { format, first: finished?.first ?? this.#head.first, last: this.#head.last + 1 };
    this.#headRevision = await append(this.term, this.#headRevision, head, await encodeBatch(batch));
    this.#head = head;
    this.#records.apply(batch);
    if (finished) this.#records.logSize -= finished.logSizeBefore;
    else this.#rewrite = rewrite;
    this.#compactHistory();
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  #rewriteIfDue(): Rewrite | undefined {
    const { logSize, liveSize, values } = this.#records;
    if (logSize <= 2 * liveSize + SLACK) return undefined;
    return { first: this.#head.last + 1, logSizeBefore: logSize, remaining: values.entries() };
  }

  /** etcd keeps deleted keys until it is told otherwise, and refuses all writes once they fill its quota. */
  #compactHistory(): void {
    const { cluster, signal } = this.term;
    const { historySeconds = Infinity } = cluster.options;
    const mark = this.#historyMark;
    if (mark && performance.now() - mark.at < historySeconds * SECOND) return;
    this.#historyMark = { revision: this.#headRevision, at: performance.now() };
    if (!mark) return;
    // A refusal means that someone else has compacted further, or keeps that right to themselves.
    const { revision } = mark;
    cluster.call((etcd, options) => etcd.kv.compact({ revision }, options), signal).catch(() => undefined);
  }
}

function carry(rewrite: Rewrite, writes: Batch): { batch: Batch; finished?: Rewrite } {
  const batch = new Map(writes);
  let room = CARRIED;
  for (const [key, value] of writes) room += sizeOf(key, value);
  while (room > 0) {
    const { done, value: record } = rewrite.remaining.next();
    if (done) return { batch, finished: rewrite };
    if (!batch.has(record[0])) batch.set(...record);
    room -= sizeOf(...record);
  }
  return { batch };
}
