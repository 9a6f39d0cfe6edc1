import type { DataObject } from './data.js';
import type { Path } from './path.js';
import type { Schema } from './schema.js';

/**
 * The configuration of the root, container or list entry at `path`, with the defaults and non-presence containers
 * that are in use. A `KeyedList` stays lazy. `root` is what a `when` sees outside of `data`.
 */
export declare function withDefaults(schema: Schema, path: Path, data: DataObject, root?: DataObject): DataObject;
