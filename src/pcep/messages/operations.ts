import { ERROR } from '../error-codes.js';
import { ASSOCIATION } from '../objects/association.js';
import type { Cci } from '../objects/cci.js';
import { END_POINTS } from '../objects/endpoints.js';
import { LSP } from '../objects/lsp.js';
import { CCI_FORMATS } from '../objects/registry.js';
import { ERO, RRO, type Route } from '../objects/routes.js';
import { PATH_SETUP_TYPE } from '../objects/shared-tlvs.js';
import { SRP, type Srp } from '../objects/srp.js';
import { writeObject, writeObjects } from '../wire/object.js';
import type { Writer } from '../wire/writer.js';
import { writeAttributes } from './attributes.js';
import { Cursor } from './cursor.js';
import {
  checkSegments,
  collect,
  fault,
  grammar,
  missing,
  otherObjectOf,
  writeExtras,
  type Found,
  type Grammar,
  type WithFaults,
} from './entry.js';
import { writeCcis } from './instructions.js';
import { missingPath, type LspEntry } from './lsp-entry.js';

/** PCUpd (RFC 8231 §6.2). */
export interface UpdateMessage extends WithFaults {
  readonly kind: 'update';
  readonly updates: readonly UpdateRequest[];
}

export interface UpdateRequest extends LspEntry {
  readonly srp: Srp;
  readonly ero: Route;
}

/** PCInitiate (RFC 8281 §5.1). */
export interface InitiateMessage extends WithFaults {
  readonly kind: 'initiate';
  readonly requests: readonly InitiateRequest[];
}

/**
 * With `ccis`, instructions to install or, with `srp.remove`, to clean up (RFC 9050 §6.1). Otherwise an LSP to create
 * (with `ero`), to remove (with `srp.remove`), or whose delegation the PCE reclaims (with neither).
 */
export interface InitiateRequest extends LspEntry {
  readonly srp: Srp;
  readonly ero?: Route;
  readonly ccis?: readonly Cci[];
}

const UPDATE = grammar(SRP, LSP, END_POINTS, ASSOCIATION, ERO);
const INITIATE = grammar(SRP, LSP, END_POINTS, ASSOCIATION, ERO, ...CCI_FORMATS);

export function readUpdate(bytes: Uint8Array, start: number, end: number): UpdateRequest {
  const found = readOperation(bytes, start, end, UPDATE);
  if (!found.ero) throw missing(found, ERO, start, ERROR.eroMissing);
  return found as UpdateRequest;
}

export function readInitiate(bytes: Uint8Array, start: number, end: number): InitiateRequest {
  const found = readOperation(bytes, start, end, INITIATE);
  const { srp, lsp, ero, ccis } = found;
  const actsOnExistingLsp = (srp.remove ?? lsp.plspId !== 0) && srp.pathSetupType !== PATH_SETUP_TYPE.nativeIp;
  if (!ero && !ccis && !actsOnExistingLsp) throw missingPath(found, start);
  return found;
}

function readOperation(bytes: Uint8Array, start: number, end: number, allowed: Grammar): Found & InitiateRequest {
  const found = collect(new Cursor(bytes, start, end), allowed);
  if (!found.srp) throw missing(found, SRP, start, ERROR.srpMissing);
  if (!found.lsp) throw missing(found, LSP, start, ERROR.lspMissing);
  if (otherObjectOf(found, RRO)) throw fault(found, 'a PCE cannot send an RRO', start, ERROR.unsupportedObjectClass);
  checkSegments(found, 'ero', start);
  return found as Found & InitiateRequest;
}

/** The associations come before the ERO here, and after it in a PCInitiate (RFC 8697 §6.3.1). */
export function writeUpdate(writer: Writer, update: UpdateRequest): void {
  writeTarget(writer, update);
  writeObjects(writer, ASSOCIATION, update.associations);
  writeObject(writer, ERO, update.ero);
  writeAttributes(writer, update.attributes);
  writeExtras(writer, update);
}

export function writeInitiate(writer: Writer, request: InitiateRequest): void {
  writeTarget(writer, request);
  writeObject(writer, ERO, request.ero);
  writeObjects(writer, ASSOCIATION, request.associations);
  writeAttributes(writer, request.attributes);
  writeCcis(writer, request.ccis);
  writeExtras(writer, request);
}

function writeTarget(writer: Writer, { srp, lsp, endpoints }: InitiateRequest): void {
  writeObject(writer, SRP, srp);
  writeObject(writer, LSP, lsp);
  writeObject(writer, END_POINTS, endpoints);
}
