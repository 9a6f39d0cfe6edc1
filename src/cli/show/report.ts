import { childOf, nodeAt, type Path } from '../../yang/path.js';
import type { ListNode, Schema } from '../../yang/schema.js';

/** What `show` has read, in both of its forms. */
export interface Report {
  readonly json: unknown;
  /** No lines means that there is nothing of the kind. */
  lines(): string[];
}

export function listAt(schema: Schema, path: Path): ListNode {
  const node = nodeAt(schema, path);
  if (node?.kind !== 'list') throw new TypeError(`${path.at(-1)?.member} is not a list`);
  return node;
}

/** The `fields` parameter for those of the wanted paths that the list has (RFC 8040 §4.8.3). */
export function fieldsOf(list: ListNode, wanted: readonly string[]): string {
  return wanted.filter((path) => path.split('/').reduce<ReturnType<typeof childOf>>(childOf, list)).join(';');
}
