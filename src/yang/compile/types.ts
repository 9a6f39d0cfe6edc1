import type { Module } from '../schema.js';
import type { Bounds, IntegerType, LeafrefType, LeafType, NamedType, Pattern } from '../type.js';
import { parseDecimal } from '../value/number.js';
import { xsdRegex } from '../xsd-regex.js';
import { FORMATS } from './built-in.js';
import { complaintOf, type Library } from './library.js';
import { all, one, refuse, required, type Statement } from './statement.js';

/** The substatements that narrow each kind of type, and those that only the built-in type itself takes. */
const RESTRICTIONS: Readonly<Record<LeafType['kind'], { narrow: readonly string[]; define?: string }>> = {
  integer: { narrow: ['range'] },
  decimal64: { narrow: ['range'], define: 'fraction-digits' },
  string: { narrow: ['length', 'pattern'] },
  binary: { narrow: ['length'] },
  enumeration: { narrow: ['enum'], define: 'enum' },
  bits: { narrow: ['bit'], define: 'bit' },
  identityref: { narrow: [], define: 'base' },
  leafref: { narrow: ['require-instance'], define: 'path' },
  union: { narrow: [], define: 'type' },
  'instance-identifier': { narrow: ['require-instance'] },
  boolean: { narrow: [] },
  empty: { narrow: [] },
};

const INTEGER_NAME = /^(u?)int(8|16|32|64)$/;
const ANY_LENGTH = wholeRange(false, 64);

/** A leafref gets its target once the whole tree is built. */
const UNLINKED = undefined as unknown as LeafrefType['target'];

/** The typedefs that a `type` statement goes through, nearest first. */
export function typedefsOf(library: Library, type: Statement): Statement[] {
  const typedefs: Statement[] = [];
  for (let at = type; !isBuiltIn(at.argument);) {
    const typedef = library.definition(at, 'typedef');
    if (typedefs.includes(typedef)) refuse(typedef, 'the typedef is derived from itself');
    typedefs.push(typedef);
    at = required(typedef, 'type');
  }
  return typedefs;
}

/** `module` is that of the leaf. */
export function compileType(library: Library, statement: Statement, module: Module): LeafType {
  const [typedef] = typedefsOf(library, statement);
  const base = typedef ? derivedType(library, typedef, module) : builtInType(library, statement, module);
  const { narrow, define } = RESTRICTIONS[base.kind];
  if (!typedef && define) required(statement, define);
  for (const child of statement.children) {
    const allowed = narrow.includes(child.keyword) || (!typedef && child.keyword === define);
    if (!allowed) refuse(child, `"${child.keyword}" does not apply to the type ${statement.argument}`);
  }
  return restrict(base, statement);
}

function isBuiltIn(name: string): boolean {
  return INTEGER_NAME.test(name) || (name !== 'integer' && Object.hasOwn(RESTRICTIONS, name));
}

function derivedType(library: Library, definition: Statement, module: Module): LeafType {
  const typedef = { module: library.sourceOf(definition).module, name: definition.argument };
  const type = { ...compileType(library, required(definition, 'type'), module), typedef };
  const format = typedef.module.origin === 'built-in' ? FORMATS.get(typedef.name) : undefined;
  return format && type.kind === 'string' ? { ...type, format } : type;
}

function builtInType(library: Library, statement: Statement, module: Module): LeafType {
  const [, unsigned, width] = INTEGER_NAME.exec(statement.argument) ?? [];
  const kind = width ? 'integer' : (statement.argument as LeafType['kind']);
  switch (kind) {
    case 'integer': {
      const bits = Number(width) as IntegerType['bits'];
      return { kind, signed: !unsigned, bits, range: wholeRange(!unsigned, bits) };
    }
    case 'decimal64':
      return {
        kind,
        fractionDigits: Number(required(statement, 'fraction-digits').argument),
        range: wholeRange(true, 64),
      };
    case 'string':
      return { kind, patterns: [] };
    case 'enumeration':
    case 'bits':
      return { kind, names: new Map() };
    case 'identityref': {
      const bases = all(statement, 'base').map((base) => library.baseName(base));
      const derived = [...library.identities].filter(([, { ancestors }]) => bases.every((base) => ancestors.has(base)));
      return { kind, identities: new Map(derived) };
    }
    case 'leafref':
      return {
        kind,
        path: library.xpath(required(statement, 'path'), module),
        requireInstance: true,
        target: UNLINKED,
      };
    case 'union': {
      const members = all(statement, 'type').map((member) => compileType(library, member, module));
      return { kind, members: members.flatMap((member) => (member.kind === 'union' ? member.members : [member])) };
    }
    case 'instance-identifier':
      return { kind, requireInstance: true };
    default:
      return { kind };
  }
}

