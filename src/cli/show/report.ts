import type { DataObject } from '../../yang/data.js';
import { childOf, nodeAt, type Path } from '../../yang/path.js';
import type { ListNode, Schema } from '../../yang/schema.js';
import type { Restconf } from '../client/restconf.js';
import { listTable } from '../view/data.js';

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

/** `columns` maps each title to a leaf. */
export async function showList(
  client: Restconf,
  path: Path,
  columns: Record<string, string>,
  fields?: string,
): Promise<Report> {
  const entries = await client.entries<DataObject>(path, { 'with-defaults': 'report-all', ...(fields && { fields }) });
  return { json: entries, lines: () => listTable(listAt(client.schema, path), entries, columns) };
}
