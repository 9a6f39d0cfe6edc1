import { ERROR } from '../error-codes.js';
import { EncodeError } from '../errors.js';
import { ASSOCIATION } from '../objects/association.js';
import type { Cci } from '../objects/cci.js';
import { END_POINTS } from '../objects/endpoints.js';
import { LSP } from '../objects/lsp.js';
import { CCI_FORMATS } from '../objects/registry.js';
import { ERO, RRO, type Route } from '../objects/routes.js';
import { PATH_SETUP_TYPE } from '../objects/shared-tlvs.js';
import { SRP, type Srp } from '../objects/srp.js';
import { writeObject, writeObjects } from '../wire/object.js';
import { Writer } from '../wire/writer.js';
import { separateActual, separateTwinMetrics } from './actual.js';
import { writeActualAttributes, writeAttributes, type ActualAttributes } from './attributes.js';
import { Cursor } from './cursor.js';
import { checkSegments, collect, grammar, missing, otherObjectOf, writeExtras, type WithFaults } from './entry.js';
import { checkHeader } from './header.js';
import { writeCcis } from './instructions.js';
import { lspEntryBounds, missingPath, type LspEntry } from './lsp-entry.js';

/** PCRpt (RFC 8231 §6.1). */
export interface ReportMessage extends WithFaults {
  readonly kind: 'report';
  readonly reports: readonly StateReport[];
}

/** The state of an LSP or, with `ccis`, of instructions (RFC 9050 §6.2). Its `attributes` are the intended ones. */
export interface StateReport extends LspEntry {
  readonly srp?: Srp;
  /** Absent only beside `ccis`, or with PLSP-ID 0. */
  readonly ero?: Route;
  readonly rro?: Route;
  /** What the path in the RRO really has. Some routers give their bandwidth only here. */
  readonly actual?: ActualAttributes;
  readonly ccis?: readonly Cci[];
}

const GRAMMAR = grammar(SRP, LSP, END_POINTS, ASSOCIATION, ERO, RRO, ...CCI_FORMATS);

/** RFC 8231 §5.6. A native IP instruction can have PLSP-ID 0 too, and is not the marker. */
export function isEndOfSync({ lsp, ccis }: StateReport): boolean {
  return lsp.plspId === 0 && !lsp.sync && !ccis?.length;
}

/** The bytes of each state report of a PCRpt, as views of the message. Throws only if framing is lost. */
export function splitReports(message: Uint8Array): Uint8Array[] {
  checkHeader(message);
  const bounds = lspEntryBounds(message);
  return bounds.slice(1).map((end, i) => message.subarray(bounds[i], end));
}

/** Decodes one state report, from `splitReports` or `encodeReport`. */
export function decodeReport(bytes: Uint8Array): StateReport {
  return readReport(bytes, 0, bytes.length);
}

/** One state report, without a message's header. */
export function encodeReport(report: StateReport): Uint8Array {
  return Writer.encode(writeReport, report);
}

export function readReport(bytes: Uint8Array, start: number, end: number): StateReport {
  const found = collect(new Cursor(bytes, start, end), GRAMMAR, separateActual);
  if (otherObjectOf(found, SRP)) throw missing(found, SRP, start, ERROR.srpMissing);
  if (!found.lsp) throw missing(found, LSP, start, ERROR.lspMissing);
  // Only the end of synchronisation may lack both. A broken instruction must not be taken for it, or the PCE would
  // discard all that is still to come.
  const isMarker =
    found.lsp.plspId === 0 && found.lsp.name === undefined && found.srp?.pathSetupType !== PATH_SETUP_TYPE.nativeIp;
  if (!found.ero && !found.ccis && !isMarker) throw missingPath(found, start);
  checkSegments(found, 'rro', start);
  separateTwinMetrics(found);
  return found as StateReport;
}

export function writeReport(writer: Writer, report: StateReport): void {
  const { actual, attributes, rro } = report;
  if (
    actual &&
    !rro &&
    ![attributes?.bandwidth, attributes?.generalizedBandwidth, ...(attributes?.metrics ?? [])].some(
      (object) => object?.mandatory,
    )
  ) {
    throw new EncodeError('actual attributes need an RRO, or they would be read as the intended ones');
  }
  writeObject(writer, SRP, report.srp);
  writeObject(writer, LSP, report.lsp);
  writeObject(writer, END_POINTS, report.endpoints);
  writeObjects(writer, ASSOCIATION, report.associations);
  writeObject(writer, ERO, report.ero);
  if (actual) writeActualAttributes(writer, actual);
  writeObject(writer, RRO, rro);
  writeAttributes(writer, attributes);
  writeCcis(writer, report.ccis);
  writeExtras(writer, report);
}
