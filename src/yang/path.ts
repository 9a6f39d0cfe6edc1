import type { EntryKey } from './data.js';

/** One level of a data tree: a member named as in a `DataObject`, and for one entry of a list or leaf-list its key. */
export interface Step {
  readonly member: string;
  readonly key?: EntryKey;
}

/** A place in the data tree, with no wildcards. The root is the empty path. */
export type Path = readonly Step[];
