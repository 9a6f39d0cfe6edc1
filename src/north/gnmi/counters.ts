import type { Fields, Query } from '../../datastore/read/query.js';
import { isParent, type SchemaNode } from '../../yang/schema.js';

/** Narrows a query on `node` to its counters, which move without an event; undefined if it has none. */
export function countersOf(node: SchemaNode, query: Query): Query | undefined {
  const fields = counterFields(node, query.depth ?? Infinity);
  return fields && { ...query, depth: undefined, fields: fields.size > 0 ? fields : undefined };
}

function counterFields(node: SchemaNode, depth: number): Fields | undefined {
  if (!isParent(node)) return /counter(32|64)$/.test(node.type.typedef?.name ?? '') ? new Map() : undefined;
  if (depth === 0) return undefined;
  const fields = new Map<string, Fields>();
  for (const [member, child] of node.children) {
    const within = counterFields(child, depth - 1);
    if (within) fields.set(member, within);
  }
  return fields.size > 0 ? fields : undefined;
}
