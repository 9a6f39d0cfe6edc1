import type { EntryKey } from '../../yang/data.js';
import type { Path } from '../../yang/path.js';
import type { Schema } from '../../yang/schema.js';
import type { DatastoreLimits } from '../api.js';
import { exactKey } from '../read/pattern.js';
import type { Query } from '../read/query.js';
import { shapeId, shapeOf } from '../read/shape.js';
import type { Source } from '../read/source.js';
import { ServiceError } from '../service-error.js';
import type { Batch } from './events.js';
import { Watch, type Listener } from './watch.js';

interface Membership {
  /** All current values. Resolves once each later change will be delivered. */
  snapshot(): Promise<AsyncIterable<Batch>>;
  leave(): void;
}

const exhausted = (limit: string): Error =>
  new ServiceError('resource-exhausted', `subscriptions watch the limit of ${limit}`);

/** The watches in use: one per distinct query, found from a mark without visiting those of other entries. */
export class Watches {
  /** By the key that the pattern fixes in its outermost list, if it does, and then by shape. */
  private readonly byKey = new Map<EntryKey | undefined, Map<string, Watch>>();
  /** The answers of `covers`, until a watch comes or goes. */
  private readonly covered = new Map<Path, boolean>();
  private size = 0;
  private entries = 0;

  constructor(
    private readonly schema: Schema,
    private readonly source: (query: Query) => Source,
    private readonly limits: DatastoreLimits,
  ) {}

  get idle(): boolean {
    return this.byKey.size === 0;
  }

  /** Undefined if the query can match nothing. */
  join(query: Query, listener: Listener): Membership | undefined {
    const shape = shapeOf(this.schema, query);
    if (!shape) return undefined;
    const outermost = query.pattern.find(({ node }) => node.kind === 'list');
    const [key, id] = [outermost && exactKey(outermost), shapeId(shape)];
    const group = this.byKey.get(key) ?? new Map<string, Watch>();
    if (!group.has(id)) {
      const { watchedPaths } = this.limits;
      if (this.size >= watchedPaths) {
        const error = exhausted(`${watchedPaths} paths; use "*" for a key`);
        return { snapshot: () => Promise.reject(error), leave: () => undefined };
      }
      this.size++;
      this.covered.clear();
    }
    const watch = group.get(id) ?? new Watch(shape, () => this.source(query), this.count);
    this.byKey.set(key, group.set(id, watch));
    const joined = watch.join(listener);
    return {
      snapshot: () => joined.then(() => watch.replay()),
      leave: () => {
        watch.leave(listener);
        if (!watch.unused) return;
        this.size--;
        this.covered.clear();
        this.entries -= watch.size;
        group.delete(id);
        if (group.size === 0) this.byKey.delete(key);
      },
    };
  }

  covers(path: Path): boolean {
    let covered = this.covered.get(path);
    if (covered === undefined) {
      covered = [...this.byKey.values()].some((group) => [...group.values()].some((watch) => watch.covers(path)));
      this.covered.set(path, covered);
    }
    return covered;
  }

  mark(path: Path): void {
    if (this.idle) return;
    const key = path.find((step) => step.key !== undefined)?.key;
    const groups = key === undefined ? this.byKey.values() : [this.byKey.get(undefined), this.byKey.get(key)];
    for (const group of groups) group?.forEach((watch) => watch.mark(path));
  }

  private readonly count = (change: number): void => {
    const { watchedEntries } = this.limits;
    if (change > 0 && this.entries >= watchedEntries) {
      throw exhausted(`${watchedEntries} list entries; subscribe to a narrower path`);
    }
    this.entries += change;
  };
}
