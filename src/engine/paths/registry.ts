import { createHash } from 'node:crypto';
import { Multimap } from '../../base/multimap.js';
import { StoreError } from '../../store/error.js';
import type { Store } from '../../store/store.js';
import { Failure } from '../setbacks.js';
import type { Holdings } from './holdings.js';
import { Path, type Layout } from './path.js';
import type { Intent, Technology } from './technology.js';

const PREFIX = 'path/';

interface PathRecord {
  readonly kind: string;
  readonly name: string;
  readonly delegatedBy?: string;
  readonly layouts: readonly Layout[];
}

/** The paths of one technology. */
export interface Shelf<I extends Intent = Intent, Detail = unknown> {
  readonly configured: Map<string, Path<I, Detail>>;
  /** LSPs that are configured on routers, by `delegatedKey`. */
  readonly delegated: Map<string, Path<I, Detail>>;
}

export function delegatedKey(node: string, name: string): string {
  return `${node}\0${name}`;
}

/** Every path, and its layouts on disk. */
export class Registry {
  readonly delegatedBy = new Multimap<string, Path>();
  readonly #shelves: ReadonlyMap<Technology, Shelf>;
  readonly #store: Store;
  readonly #holdings: Holdings;

  constructor(technologies: readonly Technology[], store: Store, holdings: Holdings) {
    this.#shelves = new Map(technologies.map((each) => [each, { configured: new Map(), delegated: new Map() }]));
    this.#store = store;
    this.#holdings = holdings;
  }

  shelf<I extends Intent, Detail>(technology: Technology<I, Detail>): Shelf<I, Detail> {
    return this.#shelves.get(technology) as Shelf<I, Detail>;
  }

  *all(): Iterable<Path> {
    for (const { configured, delegated } of this.#shelves.values()) {
      yield* configured.values();
      yield* delegated.values();
    }
  }

  find<I extends Intent, D>(technology: Technology<I, D>, name: string, delegatedBy?: string): Path<I, D> | undefined {
    const [map, key] = this.#place(technology, name, delegatedBy);
    return map.get(key);
  }

  obtain<I extends Intent, D>(technology: Technology<I, D>, name: string, delegatedBy?: string): Path<I, D> {
    const [map, key] = this.#place(technology, name, delegatedBy);
    let path = map.get(key);
    if (!path) map.set(key, (path = new Path(technology, name, delegatedBy)));
    if (delegatedBy !== undefined) this.delegatedBy.add(delegatedBy, path);
    return path;
  }

  /** For a path with no intent and no layouts. */
  drop(path: Path): void {
    const [map, key] = this.#place(path.technology, path.name, path.delegatedBy);
    if (map.get(key) === path) map.delete(key);
    if (path.delegatedBy !== undefined) this.delegatedBy.delete(path.delegatedBy, path);
  }

  async load(): Promise<void> {
    const technologies = new Map(Array.from(this.#shelves.keys(), (technology) => [technology.kind, technology]));
    for await (const [, value] of this.#store.scan(PREFIX)) {
      const { kind, name, delegatedBy, layouts } = JSON.parse(value) as PathRecord;
      const technology = technologies.get(kind);
      if (!technology)
        throw new StoreError('newer-format', `the store holds a path of kind ${kind}, which this release lacks`);
      const path = this.obtain(technology, name, delegatedBy);
      path.layouts = layouts;
      this.#holdings.hold(path, layouts);
    }
  }

  /**
   * Replaces a path's layouts. What the new ones need is taken at once; what only the old ones needed is freed when the
   * disk agrees, so that no two stored paths ever hold the same thing.
   */
  async save(path: Path, layouts: readonly Layout[]): Promise<void> {
    const { technology, name, delegatedBy } = path;
    const record: PathRecord = { kind: technology.kind, name, delegatedBy, layouts };
    const added = layouts.filter(({ design }) => !path.layouts.some((old) => old.design === design));
    this.#holdings.hold(path, [...path.layouts, ...added]);
    try {
      await this.#store.commit([
        { key: storeKey(path), value: layouts.length > 0 ? JSON.stringify(record) : undefined },
      ]);
      path.layouts = layouts;
    } catch (error) {
      throw error instanceof StoreError ? new Failure(`the path cannot be stored: ${error.message}`) : error;
    } finally {
      this.#holdings.hold(path, path.layouts);
    }
  }

  #place<I extends Intent, D>(
    technology: Technology<I, D>,
    name: string,
    delegatedBy?: string,
  ): [Map<string, Path<I, D>>, string] {
    const { configured, delegated } = this.shelf(technology);
    return delegatedBy === undefined ? [configured, name] : [delegated, delegatedKey(delegatedBy, name)];
  }
}

/** A router's name for an LSP can be any bytes of any length, which a key cannot. */
function storeKey({ technology, name, delegatedBy }: Path): string {
  if (delegatedBy === undefined) return `${PREFIX}${technology.kind}/configured/${name}`;
  const digest = createHash('sha256')
    .update(JSON.stringify([delegatedBy, name]))
    .digest('base64url');
  return `${PREFIX}${technology.kind}/delegated/${digest}`;
}