function restrict(type: LeafType, statement: Statement): LeafType {
  const range = one(statement, 'range');
  const length = one(statement, 'length');
  const requireInstance = one(statement, 'require-instance');
  switch (type.kind) {
    case 'integer':
      return range ? { ...type, range: narrowBounds(type.range, range, 0) } : type;
    case 'decimal64':
      return range ? { ...type, range: narrowBounds(type.range, range, type.fractionDigits) } : type;
    case 'binary':
    case 'string': {
      const sized = length ? { ...type, length: narrowBounds(type.length ?? ANY_LENGTH, length, 0) } : type;
      if (sized.kind === 'binary') return sized;
      return { ...sized, patterns: [...sized.patterns, ...all(statement, 'pattern').map(compilePattern)] };
    }
    case 'enumeration':
    case 'bits':
      return statement.children.length > 0 ? { ...type, names: numberNames(type, statement.children) } : type;
    case 'leafref':
    case 'instance-identifier':
      return requireInstance ? { ...type, requireInstance: requireInstance.argument === 'true' } : type;
    default:
      return type;
  }
}

function wholeRange(signed: boolean, bits: number): Bounds {
  const size = 1n << BigInt(signed ? bits - 1 : bits);
  return { intervals: [{ min: signed ? -size : 0n, max: size - 1n }] };
}

/** RFC 7950 §9.2.4: ascending, disjoint, and within the bounds of the type that is restricted. */
function narrowBounds(base: Bounds, statement: Statement, fractionDigits: number): Bounds {
  const bound = (word: string): bigint | undefined => {
    if (word === 'min') return base.intervals[0]?.min;
    return word === 'max' ? base.intervals.at(-1)?.max : parseDecimal(word, fractionDigits);
  };
  let previous: bigint | undefined;
  const intervals = statement.argument.split('|').map((part) => {
    const ends = part.split('..').map((word) => bound(word.trim()));
    const [min, max] = [ends[0], ends.at(-1)];
    if (min === undefined || max === undefined || ends.length > 2) refuse(statement, `"${part}" is not an interval`);
    if (min > max || (previous !== undefined && min <= previous)) refuse(statement, 'the intervals must ascend');
    const fits = base.intervals.some((outer) => outer.min <= min && max <= outer.max);
    if (!fits) refuse(statement, `"${part}" is outside of what the type allows`);
    previous = max;
    return { min, max };
  });
  return { intervals, ...complaintOf(statement) };
}

function compilePattern(statement: Statement): Pattern {
  const text = statement.argument;
  try {
    return {
      text,
      regex: xsdRegex(text),
      inverted: one(statement, 'modifier') !== undefined,
      ...complaintOf(statement),
    };
  } catch (error) {
    return refuse(statement, (error as Error).message);
  }
}

/** RFC 7950 §9.6.4.2 and §9.7.4.2. A derived type picks from the names of its base, and keeps their numbers. */
function numberNames(base: NamedType, items: readonly Statement[]): Map<string, number> {
  const names = new Map<string, number>();
  for (const item of items) {
    const given = one(item, base.kind === 'bits' ? 'position' : 'value')?.argument;
    const inherited = base.names.get(item.argument);
    const next = names.size > 0 ? Math.max(...names.values()) + 1 : 0;
    const number = given === undefined ? (inherited ?? next) : Number(given);
    if (base.names.size > 0 && number !== inherited) refuse(item, `the base type has no such "${item.argument}"`);
    if (names.has(item.argument) || [...names.values()].includes(number)) refuse(item, 'the name or number is taken');
    names.set(item.argument, number);
  }
  return base.kind === 'bits' ? new Map([...names].sort((a, b) => a[1] - b[1])) : names;
}
