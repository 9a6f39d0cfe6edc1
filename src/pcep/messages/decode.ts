import { ERROR, type ErrorCode } from '../error-codes.js';
import { DecodeError } from '../errors.js';
import { CLOSE } from '../objects/close.js';
import { OPEN } from '../objects/open.js';
import type { ObjectFormat, OpaqueObject, PcepObject } from '../wire/object.js';
import { Cursor } from './cursor.js';
import { readEntries } from './entry.js';
import { checkHeader, framingError, HEADER_BYTES, messageKind } from './header.js';
import { lspEntryBounds } from './lsp-entry.js';
import type { Message } from './message.js';
import { readErrors, readNotifications } from './notices.js';
import { readInitiate, readUpdate } from './operations.js';
import { readReplies } from './reply.js';
import { readReport } from './report.js';
import { readRequests } from './request.js';

/**
 * Decodes exactly one message. Throws a DecodeError if none of it can be used. If only some reports or requests cannot,
 * they are left out and listed in the message's `faults`.
 */
export function decodeMessage(bytes: Uint8Array): Message {
  checkHeader(bytes);
  const faults: DecodeError[] = [];
  const message = readBody(bytes, faults);
  return faults.length === 0 ? message : Object.assign(message, { faults });
}

function readBody(bytes: Uint8Array, faults: DecodeError[]): Message {
  const kind = messageKind(bytes);
  switch (kind) {
    case 'report':
      return { kind, reports: readEntries(bytes, lspEntryBounds(bytes), faults, readReport) };
    case 'update':
      return { kind, updates: readEntries(bytes, lspEntryBounds(bytes), faults, readUpdate) };
    case 'initiate':
      return { kind, requests: readEntries(bytes, lspEntryBounds(bytes), faults, readInitiate) };
    case 'request':
      return readRequests(bytes, faults);
    case 'reply':
      return readReplies(bytes, faults);
    case 'error':
      return readErrors(bytes);
    case 'notification':
      return readNotifications(bytes);
    case 'open': {
      const [open, rest] = readSoleObject(bytes, OPEN, ERROR.invalidOpen);
      return { kind, open, ...rest };
    }
    case 'close': {
      const [close, rest] = readSoleObject(bytes, CLOSE, ERROR.malformedObject);
      return { kind, close, ...rest };
    }
    case 'keepalive':
    case 'start-tls':
      if (bytes.length > HEADER_BYTES) throw framingError(`a ${kind} message must have no body`, HEADER_BYTES);
      return { kind };
    case 'unknown':
      return { kind, type: bytes[1] ?? 0, body: new Uint8Array(bytes.subarray(HEADER_BYTES)) };
  }
}

function readSoleObject<T extends PcepObject>(
  bytes: Uint8Array,
  format: ObjectFormat<T>,
  code: ErrorCode,
): [T, { otherObjects?: OpaqueObject[] }] {
  let object: T | undefined;
  const otherObjects: OpaqueObject[] = [];
  for (const cursor = new Cursor(bytes, HEADER_BYTES); cursor.next();) {
    // A second OPEN is a fault, and a second CLOSE is ignored (RFC 5440 §6.2, §6.8).
    if (cursor.format !== format || (object && cursor.format === CLOSE)) otherObjects.push(cursor.opaque());
    else if (object) throw new DecodeError(`the ${format.name} object comes twice`, cursor.start, code);
    else object = cursor.read(format);
  }
  if (!object) throw new DecodeError(`the ${format.name} object is missing`, HEADER_BYTES, code);
  return [object, otherObjects.length > 0 ? { otherObjects } : {}];
}
