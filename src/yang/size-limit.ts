import { DataError } from './error.js';

/** More than a request of 64 MiB holds of real data. One made of `{},` or `<a/>` would take gigabytes once parsed. */
export const MAX_VALUES = 5_000_000;

export function tooManyValues(): DataError {
  return new DataError('too-big', `the document holds more than the limit of ${MAX_VALUES} values`);
}
