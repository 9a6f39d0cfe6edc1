import type { LeafValue } from '../data.js';
import type { LeafListNode, LeafNode } from '../schema.js';
import { memberTypes, valueType } from '../type.js';
import { Mismatch, type Spelling } from '../value/mismatch.js';
import { plainDigits } from '../value/number.js';
import { readValue } from '../value/read.js';
import { JsonNumber } from './parse.js';

/** Undefined for what is not the value of a leaf. */
export function spellJson(value: unknown): Spelling | undefined {
  if (typeof value === 'string') return { text: value, form: 'string' };
  if (typeof value === 'boolean') return { text: String(value), form: 'boolean' };
  if (typeof value === 'number' || typeof value === 'bigint') return { text: String(value), form: 'number' };
  if (value instanceof JsonNumber) return { text: value.text, form: 'number' };
  if (value instanceof Uint8Array) return { text: Buffer.from(value).toString('base64'), form: 'string' };
  return Array.isArray(value) && value.length === 1 && value[0] === null ? { text: '', form: 'empty' } : undefined;
}

/** The strict reading comes first, so that forgiving never changes which member of a union a value is. */
export function readForgiving(node: LeafNode | LeafListNode, spelling: Spelling): LeafValue | Mismatch {
  const strict = readValue(node, node.type, spelling);
  if (!(strict instanceof Mismatch) || spelling.form === 'empty') return strict;
  const asText = readValue(node, node.type, { text: spelling.text, form: 'text' });
  if (!(asText instanceof Mismatch)) return asText;
  const values = respellings(node, spelling).map((text) => readValue(node, node.type, { text, form: 'text' }));
  return values.find((value) => !(value instanceof Mismatch)) ?? asText.about(spelling);
}

function respellings(node: LeafNode | LeafListNode, { text, form }: Spelling): string[] {
  if (form === 'number') return [plainDigits(text)];
  return memberTypes(valueType(node.type)).flatMap((member) => {
    const type = valueType(member);
    if (type.kind === 'empty') return text === 'true' ? [''] : [];
    if (type.kind !== 'identityref') return [];
    const namesakes = [...type.identities].filter(([, identity]) => identity.name === text);
    return namesakes.length === 1 ? namesakes.map(([name]) => name) : [];
  });
}
