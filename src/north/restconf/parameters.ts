import type { Position } from '../../datastore/config/transaction.js';
import type { Fields } from '../../datastore/read/query.js';
import { quoted } from '../../yang/error.js';
import { resolveChild } from '../../yang/names.js';
import { pathId, type Path } from '../../yang/path.js';
import type { SchemaNode } from '../../yang/schema.js';
import { badRequest } from '../http/http-error.js';
import { resolveTarget, type Target } from './api-path.js';

export type Parameters = ReadonlyMap<string, string>;

const MAX_DEPTH = 65535;

/** Refuses a parameter that is unexpected, repeated or empty (RFC 8040 §4.8). */
export function parseParameters(query: string, allowed: readonly string[]): Parameters {
  const parameters = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(query)) {
    if (!allowed.includes(name)) {
      throw badRequest(
        `unexpected query parameter ${quoted(name)}; this request takes ${allowed.join(', ') || 'none'}`,
      );
    }
    if (parameters.has(name)) throw badRequest(`the query parameter ${name} is given twice`);
    if (value === '') throw badRequest(`the query parameter ${name} needs a value`);
    parameters.set(name, value);
  }
  return parameters;
}

export function oneOf<const Value extends string>(
  name: string,
  given: string | undefined,
  values: readonly Value[],
): Value | undefined {
  const value = values.find((candidate) => candidate === given);
  if (given === undefined || value) return value;
  throw badRequest(`${name} must be one of ${values.join(', ')}, not ${quoted(given)}`);
}

/** The levels wanted below the target, which is itself at depth 1 (RFC 8040 §4.8.2). */
export function parseDepth(text = 'unbounded'): number {
  if (text === 'unbounded') return Infinity;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_DEPTH) return Number(text) - 1;
  throw badRequest(`depth must be from 1 to ${MAX_DEPTH}, or "unbounded"`);
}

/** `where` and `point` of RFC 8040 §4.8.5 and RFC 8072 §2.5. The point's path starts at `base`. */
export function parsePosition(entry: Path, base: Target, given?: string, point?: string): Position | undefined {
  const where = oneOf('the place to insert', given, ['first', 'last', 'before', 'after']);
  if (where !== 'before' && where !== 'after') {
    if (point !== undefined) throw badRequest('a point goes only with "before" or "after"');
    return where && { where };
  }
  if (point === undefined) throw badRequest(`"${where}" needs a point`);
  const { path } = resolveTarget(base, point);
  const key = path.at(-1)?.key;
  const sibling = [...entry.slice(0, -1), { member: entry.at(-1)?.member ?? '', key }];
  if (key === undefined || pathId(path) !== pathId(sibling))
    throw badRequest('the point must be an entry of the same list');
  return { where, point: key };
}

/** A `fields-expr` (RFC 8040 §4.8.3). */
export function parseFields(text: string, target: Target): Fields {
  const tokens = text.split(/([/;()])/).filter(Boolean);
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;
  const fail = (): never => {
    throw badRequest(`fields is malformed at ${at < tokens.length ? quoted(tokens.slice(at).join('')) : 'its end'}`);
  };
  const field = (parent: SchemaNode, path: Path): Fields => {
    const name = tokens[at] ?? '';
    if (!/^[^/;()]/.test(name)) fail();
    at++;
    const node = resolveChild(parent, name, path);
    const below = [...path, { member: node.member }];
    if (take('/')) return new Map([[node.member, field(node, below)]]);
    if (!take('(')) return new Map([[node.member, new Map()]]);
    const inner = list(node, below);
    return take(')') ? new Map([[node.member, inner]]) : fail();
  };
  const list = (parent: SchemaNode, path: Path): Fields => {
    let fields = field(parent, path);
    while (take(';')) fields = union(fields, field(parent, path));
    return fields;
  };
  const fields = list(target.node, target.path);
  return at === tokens.length ? fields : fail();
}

function union(left: Fields, right: Fields): Fields {
  if (left.size === 0 || right.size === 0) return new Map();
  const merged = new Map(left);
  for (const [member, fields] of right) merged.set(member, union(merged.get(member) ?? fields, fields));
  return merged;
}
