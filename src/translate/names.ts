import type { RecordChange } from '../datastore/backend.js';
import { DataError } from '../yang/error.js';
import type { Schema } from '../yang/schema.js';

const MAX_NAME_BYTES = 200;

/** YANG's `length` counts characters, but a name goes on the wire and into store keys as bytes. */
export function checkNames(schema: Schema, changes: readonly RecordChange[]): void {
  for (const { path, after } of changes) {
    const bytes = after ? Buffer.byteLength(path[1]?.key ?? '') : 0;
    if (bytes <= MAX_NAME_BYTES) continue;
    throw new DataError('invalid-value', `the name is ${bytes} bytes long; the limit is ${MAX_NAME_BYTES}`, {
      schema,
      path,
    });
  }
}
