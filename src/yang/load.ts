import type { Schema } from './schema.js';

/** Compiles our yang/ folder and these further modules. */
export declare function loadSchema(extra?: readonly string[]): Schema;

/** Compiles only these modules; for tests with modules of their own. */
export declare function compileSchema(own: readonly string[], extra?: readonly string[]): Schema;
