import type { DataValue } from '../../yang/data.js';
import type { Path } from '../../yang/path.js';
import { Pacer } from '../read/paced.js';
import type { Batch, Update } from './events.js';

/** With the longest names and keys, this still makes a message well under gRPC's usual 4 MiB. */
const MAX_CHANGES = 500;
/** What a queued change, and each step of its path, take in memory besides their text. */
const CHANGE_BYTES = 48;
const STEP_BYTES = 8;

export function bytesOf(path: Path, value?: DataValue): number {
  let bytes = CHANGE_BYTES;
  for (const { key } of path) bytes += STEP_BYTES + (key?.length ?? 0);
  if (typeof value === 'string') return bytes + value.length;
  return typeof value === 'object' ? bytes + JSON.stringify(value).length : bytes;
}

export class BatchBuilder {
  deletes: Path[] = [];
  updates: Update[] = [];

  get full(): boolean {
    return this.deletes.length + this.updates.length >= MAX_CHANGES;
  }

  /** What was gathered, if anything. */
  take(time = Date.now()): Batch | undefined {
    const { deletes, updates } = this;
    if (deletes.length + updates.length === 0) return undefined;
    [this.deletes, this.updates] = [[], []];
    return { time, deletes, updates };
  }
}

/** Runs a walk that fills the builder and yields wherever it may pause. */
export async function* inBatches(walk: Iterator<void>, builder: BatchBuilder): AsyncGenerator<Batch> {
  const pacer = new Pacer();
  for (let done = false; !done;) {
    done = walk.next().done ?? false;
    const batch = done || builder.full ? builder.take() : undefined;
    if (batch) yield batch;
    if (pacer.due) await pacer.rest();
  }
}
