import { fit } from './writer.js';

/** Labels below this have special meanings (RFC 3032 §2.1). */
export const FIRST_UNRESERVED_LABEL = 16;

const LABEL_BITS = 20;
const LABEL_SHIFT = 12;

/** PCEP carries a label as a label stack entry does: in the top 20 bits of a word (RFC 3032 §2.1). */
export function labelIn(word: number): number {
  return word >>> LABEL_SHIFT;
}

/** The rest of a label stack entry: traffic class, bottom of stack and TTL. */
export function stackFieldsIn(word: number): number {
  return word & ((1 << LABEL_SHIFT) - 1);
}

export function labelWord(label: number, stackFields = 0): number {
  return (fit(label, LABEL_BITS, 'the label') << LABEL_SHIFT) | fit(stackFields, LABEL_SHIFT, 'the TC, S and TTL');
}
