import { ERROR } from '../error-codes.js';
import { DecodeError } from '../errors.js';
import { ASSOCIATION, type Association } from '../objects/association.js';
import { END_POINTS, type Endpoints } from '../objects/endpoints.js';
import { LSP, type Lsp } from '../objects/lsp.js';
import { NO_PATH, type NoPath } from '../objects/no-path.js';
import { ERO, type Route } from '../objects/routes.js';
import { RP, type Rp } from '../objects/rp.js';
import { writeObject, writeObjects } from '../wire/object.js';
import type { Writer } from '../wire/writer.js';
import { writeAttributes } from './attributes.js';
import { boundsAt, readComputation, type Preamble } from './computation.js';
import { Cursor } from './cursor.js';
import { checkSegments, collect, concerning, grammar, missing, readEntries, writeExtras, type Entry } from './entry.js';

/** PCRep (RFC 5440 §6.5). */
export interface ReplyMessage extends Preamble {
  readonly kind: 'reply';
  readonly replies: readonly PathReply[];
}

export interface PathReply extends Entry {
  readonly rp: Rp;
  readonly lsp?: Lsp;
  readonly noPath?: NoPath;
  /** With `noPath`, the endpoints whose restrictions could not be met (RFC 8779 §2.5.1). */
  readonly endpoints?: Endpoints;
  readonly associations?: readonly Association[];
  readonly paths?: readonly ComputedPath[];
}

export interface ComputedPath extends Entry {
  readonly ero: Route;
}

const REPLY = grammar(RP, LSP, NO_PATH, END_POINTS, ASSOCIATION);
const PATH = grammar(ERO);

export function readReplies(bytes: Uint8Array, faults: DecodeError[]): ReplyMessage {
  const { preamble, entries } = readComputation(bytes, faults, readReply);
  return { kind: 'reply', ...preamble, replies: entries };
}

function readReply(bytes: Uint8Array, start: number, end: number): PathReply {
  const pathBounds = boundsAt(bytes, start, end, ERO.objectClass).slice(1);
  const found = collect(new Cursor(bytes, start, pathBounds[0]), REPLY);
  if (!found.rp) throw missing(found, RP, start, ERROR.rpMissing);
  const faults: DecodeError[] = [];
  const paths = readEntries(bytes, pathBounds, faults, readPath);
  if (faults[0]) throw concerning(found, faults[0]);
  return { ...found, rp: found.rp, ...(paths.length > 0 && { paths }) };
}

function readPath(bytes: Uint8Array, start: number, end: number): ComputedPath {
  const found = collect(new Cursor(bytes, start, end), PATH);
  if (!found.ero) throw missing(found, ERO, start, ERROR.eroMissing);
  checkSegments(found, 'ero', start);
  return found as ComputedPath;
}

export function writeReply(writer: Writer, reply: PathReply): void {
  writeObject(writer, RP, reply.rp, true);
  writeObject(writer, LSP, reply.lsp);
  writeObject(writer, NO_PATH, reply.noPath);
  writeObject(writer, END_POINTS, reply.endpoints);
  writeObjects(writer, ASSOCIATION, reply.associations);
  writeAttributes(writer, reply.attributes);
  writeExtras(writer, reply);
  for (const path of reply.paths ?? []) {
    writeObject(writer, ERO, path.ero);
    writeAttributes(writer, path.attributes);
    writeExtras(writer, path);
  }
}
