import { DataError, quoted } from '../../yang/error.js';
import { findChild, unknownChild } from '../../yang/names.js';
import { splitKey, type Path } from '../../yang/path.js';
import { schemaOf, type Schema, type SchemaNode } from '../../yang/schema.js';
import { parseKey } from '../../yang/value.js';
import { badRequest, notFound } from '../http/http-error.js';

export interface Target {
  readonly path: Path;
  readonly node: SchemaNode;
}

export const rootTarget = (schema: Schema): Target => ({ path: [], node: schema });

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw badRequest(`${quoted(text)} is not percent-encoded UTF-8; write a literal "%" as "%25"`);
  }
}

/** A list or leaf-list as a whole, not one entry of it. */
export function isWholeList({ path, node }: Target): boolean {
  return (node.kind === 'list' || node.kind === 'leaf-list') && path.at(-1)?.key === undefined;
}

/** Follows an `api-path` (RFC 8040 §3.5.3). It is split first and decoded after, so a key may hold any character. */
export function resolveTarget(base: Target, text: string): Target {
  return text.split('/').filter(Boolean).reduce(descend, base);
}

function descend(parent: Target, segment: string): Target {
  const schema = schemaOf(parent.node);
  const refuse = (path: Path, reason: string): DataError => new DataError('invalid-value', reason, { schema, path });
  if (isWholeList(parent)) throw refuse(parent.path, 'name one entry of this list, as in list=key');
  const equals = segment.indexOf('=');
  const name = percentDecoded(equals < 0 ? segment : segment.slice(0, equals));
  const node = findChild(parent.node, name);
  if (!node) throw notFound(unknownChild(parent.node, name, parent.path).message);
  const { member } = node;
  const path = [...parent.path, { member }];
  if (equals < 0) return { path, node };
  if (node.kind !== 'list' && node.kind !== 'leaf-list') throw refuse(path, 'this is not a list, and takes no key');
  const values = segment.slice(equals + 1).split(',');
  const count = node.kind === 'list' ? node.keys.length : 1;
  if (values.length !== count) {
    throw refuse(path, `expected ${count} key value(s), but got ${values.length}; write a comma in a key as %2C`);
  }
  return { path: [...parent.path, { member, key: parseKey(node, values.map(percentDecoded), path) }], node };
}

export function formatApiPath(path: Path): string {
  const keyOf = (key?: string): string => (key === undefined ? '' : `=${splitKey(key).map(encodeURIComponent).join()}`);
  return path.map(({ member, key }) => `/${member}${keyOf(key)}`).join('');
}
