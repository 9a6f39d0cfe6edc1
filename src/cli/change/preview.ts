import { mergeObject } from '../../datastore/config/merge.js';
import type { ComputePathOutput } from '../../translate/generated/pcegate-path.js';
import type { DataObject } from '../../yang/data.js';
import { pathId } from '../../yang/path.js';
import type { ParentNode } from '../../yang/schema.js';
import { recordsOf } from '../client/edits.js';
import { NODES } from '../client/lookup.js';
import { endOf, pathLists } from '../client/path-lists.js';
import { Refusal } from '../client/refusal.js';
import type { Restconf } from '../client/restconf.js';
import { allLeavesOf, routeText } from '../view/data.js';
import { type Cell, aligned, indented } from '../view/table.js';
import { type Change, recordNamer } from './changes.js';

/** Each record that a document would change, leaf by leaf, and for a path the route that it would take now. */
export async function preview(
  client: Restconf,
  document: DataObject,
  changes: readonly Change[],
  operation: 'replace' | 'merge',
): Promise<string[]> {
  const { schema } = client;
  const nameOf = recordNamer(schema);
  const pathNodes = new Set<ParentNode>(pathLists(schema).map(({ node }) => node));
  const changed = new Set(changes.map(({ path }) => pathId(path)));
  const current = recordsOf(schema, await client.container([], { content: 'config' }));
  const stored = new Map(current.map(({ path, data }) => [pathId(path), data]));

  const lines: string[] = [];
  let hasRoutes = false;
  for (const { path, node, data } of recordsOf(schema, document).filter(({ path }) => changed.has(pathId(path)))) {
    const before = stored.get(pathId(path));
    const after = operation === 'merge' || node.kind !== 'list' ? mergeObject(node, before, data) : data;
    const rows = difference(node, before ?? {}, after);
    if (pathNodes.has(node)) rows.push(['=', 'route', await routeOf(client, after, before)]);
    hasRoutes ||= pathNodes.has(node);
    lines.push(`${before || node.kind !== 'list' ? '~' : '+'} ${nameOf(path)}`, ...indented(aligned(rows)));
  }
  if (!hasRoutes) return lines;
  const movesTopology = changes.some(({ path }) => path[0]?.member === NODES[0]?.member);
  return [
    ...lines,
    `Each route is computed alone, on the ${movesTopology ? 'topology before this file' : 'network as it is now'}.`,
  ];
}

function difference(node: ParentNode, before: DataObject, after: DataObject): Cell[][] {
  const [old, next] = [new Map(allLeavesOf(node, before)), new Map(allLeavesOf(node, after))];
  const keys = node.kind === 'list' ? node.keys.map(({ name }) => name) : [];
  return [...new Set([...next.keys(), ...old.keys()])].flatMap((name) => {
    const [from, to] = [old.get(name), next.get(name)];
    if (from === to || keys.includes(name)) return [];
    if (from === undefined) return [['+', name, to]];
    return [to === undefined ? ['-', name, from] : ['~', name, `${from} -> ${to}`]];
  });
}

async function routeOf(
  client: Restconf,
  entry: DataObject,
  before: DataObject | undefined,
): Promise<string | undefined> {
  const { constraints, switching } = entry;
  const input = { source: endOf(entry, 'source'), destination: endOf(entry, 'destination'), constraints, switching };
  try {
    const { route, reason } = (await client.invoke('compute-path', input)) as ComputePathOutput;
    const holds = (before?.constraints as DataObject | undefined)?.bandwidth !== undefined;
    return `${routeText(route) ?? reason}${holds ? ' (as if it could not reuse its own bandwidth)' : ''}`;
  } catch (error) {
    // The whole file is valid, so what is missing is something that the file adds.
    if (error instanceof Refusal && error.tag === 'data-missing') return 'not known until the topology is applied';
    throw error;
  }
}
