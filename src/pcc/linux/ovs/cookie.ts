import { createHash } from 'node:crypto';

/*
 * A cookie says whose a flow is and what it does, so flows are compared without parsing Open vSwitch's text:
 *
 *   | 0x4189 (16 bits) | 0 | incoming label (20) | hash of the flow (27) |
 *   | 0x4189 (16 bits) | 1 | hash of the flow (47)                       |    an ingress flow
 */
const OWNER = 0x4189n << 48n;
const INGRESS = 1n << 47n;
const LABEL_SHIFT = 27n;
const COOKIE_BITS = 64;

/** The cookies that agree with `value` in all but their lowest `freeBits`. */
export interface CookieRange {
  readonly value: bigint;
  readonly freeBits: bigint;
}

export const OWN_COOKIES: CookieRange = { value: OWNER, freeBits: 48n };
export const INGRESS_COOKIES: CookieRange = { value: OWNER | INGRESS, freeBits: 47n };

export function labelCookies(label: number): CookieRange {
  return { value: OWNER | (BigInt(label) << LABEL_SHIFT), freeBits: LABEL_SHIFT };
}

export function cookieOf({ value, freeBits }: CookieRange, flow: string): string {
  const hash = createHash('sha256').update(flow).digest().readBigUInt64BE();
  return hex(value | BigInt.asUintN(Number(freeBits), hash));
}

export function cookieMatch({ value, freeBits }: CookieRange): string {
  return `cookie=${hex(value)}/${hex(BigInt.asUintN(COOKIE_BITS, -1n << freeBits))}`;
}

function hex(value: bigint): string {
  return `0x${value.toString(16)}`;
}
