import type { Complaint, LeafListNode, LeafNode, Module } from './schema.js';
import type { XPath } from './xpath/expression.js';

export interface Identity {
  readonly name: string;
  readonly module: Module;
  /** The `module:name` of all that it is derived from, directly or not. */
  readonly ancestors: ReadonlySet<string>;
}

/** A `range` or `length`. Decimal bounds are scaled to whole numbers. */
export interface Bounds extends Complaint {
  readonly intervals: readonly { readonly min: bigint; readonly max: bigint }[];
}

export interface Pattern extends Complaint {
  /** As the module wrote it, in XML Schema's syntax. */
  readonly text: string;
  readonly regex: RegExp;
  readonly inverted: boolean;
}

interface TypeBase {
  /** The nearest typedef that it was derived from. */
  readonly typedef?: { readonly module: Module; readonly name: string };
}

export interface IntegerType extends TypeBase {
  readonly kind: 'integer';
  readonly signed: boolean;
  /** A value is a string if this is 64, and else a number. */
  readonly bits: 8 | 16 | 32 | 64;
  readonly range: Bounds;
}

export interface DecimalType extends TypeBase {
  readonly kind: 'decimal64';
  readonly fractionDigits: number;
  readonly range: Bounds;
}

/** The syntax of a built-in typedef such as `ipv6-address`. */
export interface StringFormat {
  /** For messages: "an IPv6 address". */
  readonly noun: string;
  /** Undefined if the text is not of this format. */
  readonly canonical: (text: string) => string | undefined;
}

export interface StringType extends TypeBase {
  readonly kind: 'string';
  readonly length?: Bounds;
  readonly patterns: readonly Pattern[];
  readonly format?: StringFormat;
}

interface BinaryType extends TypeBase {
  readonly kind: 'binary';
  readonly length?: Bounds;
}

/** Names with their enum values or bit positions; bits are in the order of their positions. */
export interface NamedType extends TypeBase {
  readonly kind: 'enumeration' | 'bits';
  readonly names: ReadonlyMap<string, number>;
}

/** A value is always `module:name`. */
interface IdentityrefType extends TypeBase {
  readonly kind: 'identityref';
  /** All that are allowed, by `module:name`. */
  readonly identities: ReadonlyMap<string, Identity>;
}

export interface LeafrefType extends TypeBase {
  readonly kind: 'leafref';
  readonly path: XPath;
  readonly requireInstance: boolean;
  readonly target: LeafNode | LeafListNode;
}

export interface UnionType extends TypeBase {
  readonly kind: 'union';
  /** Nested unions are flattened. */
  readonly members: readonly LeafType[];
}

interface InstanceIdentifierType extends TypeBase {
  readonly kind: 'instance-identifier';
  readonly requireInstance: boolean;
}

interface PlainType extends TypeBase {
  readonly kind: 'boolean' | 'empty';
}

export type LeafType =
  | IntegerType
  | DecimalType
  | StringType
  | BinaryType
  | NamedType
  | IdentityrefType
  | LeafrefType
  | UnionType
  | InstanceIdentifierType
  | PlainType;

/** The type that decides what values look like: for a leafref, that of its target. */
export function valueType(type: LeafType): Exclude<LeafType, LeafrefType> {
  return type.kind === 'leafref' ? valueType(type.target.type) : type;
}

/** The members of a union, or else the type alone. */
export function memberTypes(type: LeafType): readonly LeafType[] {
  return type.kind === 'union' ? type.members : [type];
}
