import { pathId, type Path } from '../../yang/path.js';
import { BatchBuilder, bytesOf } from './batch.js';
import type { Batch, SubscriptionEvent, Update } from './events.js';

/** The latest news of one path: an update, or else its deletion. */
interface Latest {
  readonly query: number;
  readonly time: number;
  readonly path: Path;
  readonly update?: Update;
  readonly duplicates: number;
  readonly bytes: number;
  /** How many deletes had come before it. */
  readonly era: number;
}

/** Beyond this many batches, or this share of its limit, a subscriber gets only the latest values. */
const MAX_BATCHES = 256;
const UNCOALESCED_SHARE = 1 / 4;
const BEHIND_SHARE = 1 / 16;

/** What waits for one subscriber: shared batches while it keeps up, and one value per path once it does not. */
export class Backlog {
  bytes = 0;
  /** Set while the subscriber reads its first snapshot, which older values must not follow. */
  coalesceAll = false;
  private readonly batches: { query: number; batch: Batch; bytes: number }[] = [];
  private readonly latest = new Map<string, Latest>();
  private era = 0;

  constructor(private readonly limit: number) {}

  get behind(): boolean {
    return this.bytes > this.limit * BEHIND_SHARE;
  }

  add(query: number, batch: Batch, bytes: number): void {
    const crowded = this.batches.length >= MAX_BATCHES || this.bytes + bytes > this.limit * UNCOALESCED_SHARE;
    this.batches.push({ query, batch, bytes });
    this.bytes += bytes;
    if (!crowded && !this.coalesceAll && this.latest.size === 0) return;
    for (const queued of this.batches.splice(0)) {
      this.bytes -= queued.bytes;
      for (const path of queued.batch.deletes) this.coalesce(queued.query, queued.batch.time, path);
      for (const update of queued.batch.updates) this.coalesce(queued.query, queued.batch.time, update.path, update);
    }
  }

  take(): SubscriptionEvent | undefined {
    const next = this.batches.shift();
    if (!next) return this.takeCoalesced();
    this.bytes -= next.bytes;
    return { kind: 'changes', query: next.query, batch: next.batch };
  }

  clear(): void {
    this.batches.length = this.bytes = 0;
    this.latest.clear();
  }

  private coalesce(query: number, time: number, path: Path, update?: Update): void {
    const id = query + pathId(path);
    const earlier = this.latest.get(id);
    if (!update) this.era++;
    // A value keeps its place in the line, unless a delete that came since might cover it.
    if (earlier?.era !== this.era) this.latest.delete(id);
    const bytes = bytesOf(path, update?.value) + id.length;
    const duplicates = earlier ? earlier.duplicates + 1 : 0;
    this.latest.set(id, { query, time, path, update, duplicates, bytes, era: this.era });
    this.bytes += bytes - (earlier?.bytes ?? 0);
  }

  private takeCoalesced(): SubscriptionEvent | undefined {
    const [first] = this.latest.values();
    if (!first) return undefined;
    const builder = new BatchBuilder();
    let newest = first.time;
    for (const [id, { query, time, path, update, duplicates, bytes }] of this.latest) {
      if (builder.full || query !== first.query || (!update && builder.updates.length > 0)) break;
      if (update) builder.updates.push(duplicates > 0 ? { ...update, duplicates } : update);
      else builder.deletes.push(path);
      newest = Math.max(newest, time);
      this.latest.delete(id);
      this.bytes -= bytes;
    }
    const batch = builder.take(newest);
    return batch && { kind: 'changes', query: first.query, batch };
  }
}
