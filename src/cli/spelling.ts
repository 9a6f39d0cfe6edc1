import { BANDWIDTH_HINT, parseBandwidth, parseBoolean } from '../files/quantity.js';
import { type Route, isMapping } from '../files/yaml.js';
import { quoted } from '../yang/error.js';
import { JsonNumber } from '../yang/json/parse.js';
import { findChild } from '../yang/names.js';
import type { LeafListNode, LeafNode, SchemaNode } from '../yang/schema.js';
import { valueType } from '../yang/type.js';

export const BANDWIDTH_UNITS = 'bits/second';

type Fault = (problem: string, route: Route) => Error;

/** Turns the spellings that only files and flags have into ones that the decoder knows, and leaves all else for it to judge. */
export function respell(node: SchemaNode | undefined, value: unknown, route: Route, fault: Fault): unknown {
  if (!node) return value;
  if (Array.isArray(value)) return value.map((item, index) => respell(node, item, [...route, index], fault));
  if (node.kind === 'leaf' || node.kind === 'leaf-list') return respellLeaf(node, value, route, fault);
  if (!isMapping(value)) return value;
  const members = Object.entries(value);
  return Object.fromEntries(
    members.map(([name, member]) => [name, respell(findChild(node, name), member, [...route, name], fault)]),
  );
}

function respellLeaf(node: LeafNode | LeafListNode, value: unknown, route: Route, fault: Fault): unknown {
  if (typeof value !== 'string') return value;
  if (node.units === BANDWIDTH_UNITS) {
    if (/^\d+(\.\d+)?e\+?\d+$/i.test(value)) return new JsonNumber(value);
    const bits = parseBandwidth(value);
    if (bits === undefined) throw fault(`${quoted(value)} is not a bandwidth; ${BANDWIDTH_HINT}`, route);
    return String(bits);
  }
  const { kind } = valueType(node.type);
  if (kind === 'boolean') return parseBoolean(value) ?? value;
  return kind === 'integer' && /^0x[\da-f]+$/i.test(value) ? String(BigInt(value)) : value;
}
