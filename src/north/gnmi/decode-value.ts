import { status } from '@grpc/grpc-js';
import { EMPTY } from '../../yang/data.js';
import type { DocumentLimits } from '../../yang/document-limits.js';
import { DataError } from '../../yang/error.js';
import { JsonNumber, parseJson } from '../../yang/json/parse.js';
import { findChild } from '../../yang/names.js';
import { qualifiedName, type SchemaNode } from '../../yang/schema.js';
import { valueType } from '../../yang/type.js';
import { RpcError } from '../grpc/status.js';
import type { TypedValue } from './messages.js';

/** The decimal digits that survive in a 32-bit float. */
const FLOAT_DIGITS = 7;
/** RFC 7950 §9.3.4. */
const MAX_FRACTION_DIGITS = 18;

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** A `TypedValue` as the plain value that `decodeValue` takes, which then converts it by the schema. */
export function plainValue(node: SchemaNode, typed: TypedValue | undefined, limits: DocumentLimits): unknown {
  switch (typed?.value) {
    case 'json_val':
      return fromJson(node, textOf(typed.json_val), limits);
    case 'json_ietf_val':
      return fromJson(node, textOf(typed.json_ietf_val), limits);
    case 'leaflist_val':
      return typed.leaflist_val.element.map((element) => scalar(node, element));
    default:
      return scalar(node, typed);
  }
}

function scalar(node: SchemaNode, typed: TypedValue | undefined): unknown {
  switch (typed?.value) {
    case 'string_val':
      return typed.string_val;
    case 'int_val':
      return BigInt(typed.int_val);
    case 'uint_val':
      return BigInt(typed.uint_val);
    case 'bool_val':
      return typed.bool_val && node.kind === 'leaf' && valueType(node.type).kind === 'empty' ? EMPTY : typed.bool_val;
    case 'bytes_val':
      return typed.bytes_val.toString('base64');
    case 'double_val':
      return typed.double_val;
    case 'float_val':
      // Rounding a whole number would turn one label or bandwidth into another.
      return Number.isInteger(typed.float_val) ? typed.float_val : Number(typed.float_val.toPrecision(FLOAT_DIGITS));
    case 'decimal_val':
      return decimal(typed.decimal_val);
    case 'ascii_val':
    case 'any_val':
    case 'proto_bytes':
      throw new RpcError(status.UNIMPLEMENTED, `${typed.value} is an unsupported encoding; send JSON or a scalar`);
    case undefined:
      throw new DataError('invalid-value', 'a value is missing from "val"; to remove a node, use delete');
    default:
      throw new DataError('invalid-value', 'the elements of a leaflist_val must be scalars');
  }
}

function decimal({ digits = '0', precision = 0 }: { digits?: string; precision?: number }): JsonNumber {
  if (precision > MAX_FRACTION_DIGITS) {
    throw new DataError('invalid-value', `a precision of ${precision} is over the limit of ${MAX_FRACTION_DIGITS}`);
  }
  if (precision === 0) return new JsonNumber(digits);
  const padded = digits.replace(/\d+/, (magnitude) => magnitude.padStart(precision + 1, '0'));
  return new JsonNumber(`${padded.slice(0, -precision)}.${padded.slice(-precision)}`);
}

function fromJson(node: SchemaNode, text: string, limits: DocumentLimits): unknown {
  try {
    return unwrapped(node, parseJson(text, limits));
  } catch (error) {
    // pygnmi sends a Python string without its quotes, and so do the examples of §2.3.1.
    if (node.kind === 'leaf' && /^\s*[^\s"[{]/.test(text)) return text;
    throw error;
  }
}

function textOf(bytes: Buffer): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    throw new DataError('malformed-message', 'the JSON value is not UTF-8 text');
  }
}

/** Some clients put the node's own name around its value, as RESTCONF does: `{"lsp": [...]}`. */
function unwrapped(node: SchemaNode, json: unknown): unknown {
  if (node.kind === 'root' || typeof json !== 'object' || json === null) return json;
  const [only, ...others] = Object.entries(json as Record<string, unknown>);
  if (!only || others.length > 0) return json;
  const [name, inner] = only;
  return (name === node.name || name === qualifiedName(node)) && !findChild(node, name) ? inner : json;
}
