import { quoted } from '../error.js';
import type { Complaint } from '../schema.js';
import { valueType, type Bounds, type LeafType } from '../type.js';
import { formatDecimal } from './number.js';

/** A value as it was written: in JSON with one of JSON's types, or as bare text in XML, a URL or a module. */
export interface Spelling {
  readonly text: string;
  readonly form: 'string' | 'number' | 'boolean' | 'empty' | 'text';
  /** The module that a prefix stands for. In JSON a prefix is a module's name. */
  readonly moduleOf?: (prefix: string) => string | undefined;
}

/** Why a value is not of a type. Unions try types in turn, so the words are found only if someone asks. */
export class Mismatch {
  constructor(
    private readonly spelling: Spelling,
    private readonly expected: () => string,
    readonly rule?: Complaint,
  ) {}

  /** The same complaint, quoting the value as it was really written. */
  about(spelling: Spelling): Mismatch {
    return new Mismatch(spelling, this.expected, this.rule);
  }

  get reason(): string {
    const { text, form } = this.spelling;
    const shown = form === 'string' || form === 'text' ? quoted(text) : quoted(text).slice(1, -1) || '[null]';
    return this.rule?.message ? `${this.rule.message} (got ${shown})` : `expected ${this.expected()}, not ${shown}`;
  }
}

/** The values of a type, in words. */
export function describeType(declared: LeafType): string {
  const type = valueType(declared);
  switch (type.kind) {
    case 'integer':
      return `a whole number (${describeBounds(type.range)})`;
    case 'decimal64':
      return `a number (${describeBounds(type.range, type.fractionDigits)}) of at most ${type.fractionDigits} decimals`;
    case 'string':
      return type.format?.noun ?? (type.length ? `text of ${describeBounds(type.length)} characters` : 'text');
    case 'binary':
      return type.length ? `${describeBounds(type.length)} bytes in base64` : 'base64';
    case 'enumeration':
      return `one of ${[...type.names.keys()].join(', ')}`;
    case 'bits':
      return `any of ${[...type.names.keys()].join(', ')}, joined by spaces`;
    case 'identityref':
      return `one of ${[...type.identities.keys()].join(', ')}`;
    case 'union':
      return type.members.map(describeType).join(' or ');
    case 'instance-identifier':
      return 'the path of one node';
    case 'boolean':
      return 'true or false';
    case 'empty':
      return 'no value ([null] in JSON)';
  }
}

function describeBounds({ intervals }: Bounds, fractionDigits = 0): string {
  const text = (bound: bigint): string => formatDecimal(bound, fractionDigits);
  return intervals.map(({ min, max }) => (min === max ? text(min) : `${text(min)} to ${text(max)}`)).join(', ');
}
