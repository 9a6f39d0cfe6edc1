import { ERROR } from '../error-codes.js';
import type { DecodeError } from '../errors.js';
import { END_POINTS } from '../objects/endpoints.js';
import { ERO } from '../objects/routes.js';
import { RP } from '../objects/rp.js';
import { SVEC, type Svec } from '../objects/svec.js';
import { writeObject, writeOpaqueObjects, type OpaqueObject } from '../wire/object.js';
import type { Writer } from '../wire/writer.js';
import { writeAttributes } from './attributes.js';
import { Cursor, objectEnd } from './cursor.js';
import {
  collect,
  grammar,
  missing,
  otherObjectOf,
  readEntries,
  writeExtras,
  type Entry,
  type EntryReader,
  type WithFaults,
} from './entry.js';
import { HEADER_BYTES } from './header.js';

/** Requests to be computed together, with the objective and the metrics of the whole set (RFC 5541 §3.2). */
export interface SynchronizedSet extends Entry {
  readonly svec: Svec;
}

/** What comes before the first RP of a PCReq or PCRep. */
export interface Preamble extends WithFaults {
  readonly sets?: readonly SynchronizedSet[];
  /** Objects that come before everything else, such as those of monitoring (RFC 5886). */
  readonly otherObjects?: readonly OpaqueObject[];
}

const SET = grammar(SVEC);

/** Cuts the objects between two offsets before each one of these classes. The first part is what precedes them. */
export function boundsAt(bytes: Uint8Array, start: number, end: number, ...classes: readonly number[]): number[] {
  const bounds = [start];
  for (let at = start; at < end; at = objectEnd(bytes, at)) if (classes.includes(bytes[at] ?? 0)) bounds.push(at);
  return [...bounds, end];
}

/**
 * Reads a PCReq or PCRep, whose entries each start at an RP. A fault in an SVEC fails the whole message, since its
 * requests would otherwise be computed without the diversity that they need.
 */
export function readComputation<T>(
  bytes: Uint8Array,
  faults: DecodeError[],
  readEntry: EntryReader<T>,
): { preamble: Preamble; entries: T[] } {
  const bounds = boundsAt(bytes, HEADER_BYTES, bytes.length, RP.objectClass, SVEC.objectClass).slice(1);
  const leading = collect(new Cursor(bytes, HEADER_BYTES, bounds[0]), new Set());
  const sets: SynchronizedSet[] = [];
  const entries: T[] = [];
  bounds.slice(0, -1).forEach((start, i) => {
    if (bytes[start] === SVEC.objectClass) sets.push(readSet(bytes, start, bounds[i + 1]));
    else entries.push(...readEntries(bytes, bounds.slice(i, i + 2), faults, readEntry));
  });
  const orphaned = [leading, ...sets].some((part) => otherObjectOf(part, END_POINTS) ?? otherObjectOf(part, ERO));
  if (orphaned || entries.length + faults.length === 0) faults.push(missing({}, RP, HEADER_BYTES, ERROR.rpMissing));
  return { preamble: sets.length > 0 ? { ...leading, sets } : leading, entries };
}

function readSet(bytes: Uint8Array, start: number, end: number | undefined): SynchronizedSet {
  const found = collect(new Cursor(bytes, start, end), SET);
  if (!found.svec) throw missing(found, SVEC, start, ERROR.malformedObject);
  return found as SynchronizedSet;
}

export function writePreamble(writer: Writer, { otherObjects, sets = [] }: Preamble): void {
  writeOpaqueObjects(writer, otherObjects);
  for (const set of sets) {
    writeObject(writer, SVEC, set.svec);
    writeAttributes(writer, set.attributes);
    writeExtras(writer, set);
  }
}
