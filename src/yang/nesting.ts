import { DataError } from './error.js';

/** No model comes near this, and it keeps the recursion far from the end of the stack. */
export const DEFAULT_MAX_DEPTH = 64;

export function tooDeep(maxDepth: number): DataError {
  return new DataError('too-big', `the document is nested deeper than the limit of ${maxDepth} levels`);
}
