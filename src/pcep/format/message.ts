import { DecodeError } from '../errors.js';
import { Cursor } from '../messages/cursor.js';
import { HEADER_BYTES, messageKind, type MessageKind } from '../messages/header.js';
import { formatObject } from './objects.js';
import { hex } from './values.js';

const MESSAGE_NAMES: Record<Exclude<MessageKind, 'unknown'>, string> = {
  open: 'Open',
  keepalive: 'Keepalive',
  request: 'PCReq',
  reply: 'PCRep',
  notification: 'PCNtf',
  error: 'PCErr',
  close: 'Close',
  report: 'PCRpt',
  update: 'PCUpd',
  initiate: 'PCInitiate',
  'start-tls': 'StartTLS',
};

const NAME_WIDTH = 12;
const FIELDS_WIDTH = 96;

/**
 * A framed message as lines for people: a title, then its objects in the order of the wire. It shows what it can of a
 * bad message; `decodeMessage` says what is wrong with it. Names are quoted as in JSON.
 */
export function formatMessage(bytes: Uint8Array): string[] {
  const kind = messageKind(bytes);
  const lines = [`${kind === 'unknown' ? `Message of type ${bytes[1]}` : MESSAGE_NAMES[kind]}, ${bytes.length} bytes`];
  const cursor = new Cursor(bytes, HEADER_BYTES);
  try {
    while (cursor.next()) for (const line of objectLines(cursor)) lines.push(line);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    lines.push(...labelled('unreadable', [`0x${hex(bytes.subarray(error.offset))}`]));
  }
  return lines;
}

/** Decoded messages as JSON: bytes are written as hex, and 64-bit numbers as decimal strings. */
export function toJson(decoded: unknown): string {
  return JSON.stringify(decoded, (_, value: unknown) => {
    if (value instanceof Uint8Array) return hex(value);
    if (value instanceof DecodeError) return { offset: value.offset, cause: value.message, code: value.code };
    return typeof value === 'bigint' ? value.toString() : value;
  });
}

function objectLines(cursor: Cursor): string[] {
  const name = cursor.format?.name ?? 'unknown';
  try {
    const { fields, subobjects = [] } = formatObject(cursor);
    return labelled(name, [...wrap(fields), ...subobjects.map((text) => `- ${text}`)]);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return labelled(name, [`malformed: 0x${hex(cursor.opaque().body)}`]);
  }
}

function labelled(name: string, [first = '', ...rest]: readonly string[]): string[] {
  const label = `  ${name.padEnd(NAME_WIDTH - 1)} `;
  return [(label + first).trimEnd(), ...rest.map((line) => ' '.repeat(label.length) + line)];
}

/** Joins fields with commas into lines, never breaking inside one. */
function wrap(fields: readonly string[]): string[] {
  const lines: string[] = [];
  for (const field of fields) {
    const last = lines.pop();
    if (last === undefined) lines.push(field);
    else if (last.length + field.length < FIELDS_WIDTH) lines.push(`${last}, ${field}`);
    else lines.push(`${last},`, field);
  }
  return lines;
}
