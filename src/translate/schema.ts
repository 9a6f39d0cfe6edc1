import { LIBRARY_MODULES } from '../datastore/library-modules.js';
import { loadSchema } from '../yang/load.js';
import type { Schema } from '../yang/schema.js';
import { STANDARD_MODULES } from './standard/modules/index.js';

/** Our own modules, and the standard views. */
export function loadServedSchema(): Schema {
  return loadSchema([...LIBRARY_MODULES, ...STANDARD_MODULES]);
}
