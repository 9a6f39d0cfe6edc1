import { resolveTarget, rootTarget } from '../../north/restconf/api-path.js';
import { type Path, pathId, splitKey } from '../../yang/path.js';
import type { Schema } from '../../yang/schema.js';
import { pathLists } from '../client/path-lists.js';
import type { Edit, Restconf } from '../client/restconf.js';
import { printable } from '../terminal.js';

/** What a write does to one record. */
export interface Change {
  readonly operation: 'create' | 'update' | 'delete';
  readonly path: Path;
}

/** Past this many, a write's changes are only counted. */
export const MAX_LISTED = 50;

/** Has the controller check the edits and say what they would change. Throws as the write would. */
export async function rehearse(client: Restconf, edits: readonly Edit[]): Promise<Change[]> {
  if (edits.length === 0) return [];
  const reply = await client.patch(edits, { 'dry-run': 'true' });
  const { change = [] } = reply['pcegate-restconf:dry-run'] as {
    change?: { operation: Change['operation']; target: string }[];
  };
  const root = rootTarget(client.schema);
  return change.map(({ operation, target }) => {
    const { path, node } = resolveTarget(root, target);
    // Settings that were never written still had their defaults.
    return { operation: node.kind === 'list' ? operation : 'update', path };
  });
}

/** Names records as the other commands do: `pcecc/gold`, `link/Seattle-Denver`, `speaker`. */
export function recordNamer(schema: Schema): (path: Path) => string {
  const kinds = new Map(pathLists(schema).map(({ path, kind }) => [pathId(path), kind]));
  return ([top, entry]) => {
    if (!top || !entry) return top?.member.split(':').at(-1) ?? '';
    const list = kinds.get(pathId([top, { member: entry.member }])) ?? entry.member;
    return printable(`${list}/${splitKey(entry.key ?? '').join()}`);
  };
}

/** `pcecc/gold created`, for each change of a small write. */
export function changeLines(schema: Schema, changes: readonly Change[]): string[] {
  const nameOf = recordNamer(schema);
  return changes.length > MAX_LISTED ? [] : changes.map(({ operation, path }) => `${nameOf(path)} ${operation}d`);
}

/** `2 created, 1 unchanged` or, of a dry run, `2 to create, 1 unchanged`. `total` counts the records of the request. */
export function tally(changes: readonly Change[], total: number, tense: 'done' | 'planned'): string {
  const counts = (['create', 'update', 'delete'] as const).map((operation) => ({
    count: changes.filter((change) => change.operation === operation).length,
    word: tense === 'done' ? `${operation}d` : `to ${operation}`,
  }));
  const parts = [...counts, { count: total - changes.length, word: 'unchanged' }].filter(({ count }) => count > 0);
  return parts.map(({ count, word }) => `${count} ${word}`).join(', ');
}
