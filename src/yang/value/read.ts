import { EMPTY, type LeafValue } from '../data.js';
import { formatInstanceIdentifier } from '../path.js';
import { schemaOf, type LeafListNode, type LeafNode } from '../schema.js';
import { valueType, type Bounds, type DecimalType, type IntegerType, type LeafType, type StringType } from '../type.js';
import { readInstanceIdentifier } from './instance-identifier.js';
import { describeType, Mismatch, type Spelling } from './mismatch.js';
import { formatDecimal, parseDecimal, plainDigits } from './number.js';

/** RFC 7950 §9.4: control characters other than tab and line breaks, lone surrogates, and noncharacters. */
export const ILLEGAL_CHARACTER = /[^\t\n\r -\u{10ffff}]|[\p{Cs}\p{Noncharacter_Code_Point}]/u;
const SURROGATE_PAIRS = /[\u{10000}-\u{10ffff}]/gu;
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;
const BASE64_GROUP = 4;

/** The canonical value of a spelling. `type` is the node's, or one that it is made of. */
export function readValue(node: LeafNode | LeafListNode, declared: LeafType, spelling: Spelling): LeafValue | Mismatch {
  const type = valueType(declared);
  if (type.kind === 'union') {
    for (const member of type.members) {
      const value = readValue(node, member, spelling);
      if (!(value instanceof Mismatch)) return value;
    }
    return new Mismatch(spelling, () => describeType(type));
  }
  const form = jsonForm(type);
  if (spelling.form !== 'text' && spelling.form !== form) {
    const quotes = form === 'string' ? ' in quotes' : spelling.form === 'string' ? ' without quotes' : '';
    return new Mismatch(spelling, () => describeType(type) + quotes);
  }
  return readText(node, type, spelling) ?? new Mismatch(spelling, () => describeType(type));
}

/** RFC 7951 §6. */
function jsonForm(type: LeafType): Spelling['form'] {
  if (type.kind === 'integer') return type.bits === 64 ? 'string' : 'number';
  return type.kind === 'boolean' || type.kind === 'empty' ? type.kind : 'string';
}

function readText(node: LeafNode | LeafListNode, type: LeafType, spelling: Spelling): LeafValue | Mismatch | undefined {
  const { text } = spelling;
  switch (type.kind) {
    case 'integer':
    case 'decimal64':
      return readNumber(type, spelling);
    case 'string':
      return readString(type, spelling);
    case 'boolean':
      return text === 'true' || text === 'false' ? text === 'true' : undefined;
    case 'empty':
      return text === '' ? EMPTY : undefined;
    case 'enumeration':
      return type.names.has(text) ? text : undefined;
    case 'bits': {
      const given: string[] = text.match(/\S+/g) ?? [];
      const set = [...type.names.keys()].filter((name) => given.includes(name));
      return set.length === given.length ? set.join(' ') : undefined;
    }
    case 'binary': {
      if (!BASE64.test(text) || text.length % BASE64_GROUP !== 0) return undefined;
      const bytes = Buffer.from(text, 'base64');
      return outside(type.length, BigInt(bytes.length), type, spelling) ?? bytes.toString('base64');
    }
    case 'identityref': {
      const colon = text.indexOf(':');
      const prefix = text.slice(0, Math.max(colon, 0));
      const module = spelling.moduleOf ? spelling.moduleOf(prefix) : prefix || node.module.name;
      const name = `${module}:${text.slice(colon + 1)}`;
      return colon !== 0 && type.identities.has(name) ? name : undefined;
    }
    default: {
      const path = readInstanceIdentifier(schemaOf(node), spelling, readValue);
      return path && formatInstanceIdentifier(schemaOf(node), path);
    }
  }
}

function readNumber(type: IntegerType | DecimalType, spelling: Spelling): LeafValue | Mismatch | undefined {
  const fractionDigits = type.kind === 'decimal64' ? type.fractionDigits : 0;
  const hasExponent = spelling.form === 'number' && /e/i.test(spelling.text);
  const scaled = parseDecimal(hasExponent ? plainDigits(spelling.text) : spelling.text, fractionDigits);
  if (scaled === undefined) return undefined;
  const value = jsonForm(type) === 'number' ? Number(scaled) : formatDecimal(scaled, fractionDigits);
  return outside(type.range, scaled, type, spelling) ?? value;
}

/** The length comes first, so that no pattern runs over a huge text. */
function readString(type: StringType, spelling: Spelling): LeafValue | Mismatch | undefined {
  const { text } = spelling;
  if (ILLEGAL_CHARACTER.test(text)) return new Mismatch(spelling, () => 'valid Unicode without control characters');
  const wrongLength =
    type.length && outside(type.length, BigInt(text.replace(SURROGATE_PAIRS, ' ').length), type, spelling);
  if (wrongLength) return wrongLength;
  const broken = type.patterns.find(({ regex, inverted }) => regex.test(text) === inverted);
  if (broken) {
    return new Mismatch(
      spelling,
      () => `text that ${broken.inverted ? 'does not match' : 'matches'} ${broken.text}`,
      broken,
    );
  }
  return type.format ? type.format.canonical(text) : text;
}

function outside(bounds: Bounds | undefined, value: bigint, type: LeafType, spelling: Spelling): Mismatch | undefined {
  if (!bounds || bounds.intervals.some(({ min, max }) => min <= value && value <= max)) return undefined;
  return new Mismatch(spelling, () => describeType(type), bounds);
}
