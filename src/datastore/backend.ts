import type { DataObject } from '../yang/data.js';
import type { Path } from '../yang/path.js';

/**
 * Configuration is stored and handed over in records. A record is one entry of an outermost list
 * (`/topology/node[name=Denver]`), or what a top-level container holds besides such lists (`/speaker`).
 */
export interface ConfigRecord {
  readonly path: Path;
  /** As the user wrote it, in canonical form: plain JSON, with no defaults filled in. */
  readonly data: DataObject;
}

/** A record that a transaction creates (no `before`), deletes (no `after`) or changes. */
export interface RecordChange {
  readonly path: Path;
  readonly before?: DataObject;
  readonly after?: DataObject;
}

/** Text that the datastore keeps for itself, such as the way back from an unconfirmed commit. */
export type Notes = ReadonlyMap<string, string | undefined>;

export interface BackendListener {
  /** State at or under this path may have changed, appeared or gone. Cheap, and may be called often. */
  stateChanged(path: Path): void;
  /**
   * Whether any subscriber could care about a change at or under this path, which has no keys. It spares a busy source
   * the making of paths for `stateChanged`. The answer is remembered for the object, so pass a constant.
   */
  isWatched(path: Path): boolean;
  /** A YANG notification, by its `module:name`. */
  notify(name: string, content: DataObject): void;
}

/** What stands behind the datastore: it keeps configuration, acts on it, and renders state. */
export interface Backend {
  /** Called once, first. Returns what earlier commits stored. */
  open(listener: BackendListener): Promise<{ records: readonly ConfigRecord[]; notes: Notes }>;
  /** Applies the rules that YANG cannot state to changes that are valid YANG. Throws a `DataError`; changes nothing. */
  check(changes: readonly RecordChange[], candidate: DataObject): void;
  /** Makes the changes and notes durable, all or nothing, and then acts on them. An undefined note is deleted. */
  commit(changes: readonly RecordChange[], notes?: Notes): Promise<void>;
  /**
   * The root of all state, rendered as it is read. Entries of a configured list hold their keys and their
   * `config false` nodes; the datastore merges them with the configuration.
   */
  readonly state: DataObject;
  /** Runs an RPC, by its `module:name`, on valid input with defaults filled in. Throws a `DataError`. */
  invoke(name: string, input: DataObject): Promise<DataObject | undefined>;
}
