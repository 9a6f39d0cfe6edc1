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
import { collect, grammar, missing, otherObjectOf, writeExtras, type Entry, type WithFaults } from './entry.js';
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

/** Cuts the objects between two offsets before each one of a class. The first part is what precedes those. */
export function boundsAt(bytes: Uint8Array, objectClass: number, start: number, end: number): number[] {
  const bounds = [start];
  for (let at = start; at < end; at = objectEnd(bytes, at)) if (bytes[at] === objectClass) bounds.push(at);
  return [...bounds, end];
}

/**
 * Reads the preamble, and finds the bounds of the entries after it. A fault in an SVEC fails the whole message, since
 * its requests would otherwise be computed without the diversity that they need.
 */
export function readPreamble(bytes: Uint8Array, faults: DecodeError[]): { preamble: Preamble; bounds: number[] } {
  const bounds = boundsAt(bytes, RP.objectClass, HEADER_BYTES, bytes.length).slice(1);
  const setBounds = boundsAt(bytes, SVEC.objectClass, HEADER_BYTES, bounds[0] ?? bytes.length);
  const [leading = {}, ...sets] = setBounds.slice(1).map((end, i) => {
    const start = setBounds[i] ?? HEADER_BYTES;
    const found = collect(new Cursor(bytes, start, end), i === 0 ? new Set() : SET);
    if (i > 0 && !found.svec) throw missing(found, SVEC, start, ERROR.malformedObject);
    return found;
  });
  const orphaned = [leading, ...sets].some((found) => otherObjectOf(found, END_POINTS) ?? otherObjectOf(found, ERO));
  if (orphaned || bounds.length === 1) faults.push(missing({}, RP, HEADER_BYTES, ERROR.rpMissing));
  return { preamble: { ...leading, ...(sets.length > 0 && { sets: sets as SynchronizedSet[] }) }, bounds };
}

export function writePreamble(writer: Writer, { otherObjects, sets = [] }: Preamble): void {
  writeOpaqueObjects(writer, otherObjects);
  for (const set of sets) {
    writeObject(writer, SVEC, set.svec);
    writeAttributes(writer, set.attributes);
    writeExtras(writer, set);
  }
}
