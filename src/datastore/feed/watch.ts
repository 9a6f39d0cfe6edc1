import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Path } from '../../yang/path.js';
import type { Schema, SchemaNode } from '../../yang/schema.js';
import { Pacer } from '../read/paced.js';
import { matchesKey } from '../read/pattern.js';
import { indexOfChild, type Shape } from '../read/shape.js';
import type { Source } from '../read/source.js';
import { BatchBuilder, bytesOf, inBatches } from './batch.js';
import type { Batch } from './events.js';
import { Marks } from './marks.js';
import { Shadow } from './shadow.js';

export interface Listener {
  deliver(batch: Batch, bytes: number): void;
  fail(error: Error): void;
  /** Has a good deal waiting already. */
  readonly behind: boolean;
}

/** A burst waits this long per batch for its fastest subscriber, so that a healthy one is not swamped. */
const MAX_WAIT_MS = 100;
const WAIT_STEP_MS = 2;

/** Finds the changes of one shape once, for all who subscribe to it. */
export class Watch {
  /** List entries remembered. */
  size = 0;
  private readonly shadow: Shadow;
  private readonly listeners = new Set<Listener>();
  private readonly joining = new Map<Listener, () => void>();
  private marks = new Marks();
  private readonly builder = new BatchBuilder();
  private running = false;

  constructor(
    private readonly shape: Shape<Schema>,
    private readonly source: () => Source,
    /** May throw, to refuse one more entry. */
    count: (change: number) => void,
  ) {
    this.shadow = new Shadow(shape, (change) => {
      if (this.unused) return;
      count(change);
      this.size += change;
    });
    this.marks.add([]);
  }

  get unused(): boolean {
    return this.listeners.size + this.joining.size === 0;
  }

  /** Resolves once `replay` covers every change so far. The listener gets each later one. */
  join(listener: Listener): Promise<void> {
    return new Promise((resolve) => {
      this.joining.set(listener, resolve);
      this.start();
    });
  }

  leave(listener: Listener): void {
    this.joining.get(listener)?.();
    this.joining.delete(listener);
    this.listeners.delete(listener);
  }

  replay(): AsyncGenerator<Batch> {
    const builder = new BatchBuilder();
    return inBatches(this.shadow.replay(builder), builder);
  }

  covers(path: Path): boolean {
    return touches(this.shape, path);
  }

  mark(path: Path): void {
    if (!this.covers(path)) return;
    this.marks.add(path);
    this.start();
  }

  private start(): void {
    if (this.running) return;
    this.running = true;
    this.run().catch((error: Error) => {
      for (const listener of [...this.listeners, ...this.joining.keys()]) listener.fail(error);
    });
  }

  private async run(): Promise<void> {
    while (this.marks.paths.length + this.joining.size > 0 && !this.unused) {
      await nextTurn();
      const [marks, joining] = [this.marks.paths, [...this.joining]];
      this.marks = new Marks();
      await this.refresh(marks);
      for (const [listener, resolve] of joining) {
        if (this.joining.delete(listener)) this.listeners.add(listener);
        resolve();
      }
    }
    this.running = false;
  }

  private async refresh(marks: readonly Path[]): Promise<void> {
    const pacer = new Pacer();
    const out = this.listeners.size > 0 ? this.builder : undefined;
    for (const mark of marks) {
      const walk = this.shadow.refresh(this.source(), mark, out);
      let paused = false;
      for (let done = false; !done;) {
        done = !walk || (walk.next().done ?? false);
        if (!this.builder.full && !pacer.due) continue;
        this.flush();
        await this.rest(pacer);
        if (this.unused) return;
        paused = true;
      }
      // What a paused walk finds may be out of date. A delete that corrects it must come in a later batch.
      if (paused) this.flush();
    }
    this.flush();
  }

  private flush(): void {
    const batch = this.builder.take();
    if (!batch) return;
    let bytes = 0;
    for (const path of batch.deletes) bytes += bytesOf(path);
    for (const { path, value } of batch.updates) bytes += bytesOf(path, value);
    for (const listener of this.listeners) listener.deliver(batch, bytes);
  }

  private async rest(pacer: Pacer): Promise<void> {
    const allBehind = (): boolean => this.listeners.size > 0 && [...this.listeners].every(({ behind }) => behind);
    for (let waited = 0; waited < MAX_WAIT_MS && allBehind(); waited += WAIT_STEP_MS) await sleep(WAIT_STEP_MS);
    await pacer.rest();
  }
}

function touches(root: Shape<SchemaNode>, path: Path): boolean {
  let shape = root;
  for (const { member, key } of path) {
    const child = shape.children[indexOfChild(shape, member)];
    if (!child || (key !== undefined && child.step && !matchesKey(child.step, key))) return false;
    if (child.atomic) break;
    shape = child;
  }
  return true;
}
