import type { DataValue, EntryKey } from '../../yang/data.js';
import type { Path } from '../../yang/path.js';
import type { RecordChange } from '../backend.js';
import type { Pattern } from '../read/query.js';

/** Where an entry of a user-ordered list or leaf-list goes (RFC 7950 §7.7.9). */
export type Position =
  { readonly where: 'first' | 'last' } | { readonly where: 'before' | 'after'; readonly point: EntryKey };

/**
 * The operations of RFC 8072 §2.5, where `insert` is `create` with a position. A value is as `decodeValue` returns it
 * for the path: one entry if the path ends in a key, and else the whole node. Missing ancestors are created.
 */
export type Edit =
  | {
      readonly operation: 'create' | 'merge' | 'replace';
      readonly path: Path;
      readonly value: DataValue;
      readonly position?: Position;
    }
  /** `delete` refuses a path that does not exist; `remove` does not. */
  | { readonly operation: 'delete' | 'remove'; readonly path: Path }
  | { readonly operation: 'move'; readonly path: Path; readonly position: Position }
  /** Removes all configuration that the pattern matches when the edit is applied. */
  | { readonly operation: 'remove-matching'; readonly pattern: Pattern };

/** An edit of one place. */
export type PathEdit = Extract<Edit, { path: Path }>;

/** Identifies the last change of some configuration. Tags are never reused, not even after a restart. */
export interface Revision {
  readonly tag: string;
  /** Milliseconds since 1970. */
  readonly time: number;
}

/** One version of the configuration. */
export interface Snapshot {
  /** A non-presence container exists whenever its parent does. */
  exists(path: Path): boolean;
  /** That of the record the path lies in, or of the top container or root. */
  revision(path: Path): Revision;
}

export interface Transaction {
  /** Applied in order, all or nothing. */
  readonly edits: readonly Edit[];
  readonly validateOnly?: boolean;
  /** Sees what the edits are about to be applied to, and throws to refuse them. May be called more than once. */
  readonly precondition?: (before: Snapshot) => void;
  /** Rolls the transaction back unless it is confirmed in time. Other writes are refused meanwhile. */
  readonly confirm?: { readonly id: string; readonly timeoutMs: number };
}

export interface CommitResult {
  /** Empty if the configuration already was as asked. */
  readonly changes: readonly RecordChange[];
  readonly before: Snapshot;
  readonly after: Snapshot;
}
