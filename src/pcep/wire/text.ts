import { Buffer, isUtf8 } from 'node:buffer';

/**
 * Names are bytes on the wire, and only should be ASCII. In a name that is not UTF-8, each byte above 127 becomes a
 * lone surrogate, so that different names stay different strings and go back to their router unchanged.
 */
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
const LAST_ASCII = 0x7f;
/** Up to here, a loop is quicker than a call into Node. */
const SHORT_TEXT = 64;

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  if (end - start <= SHORT_TEXT) {
    const codes = new Array<number>(end - start);
    let allBits = 0;
    for (let i = 0; i < codes.length; i++) allBits |= codes[i] = bytes[start + i] ?? 0;
    if (allBits <= LAST_ASCII) return String.fromCharCode(...codes);
  }
  const text = Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start);
  if (isUtf8(text)) return text.toString();
  return text
    .toString('latin1')
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(ESCAPE_BASE + byte.charCodeAt(0)));
}

export function encodeText(text: string): Uint8Array {
  const parts = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    parts.map((part, i) => (i % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(part))),
  );
}

export function isAscii(code: number): boolean {
  return code <= LAST_ASCII;
}
