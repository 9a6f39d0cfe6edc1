import { ERROR, type ErrorCode } from '../error-codes.js';
import { DecodeError, EncodeError } from '../errors.js';
import { ASSOCIATION, type Association } from '../objects/association.js';
import { LABEL_CCI, NATIVE_IP_CCI, type Cci } from '../objects/cci.js';
import { END_POINTS, type Endpoints } from '../objects/endpoints.js';
import { LSP, type Lsp } from '../objects/lsp.js';
import { BPI, EPR, PPA } from '../objects/native-ip.js';
import { NO_PATH, type NoPath } from '../objects/no-path.js';
import { ATTRIBUTE_FORMATS, type AnyFormat } from '../objects/registry.js';
import { ERO, RRO, segmentMixError, type Route } from '../objects/routes.js';
import { RP, type Rp } from '../objects/rp.js';
import { SRP, type Srp } from '../objects/srp.js';
import { SVEC, type Svec } from '../objects/svec.js';
import { VENDOR_INFORMATION, type VendorInformation } from '../objects/vendor.js';
import { writeObjects, writeOpaqueObjects, type OpaqueObject } from '../wire/object.js';
import type { Writer } from '../wire/writer.js';
import { placeAttribute, type ActualAttributes, type Attributes, type Growing } from './attributes.js';
import type { Cursor } from './cursor.js';
import { dropStrayInstruction, readNativeIpCci } from './instructions.js';

/** What any entry of a message (a report, an update, a request, a reply) may have. */
export interface Entry {
  readonly attributes?: Attributes;
  readonly vendorInformation?: readonly VendorInformation[];
  /** Objects that are unknown, repeated or out of place. They are written last. */
  readonly otherObjects?: readonly OpaqueObject[];
}

/** A message that is a list of entries. One that cannot be used is left out, and its neighbours are kept. */
export interface WithFaults {
  /** Why entries were left out. Each is due a PCErr: see `errorReply`. */
  readonly faults?: readonly DecodeError[];
}

/** The objects found in an entry of any kind, before its own grammar is checked. */
export interface Found {
  srp?: Srp;
  rp?: Rp;
  svec?: Svec;
  lsp?: Lsp;
  endpoints?: Endpoints;
  noPath?: NoPath;
  ero?: Route;
  rro?: Route;
  associations?: Association[];
  ccis?: Cci[];
  attributes?: Growing<Attributes>;
  actual?: Growing<ActualAttributes>;
  vendorInformation?: VendorInformation[];
  otherObjects?: OpaqueObject[];
}

/** The objects that one kind of entry may have. Their order does not matter on receipt. */
export type Grammar = ReadonlySet<AnyFormat | undefined>;

export function grammar(...formats: readonly AnyFormat[]): Grammar {
  return new Set([...formats, ...ATTRIBUTE_FORMATS, VENDOR_INFORMATION]);
}

/** Reads all of a cursor's objects. `before` sees each first, and may take it. */
export function collect(cursor: Cursor, allowed: Grammar, before?: (cursor: Cursor, found: Found) => void): Found {
  const found: Found = {};
  try {
    while (cursor.next()) {
      before?.(cursor, found);
      if (!cursor.taken && allowed.has(cursor.format)) place(cursor, found);
      if (!cursor.taken) (found.otherObjects ??= []).push(cursor.opaque());
    }
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    if (cursor.format === SRP) found.srp = cursor.requestId();
    if (cursor.format === RP) found.rp = cursor.requestId();
    throw concerning(found, error);
  }
  return found;
}

/** Reads the current object into its place, unless that is taken: only the first of a kind counts. */
function place(cursor: Cursor, found: Found): unknown {
  switch (cursor.format) {
    case SRP:
      return (found.srp ??= cursor.read(SRP));
    case LSP:
      return (found.lsp ??= cursor.read(LSP));
    case ERO:
      return (found.ero ??= cursor.read(ERO));
    case RRO:
      return (found.rro ??= cursor.read(RRO));
    case LABEL_CCI:
      return (found.ccis ??= []).push(cursor.read(LABEL_CCI));
    case NATIVE_IP_CCI:
      return (found.ccis ??= []).push(readNativeIpCci(cursor));
    case BPI:
    case EPR:
    case PPA:
      return dropStrayInstruction(cursor, found.ccis);
    case RP:
      return (found.rp ??= cursor.read(RP));
    case SVEC:
      return (found.svec ??= cursor.read(SVEC));
    case END_POINTS:
      return (found.endpoints ??= cursor.read(END_POINTS));
    case NO_PATH:
      return (found.noPath ??= cursor.read(NO_PATH));
    case ASSOCIATION:
      return (found.associations ??= []).push(cursor.read(ASSOCIATION));
    case VENDOR_INFORMATION:
      return (found.vendorInformation ??= []).push(cursor.read(VENDOR_INFORMATION));
    default:
      return placeAttribute(cursor, (found.attributes ??= {}));
  }
}

export function concerning({ srp, rp, lsp }: Found, error: DecodeError): DecodeError {
  error.srp ??= srp;
  error.rp ??= rp;
  error.lsp ??= lsp;
  return error;
}

export function fault(found: Found, cause: string, offset: number, code: ErrorCode): DecodeError {
  return concerning(found, new DecodeError(cause, offset, code));
}

/** The fault for a mandatory object that is absent, or is there in a type that we do not know. */
export function missing(found: Found, format: AnyFormat, offset: number, code: ErrorCode): DecodeError {
  const unknown = otherObjectOf(found, format);
  if (!unknown) return fault(found, `the ${format.name} object is missing`, offset, code);
  return fault(
    found,
    `the ${format.name} object has the unknown type ${unknown.objectType}`,
    offset,
    ERROR.unrecognizedObjectType,
  );
}

export function otherObjectOf({ otherObjects }: Entry, format: AnyFormat): OpaqueObject | undefined {
  return otherObjects?.find(({ objectClass }) => objectClass === format.objectClass);
}

export function checkSegments(found: Found, route: 'ero' | 'rro', offset: number): void {
  const code =
    found[route] && segmentMixError(found[route], route === 'ero' ? ERROR.eroMixesSegments : ERROR.rroMixesSegments);
  if (code) throw fault(found, `the ${route.toUpperCase()} mixes kinds of hop that cannot go together`, offset, code);
}

export type EntryReader<T> = (bytes: Uint8Array, start: number, end: number) => T;

/** Decodes the entries between each offset and the next. Those that fail go to `faults`. */
export function readEntries<T>(
  bytes: Uint8Array,
  bounds: readonly number[],
  faults: DecodeError[],
  read: EntryReader<T>,
): T[] {
  const entries: T[] = [];
  for (let i = 1; i < bounds.length; i++) {
    try {
      entries.push(read(bytes, bounds[i - 1] ?? 0, bounds[i] ?? 0));
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      faults.push(error);
    }
  }
  return entries;
}

export function writeEntries<T>(
  writer: Writer,
  entries: readonly T[],
  write: (writer: Writer, entry: T) => void,
): void {
  if (entries.length === 0) throw new EncodeError('the message has an empty list where it needs at least one entry');
  for (const entry of entries) write(writer, entry);
}

export function writeExtras(writer: Writer, entry: Entry): void {
  writeObjects(writer, VENDOR_INFORMATION, entry.vendorInformation);
  writeOpaqueObjects(writer, entry.otherObjects);
}
