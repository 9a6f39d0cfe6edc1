import type { Path } from './path.js';
import type { Schema } from './schema.js';

/** Reads what `formatPath` writes; names may carry their module. Throws a `DataError`. */
export declare function parsePath(schema: Schema, text: string): Path;
