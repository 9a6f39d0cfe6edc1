import { ERROR, type ErrorCode } from '../error-codes.js';
import { DecodeError, EncodeError } from '../errors.js';
import { LSP, type Lsp } from '../objects/lsp.js';
import { NOTIFICATION_OBJECT, PCEP_ERROR, type Notification, type PcepError } from '../objects/notice.js';
import { OPEN, type Open } from '../objects/open.js';
import { RP, type Rp } from '../objects/rp.js';
import { SRP, type Srp } from '../objects/srp.js';
import {
  writeObject,
  writeObjects,
  writeOpaqueObjects,
  type ObjectFormat,
  type OpaqueObject,
  type PcepObject,
} from '../wire/object.js';
import type { Writer } from '../wire/writer.js';
import type { Growing } from './attributes.js';
import { Cursor } from './cursor.js';
import { writeEntries } from './entry.js';
import { HEADER_BYTES } from './header.js';

/** Errors or notifications, and the requests that they concern. With none of those, they concern the session. */
export interface Notice<Code> {
  readonly codes: readonly Code[];
  readonly srps?: readonly Srp[];
  readonly rps?: readonly Rp[];
  /** Some peers name the LSP after the error, as RFC 8231 asked before its errata. */
  readonly lsp?: Lsp;
  readonly otherObjects?: readonly OpaqueObject[];
}

/** PCErr (RFC 5440 §6.7, RFC 8231 §6.3). */
export interface ErrorMessage {
  readonly kind: 'error';
  readonly errors: readonly Notice<PcepError>[];
  /** Session characteristics that the sender would accept. */
  readonly open?: Open;
}

/** PCNtf (RFC 5440 §6.6). */
export interface NotificationMessage {
  readonly kind: 'notification';
  readonly notifications: readonly Notice<Notification>[];
}

/** The PCErr for one error. The second argument can be a DecodeError, or the report or request that is refused. */
export function errorReply(code: ErrorCode, { srp, rp }: { readonly srp?: Srp; readonly rp?: Rp } = {}): ErrorMessage {
  return { kind: 'error', errors: [{ codes: [code], ...(srp && { srps: [srp] }), ...(rp && { rps: [rp] }) }] };
}

export function readErrors(bytes: Uint8Array): ErrorMessage {
  const { notices: errors, open } = readNotices(bytes, PCEP_ERROR);
  return open ? { kind: 'error', errors, open } : { kind: 'error', errors };
}

export function readNotifications(bytes: Uint8Array): NotificationMessage {
  return { kind: 'notification', notifications: readNotices(bytes, NOTIFICATION_OBJECT).notices };
}

function readNotices<Code extends PcepObject>(
  bytes: Uint8Array,
  format: ObjectFormat<Code>,
): { notices: Notice<Code>[]; open?: Open } {
  const codesComeFirst = hasCodesFirst(bytes, format);
  let notice: Growing<Notice<PcepObject>> & { codes: Code[] } = { codes: [] };
  const notices = [notice];
  const opens: Open[] = [];
  for (const cursor = new Cursor(bytes, HEADER_BYTES); cursor.next();) {
    const startsNext = codesComeFirst
      ? cursor.format === format && (notice.srps ?? notice.rps)
      : namesRequest(cursor) && notice.codes.length > 0;
    if (startsNext) notices.push((notice = { codes: [] }));
    if (cursor.format === format) notice.codes.push(cursor.read(format));
    else if (cursor.format === SRP) (notice.srps ??= []).push(cursor.read(SRP));
    else if (cursor.format === RP) (notice.rps ??= []).push(cursor.read(RP));
    else if (cursor.format === LSP) notice.lsp ??= cursor.read(LSP);
    else if (cursor.format === OPEN && format.objectClass === PCEP_ERROR.objectClass) opens.push(cursor.read(OPEN));
    if (!cursor.taken) (notice.otherObjects ??= []).push(cursor.opaque());
  }
  if (notice.codes.length === 0)
    throw new DecodeError(`the ${format.name} object is missing`, bytes.length, ERROR.malformedObject);
  return { notices, open: opens[0] };
}

/** Some routers put the error before the SRP that it concerns. Then the message starts with one and ends with the other. */
function hasCodesFirst(bytes: Uint8Array, format: ObjectFormat<PcepObject>): boolean {
  const isCode: boolean[] = [];
  for (const cursor = new Cursor(bytes, HEADER_BYTES); cursor.next();) {
    if (cursor.format === format || namesRequest(cursor)) isCode.push(cursor.format === format);
  }
  return isCode[0] === true && isCode.at(-1) === false;
}

function namesRequest({ format }: Cursor): boolean {
  return format === SRP || format === RP;
}

export function writeNotices<Code extends PcepObject>(
  writer: Writer,
  format: ObjectFormat<Code>,
  notices: readonly Notice<Code>[],
): void {
  if (notices.slice(1).some(({ srps, rps }) => !srps?.length && !rps?.length)) {
    throw new EncodeError(
      `a ${format.name} that concerns no request must come first, or it would be read as part of the one before`,
    );
  }
  writeEntries(writer, notices, (_, { srps, rps, codes, lsp, otherObjects }) => {
    writeObjects(writer, RP, rps, false);
    writeObjects(writer, SRP, srps);
    writeEntries(writer, codes, (_, code) => writeObject(writer, format, code));
    writeObject(writer, LSP, lsp);
    writeOpaqueObjects(writer, otherObjects);
  });
}
