import { ERROR } from '../error-codes.js';
import { DecodeError } from '../errors.js';
import { VERSION, VERSION_SHIFT } from '../objects/open.js';
import { uint16At } from '../wire/reader.js';

/** RFC 5440 §6.1. */
export const HEADER_BYTES = 4;

export const MESSAGE_TYPE = {
  open: 1,
  keepalive: 2,
  request: 3,
  reply: 4,
  notification: 5,
  error: 6,
  close: 7,
  report: 10,
  update: 11,
  initiate: 12,
  'start-tls': 13,
} as const;

export type MessageKind = keyof typeof MESSAGE_TYPE | 'unknown';

const KINDS = new Map(Object.entries(MESSAGE_TYPE).map(([kind, type]) => [type as number, kind as MessageKind]));

/** The kind of a framed message, without decoding it. */
export function messageKind(bytes: Uint8Array): MessageKind {
  return KINDS.get(bytes[1] ?? 0) ?? 'unknown';
}

/** The length that the header at an offset declares. The caller has checked that the header is there. */
export function declaredLength(bytes: Uint8Array, at: number): number {
  const version = (bytes[at] ?? 0) >> VERSION_SHIFT;
  if (version !== VERSION) {
    throw new DecodeError(
      `the message has version ${version}, and PCEP's is ${VERSION}`,
      0,
      ERROR.versionNotSupported,
      true,
    );
  }
  const length = uint16At(bytes, at + 2);
  if (length < HEADER_BYTES) throw framingError(`the message has length ${length}, which is less than its header`, 2);
  return length;
}

/** Checks that the bytes are exactly one message. */
export function checkHeader(bytes: Uint8Array): void {
  if (bytes.length < HEADER_BYTES)
    throw framingError(`the message is cut short: ${bytes.length} bytes are less than a header`, 0);
  const length = declaredLength(bytes, 0);
  if (length !== bytes.length)
    throw framingError(`the message has length ${length}, but ${bytes.length} bytes are there`, 2);
}

export function framingError(cause: string, offset: number): DecodeError {
  return new DecodeError(cause, offset, ERROR.malformedObject, true);
}
