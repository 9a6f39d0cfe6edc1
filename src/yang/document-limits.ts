import { DataError } from './error.js';

/** What one untrusted document may make its parser build. */
export interface DocumentLimits {
  readonly depth: number;
  readonly values: number;
}

export const DEFAULT_DOCUMENT_LIMITS: DocumentLimits = {
  // No model comes near this, and it keeps the recursion far from the end of the stack.
  depth: 64,
  // More than 64 MiB holds of real data. As much of `{},` or `<a/>` would take gigabytes once parsed.
  values: 5_000_000,
};

export function tooDeep({ depth }: DocumentLimits): DataError {
  return new DataError('too-big', `the document is nested deeper than the limit of ${depth} levels (max-nesting)`);
}

export function tooManyValues({ values }: DocumentLimits): DataError {
  return new DataError('too-big', `the document holds more than the limit of ${values} values (max-values)`);
}
