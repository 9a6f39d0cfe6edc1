import { LIBRARY_MODULES } from '../datastore/library-modules.js';
import { loadSchema } from '../yang/load.js';
import type { Schema } from '../yang/schema.js';

/** Our own modules, and the standard views. */
export function loadServedSchema(): Schema {
  return loadSchema(LIBRARY_MODULES);
}
