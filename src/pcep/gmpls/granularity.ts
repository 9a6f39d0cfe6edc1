import { EncodeError } from '../errors.js';

/** How much an ERO should say about each hop (RFC 8779 §2.2). */
export type Granularity = 'node' | 'link' | 'label';

const BY_CODE = [undefined, 'node', 'link', 'label'] as const;

/** Reads the lowest two bits. */
export function granularityIn(bits: number): Granularity | undefined {
  return BY_CODE[bits & 0b11];
}

export function granularityBits(granularity: Granularity | undefined): number {
  const code = BY_CODE.indexOf(granularity);
  if (code < 0) throw new EncodeError(`the granularity is ${granularity}, but must be node, link or label`);
  return code;
}
