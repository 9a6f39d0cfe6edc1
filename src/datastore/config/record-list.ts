import { KeyedList, type DataObject, type EntryKey } from '../../yang/data.js';

interface Chunk {
  readonly keys: EntryKey[];
  readonly entries: DataObject[];
}

/** Near the square root of the largest lists, since an edit copies one chunk and the array of chunks. */
const MAX_CHUNK = 256;

/** The first index in [0, length) whose key is not below `key`. */
function lowerBound(length: number, keyAt: (index: number) => EntryKey | undefined, key: EntryKey): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((keyAt(middle) ?? key) < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

function chunkIndex(chunks: readonly Chunk[], key: EntryKey): number {
  return lowerBound(chunks.length - 1, (index) => chunks[index]?.keys.at(-1), key);
}

function position({ keys }: Chunk, key: EntryKey): number {
  return lowerBound(keys.length, (index) => keys[index], key);
}

function find(chunks: readonly Chunk[], key: EntryKey): DataObject | undefined {
  const chunk = chunks[chunkIndex(chunks, key)];
  if (!chunk) return undefined;
  const at = position(chunk, key);
  return chunk.keys[at] === key ? chunk.entries[at] : undefined;
}

function* entriesOf(chunks: readonly Chunk[]): Generator<DataObject> {
  for (const chunk of chunks) yield* chunk.entries;
}

/**
 * An outermost configured list: immutable and sorted by key. Versions share all chunks but the edited ones, so a
 * reader keeps a snapshot for free, and comparing two versions visits only what differs.
 */
export class RecordList extends KeyedList {
  static readonly empty = new RecordList([]);

  private constructor(private readonly chunks: readonly Chunk[]) {
    super(
      (key) => find(chunks, key),
      () => entriesOf(chunks),
    );
  }

  get isEmpty(): boolean {
    return this.chunks.length === 0;
  }

  *keysAfter(after?: EntryKey): Generator<EntryKey> {
    for (const { keys } of this.chunks.slice(after === undefined ? 0 : chunkIndex(this.chunks, after))) {
      yield* keys.filter((key) => after === undefined || key > after);
    }
  }

  /** A version with these entries set, or deleted where undefined. */
  with(changes: Iterable<readonly [EntryKey, DataObject | undefined]>): RecordList {
    const chunks = [...this.chunks];
    const owned = new Set<Chunk>();
    const own = (chunk: Chunk): Chunk => (owned.add(chunk), chunk);
    for (const [key, entry] of changes) {
      const index = chunkIndex(chunks, key);
      const shared = chunks[index] ?? { keys: [], entries: [] };
      const chunk = owned.has(shared) ? shared : own({ keys: [...shared.keys], entries: [...shared.entries] });
      const at = position(chunk, key);
      const replaced = chunk.keys[at] === key ? 1 : 0;
      chunk.keys.splice(at, replaced, ...(entry ? [key] : []));
      chunk.entries.splice(at, replaced, ...(entry ? [entry] : []));
      chunks[index] = chunk;
      if (chunk.keys.length === 0) chunks.splice(index, 1);
      if (chunk.keys.length > MAX_CHUNK) {
        const half = MAX_CHUNK / 2;
        chunks.splice(index + 1, 0, own({ keys: chunk.keys.splice(half), entries: chunk.entries.splice(half) }));
      }
    }
    return new RecordList(chunks);
  }

  /** The entries that are not the same object in both versions. */
  *differences(next: RecordList): Generator<{ key: EntryKey; before?: DataObject; after?: DataObject }> {
    const [old, current] = unshared(this.chunks, next.chunks);
    const gone = new Map(old.flatMap(({ keys, entries }) => keys.map((key, index) => [key, entries[index]] as const)));
    for (const { keys, entries } of current) {
      for (const [index, key] of keys.entries()) {
        const [before, after] = [gone.get(key), entries[index]];
        gone.delete(key);
        if (before !== after) yield before ? { key, before, after } : { key, after };
      }
    }
    for (const [key, before] of gone) yield { key, before };
  }
}

/** Walks both sorted sequences together, skipping the chunks they share. */
function unshared(left: readonly Chunk[], right: readonly Chunk[]): [Chunk[], Chunk[]] {
  const [onlyLeft, onlyRight]: [Chunk[], Chunk[]] = [[], []];
  let [l, r] = [0, 0];
  while (l < left.length || r < right.length) {
    const a = left[l];
    const b = right[r];
    if (a === b) {
      l++;
      r++;
    } else if (a && (!b || (a.keys[0] ?? '') <= (b.keys[0] ?? ''))) {
      onlyLeft.push(a);
      l++;
    } else if (b) {
      onlyRight.push(b);
      r++;
    }
  }
  return [onlyLeft, onlyRight];
}
