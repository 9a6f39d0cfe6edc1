import { isDeepStrictEqual } from 'node:util';
import type { DataValue, EntryKey } from '../../yang/data.js';
import type { Path, Step } from '../../yang/path.js';
import type { Schema, SchemaNode } from '../../yang/schema.js';
import type { Shape } from '../read/shape.js';
import { containerIn, entriesIn, entryIn, isListShape, valueIn, type ListShape, type Source } from '../read/source.js';
import type { BatchBuilder } from './batch.js';

/** The last values in a root, container or list entry, in the order of its shape's children. An array is compact. */
type Memory = (DataValue | Memory | Entries | undefined)[];
type Entries = Map<EntryKey, Memory>;

/** One place being compared. Without a source it has gone; without `out` nobody is told. */
interface Visit {
  readonly source?: Source;
  readonly path: Path;
  /** Only what lies on or under this path is looked at. */
  readonly mark: Path;
  readonly out?: BatchBuilder;
}

const EVERYTHING: Path = [];

/** What subscribers were last told about one shape. It turns "something changed here" into the real changes. */
export class Shadow {
  private readonly root: Memory = [];

  constructor(
    private readonly shape: Shape<Schema>,
    /** Told of each list entry that is remembered (1) or forgotten (-1). */
    private readonly count: (change: number) => void,
  ) {}

  /** Brings the marked part up to date, and yields after each list entry. */
  refresh(source: Source, mark: Path, out?: BatchBuilder): Generator<void> {
    return this.compare(this.shape, this.root, { source, path: [], mark, out });
  }

  /** Adds all that is remembered to the builder, and yields after each list entry. */
  *replay(
    out: BatchBuilder,
    shape: Shape<SchemaNode> = this.shape,
    memory = this.root,
    path: Path = [],
  ): Generator<void> {
    for (const [index, child] of shape.children.entries()) {
      const { node } = child;
      const { member } = node;
      const slot = memory[index];
      if (slot === undefined) continue;
      if (child.atomic) out.updates.push({ path: [...path, { member }], node, value: slot as DataValue });
      else if (!isListShape(child)) yield* this.replay(out, child, slot as Memory, [...path, { member }]);
      else {
        for (const [key, entry] of slot as Entries) {
          yield* this.replay(out, child, entry, [...path, { member, key }]);
          yield;
        }
      }
    }
  }

  private *compare(shape: Shape<SchemaNode>, memory: Memory, visit: Visit): Generator<void> {
    const { source, path, mark, out } = visit;
    const marked = mark[path.length];
    let index = -1;
    for (const child of shape.children) {
      const { node } = child;
      const { member } = node;
      const old = memory[++index];
      if (marked && marked.member !== member) continue;
      if (child.atomic) {
        const value = source && child.matched ? valueIn(child, source) : undefined;
        if (value === old || (typeof value === 'object' && isDeepStrictEqual(value, old))) continue;
        // The backend may go on to change an array that it has lent us.
        const kept = (memory[index] = Array.isArray(value) ? (value.slice() as DataValue) : value);
        if (kept === undefined) out?.deletes.push([...path, { member }]);
        else out?.updates.push({ path: [...path, { member }], node, value: kept });
      } else if (isListShape(child)) {
        const entries = (memory[index] = (old as Entries | undefined) ?? new Map<EntryKey, Memory>());
        yield* this.compareList(child, entries, visit, marked?.key);
        if (entries.size === 0) memory[index] = undefined;
      } else {
        const inner = source && containerIn(child, source);
        const kept = (old as Memory | undefined) ?? (inner && blank(child));
        memory[index] = inner && kept;
        if (kept) yield* this.compare(child, kept, descend(child, visit, { member }, inner, old === undefined));
      }
    }
  }

  private *compareList(shape: ListShape, entries: Entries, visit: Visit, only?: EntryKey): Generator<void> {
    const { source } = visit;
    if (only !== undefined)
      return yield* this.compareEntry(shape, entries, visit, only, source && entryIn(shape, source, only));
    const seen = entries.size > 0 ? new Set<EntryKey>() : undefined;
    for (const [key, entry] of source ? entriesIn(shape, source) : []) {
      seen?.add(key);
      yield* this.compareEntry(shape, entries, visit, key, entry);
    }
    if (!seen) return;
    for (const key of entries.keys())
      yield* seen.has(key) ? [undefined] : this.compareEntry(shape, entries, visit, key);
  }

  private *compareEntry(
    shape: ListShape,
    entries: Entries,
    visit: Visit,
    key: EntryKey,
    source?: Source,
  ): Generator<void> {
    const old = entries.get(key);
    const memory = old ?? (source && blank(shape));
    if (!memory) return;
    if (!old) entries.set(key, memory);
    if (!source) entries.delete(key);
    if (!old || !source) this.count(source ? 1 : -1);
    yield* this.compare(shape, memory, descend(shape, visit, { member: shape.node.member, key }, source, !old));
    yield;
  }
}

function blank(shape: Shape): Memory {
  return shape.children.map(() => undefined);
}

/** What comes or goes is compared whole, whatever the mark. One delete stands for all that was in it. */
function descend(
  { node, matched }: Shape,
  visit: Visit,
  step: Step,
  source: Source | undefined,
  isNew: boolean,
): Visit {
  const path = [...visit.path, step];
  const deleted = !source && matched && (node.kind !== 'container' || node.presence);
  if (deleted) visit.out?.deletes.push(path);
  return { source, path, mark: isNew || !source ? EVERYTHING : visit.mark, out: deleted ? undefined : visit.out };
}
