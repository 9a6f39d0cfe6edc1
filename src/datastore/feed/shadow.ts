import { isDeepStrictEqual } from 'node:util';
import type { DataValue, EntryKey } from '../../yang/data.js';
import type { Path, Step } from '../../yang/path.js';
import type { Schema, SchemaNode } from '../../yang/schema.js';
import { indexOfChild, type Shape } from '../read/shape.js';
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

/** Yields after each list entry, where it may be paused. */
type Walk = Generator<void, void>;

const EVERYTHING: Path = [];

/** What subscribers were last told about one shape. It turns "something changed here" into the real changes. */
export class Shadow {
  private readonly root: Memory = [];

  constructor(
    private readonly shape: Shape<Schema>,
    /** Told of each list entry that is remembered (1) or forgotten (-1). */
    private readonly count: (change: number) => void,
  ) {}

  /** Brings the marked part up to date: at once if its size is bounded, and otherwise through the walk. */
  refresh(root: Source, mark: Path, out?: BatchBuilder): Walk | undefined {
    let shape: Shape<SchemaNode> = this.shape;
    let memory = this.root;
    let source = root;
    let depth = 0;
    // The levels that neither come nor go need no comparing. Passing them here halves the cost of a typical mark.
    for (const { member, key } of mark) {
      const index: number = indexOfChild(shape, member);
      const child: Shape | undefined = shape.children[index];
      if (!child || child.atomic || isListShape(child) === (key === undefined)) break;
      const slot =
        key === undefined ? (memory[index] as Memory | undefined) : (memory[index] as Entries | undefined)?.get(key);
      const inner: Source | undefined =
        slot && (isListShape(child) ? entryIn(child, source, key ?? '') : containerIn(child, source));
      if (!slot || !inner) break;
      shape = child;
      memory = slot;
      source = inner;
      depth++;
    }
    const visit = { source, path: mark.slice(0, depth), mark, out };
    return shape.branches.length > 0 ? this.compare(shape, memory, visit) : void compareFlat(shape, memory, visit);
  }

  /** Adds all that is remembered to the builder. */
  *replay(out: BatchBuilder, shape: Shape<SchemaNode> = this.shape, memory = this.root, path: Path = []): Walk {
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

  private *compare(shape: Shape<SchemaNode>, memory: Memory, visit: Visit): Walk {
    compareFlat(shape, memory, visit);
    const marked = visit.mark[visit.path.length];
    for (const index of shape.branches) {
      const child = shape.children[index];
      if (!child || (marked && marked.member !== child.node.member)) continue;
      if (isListShape(child)) {
        const entries = (memory[index] ??= new Map<EntryKey, Memory>()) as Entries;
        yield* this.compareList(child, entries, visit, marked?.key);
        if (entries.size === 0) memory[index] = undefined;
      } else {
        const inner = enterContainer(child, memory, index, visit);
        if (inner) yield* this.compare(child, ...inner);
      }
    }
  }

  private *compareList(shape: ListShape, entries: Entries, visit: Visit, only?: EntryKey): Walk {
    const { source } = visit;
    const found =
      only === undefined
        ? everyEntry(shape, entries, source)
        : [[only, source && entryIn(shape, source, only)] as const];
    for (const [key, entry] of found) {
      const old = entries.get(key);
      const memory = old ?? (entry && blank(shape));
      if (!memory) continue;
      if (!old) entries.set(key, memory);
      if (!entry) entries.delete(key);
      if (!old || !entry) this.count(entry ? 1 : -1);
      const inner = descend(shape, visit, { member: shape.node.member, key }, entry, !old);
      if (shape.branches.length > 0) yield* this.compare(shape, memory, inner);
      else compareFlat(shape, memory, inner);
      yield;
    }
  }
}

/** The entries that exist, and then those that are only remembered. */
function* everyEntry(shape: ListShape, entries: Entries, source?: Source): Generator<[EntryKey, Source | undefined]> {
  const gone = new Set(entries.keys());
  for (const entry of source ? entriesIn(shape, source) : []) {
    gone.delete(entry[0]);
    yield entry;
  }
  for (const key of gone) yield [key, undefined];
}

/** Compares the flat children. Their size is bounded, so there is no need to pause. */
function compareFlat(shape: Shape<SchemaNode>, memory: Memory, visit: Visit): void {
  const { source, path, mark, out } = visit;
  const marked = mark[path.length];
  let index = -1;
  for (const child of shape.children) {
    const { node } = child;
    const old = memory[++index];
    if (!child.flat || (marked && marked.member !== node.member)) continue;
    if (!child.atomic) {
      const inner = enterContainer(child, memory, index, visit);
      if (inner) compareFlat(child, ...inner);
      continue;
    }
    const value = source && child.matched ? valueIn(child, source) : undefined;
    if (value === old || (typeof value === 'object' && isDeepStrictEqual(value, old))) continue;
    // The backend may go on to change an array that it has lent us.
    const kept = (memory[index] = Array.isArray(value) ? value.slice() : value);
    const leaf = [...path, { member: node.member }];
    if (kept === undefined) out?.deletes.push(leaf);
    else out?.updates.push({ path: leaf, node, value: kept });
  }
}

/** What to compare within a container; undefined if it neither exists nor is remembered. */
function enterContainer(shape: Shape, parent: Memory, index: number, visit: Visit): [Memory, Visit] | undefined {
  const source = visit.source && containerIn(shape, visit.source);
  const old = parent[index] as Memory | undefined;
  const memory = old ?? (source && blank(shape));
  parent[index] = source && memory;
  return memory && [memory, descend(shape, visit, { member: shape.node.member }, source, !old)];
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
