import { expect } from 'vitest';
import { decodeMessage, encodeMessage } from '../../src/pcep/index.js';

export const hex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ''), 'hex'));
export const toHex = (bytes) => Buffer.from(bytes).toString('hex');

/** A message of a type, from its objects in hex. Only the common header is computed. */
export function message(type, ...objects) {
  const body = hex(objects.join(''));
  return Uint8Array.of(0x20, type, (body.length + 4) >> 8, body.length + 4, ...body);
}

export const [OPEN, PCREQ, PCREP, PCNTF, PCERR, CLOSE, PCRPT, PCUPD, PCINITIATE] = [1, 3, 4, 5, 6, 7, 10, 11, 12];

/** Objects for the tests that are about something else. */
export const SRP_1 = '2110000c 00000000 00000001';
export const LSP_1 = '20100008 00001000';
export const EMPTY_ERO = '07100004';
export const RP_1 = '0212000c 00000000 00000001';
export const END_POINTS = '0412000c c0000201 c0000207';

/** Equal but for the fields that decoding always fills in. */
export const lsp1 = { plspId: 1, operational: 0 };
export const rp1 = { id: 1, mandatory: true };
export const endpoints = { source: '192.0.2.1', destination: '192.0.2.7', mandatory: true };

export function expectBothWays(bytes, value) {
  expect(decodeMessage(bytes)).toEqual(value);
  expect(toHex(encodeMessage(value))).toBe(toHex(bytes));
}

/** The first fault of a message, whether it is thrown or listed. */
export function faultOf(bytes) {
  try {
    return decodeMessage(bytes).faults?.[0];
  } catch (error) {
    return error;
  }
}
