import { quoted } from '../../yang/error.js';
import { suggestion } from '../../yang/suggest.js';
import { findPaths } from '../client/lookup.js';
import {
  type PathEntry,
  type PathList,
  endOf,
  entryPath,
  labelOf,
  pathLists,
  teardownOf,
} from '../client/path-lists.js';
import type { Restconf } from '../client/restconf.js';
import { UsageError } from '../errors.js';
import { bandwidthText, describe, listsOf, routeText } from '../view/data.js';
import { type Cell, aligned, indented, table } from '../view/table.js';
import { type Report, fieldsOf } from './report.js';

export interface PathFilter {
  readonly kind?: string;
  readonly status?: string;
  readonly json?: boolean;
}

type Listed = PathEntry & {
  readonly kind: string;
  readonly delegated?: boolean;
  readonly constraints?: { readonly bandwidth?: string };
};

const SUMMARY = [
  'source',
  'destination',
  'constraints/bandwidth',
  'state/status',
  'state/reason',
  'state/in-sync',
  'state/route',
];

/** Configured and delegated paths, and deleted ones that routers still hold. */
export async function showPaths(client: Restconf, { kind, status, json }: PathFilter): Promise<Report> {
  const found: Listed[][] = [];
  for (const list of listsOfKind(client, kind)) {
    const entries = await client.entries<PathEntry>(list.path, json ? {} : { fields: fieldsOf(list.node, SUMMARY) });
    const teardown = list.node.config ? teardownOf(client.schema, list) : undefined;
    const leaving = teardown ? await client.entries<{ name: string; reason?: string }>(teardown) : [];
    found.push(
      entries.map((entry) => ({ kind: list.kind, ...(!list.node.config && { delegated: true }), ...entry })),
      leaving.map(({ name, reason }) => ({ kind: list.kind, name, state: { status: 'teardown', reason } })),
    );
  }
  const paths = found.flat().filter(({ state }) => status === undefined || state?.status === status);
  const heading = ['name', 'kind', 'status', 'bandwidth', 'route', 'reason'];
  return { json: paths, lines: () => table(heading, paths.map(summary)) };
}

function summary(path: Listed): Cell[] {
  const { status, route, reason, 'in-sync': inSync } = path.state ?? {};
  return [
    path.name,
    path.delegated ? `${path.kind} (delegated)` : path.kind,
    status === 'up' && !inSync ? 'up (not in sync)' : status,
    bandwidthText(path.constraints?.bandwidth),
    routeText(route) ?? ['source', 'destination'].flatMap((end) => endOf(path, end) ?? []).join(' ... '),
    reason,
  ];
}

/** All that is known of one path. Several routers may each delegate an LSP of one name, and then JSON has the first. */
export async function showPath(client: Restconf, given: string): Promise<Report> {
  const [ref] = await findPaths(client, pathLists(client.schema), [given]);
  if (!ref) throw new TypeError('one name gives one path');
  const { list, name } = ref;
  const all = await client.entries<PathEntry>(list.node.config ? entryPath(list.path, name) : list.path);
  const entries = all.filter((entry) => entry.name === name);
  return {
    json: entries[0] && { kind: list.kind, ...entries[0] },
    lines: () => entries.flatMap((entry) => [...aligned([[labelOf(ref)]]), ...indented(hopByHop(list, entry))]),
  };
}

/** A kind of path that holds nothing for each hop still has its nodes and links. */
function hopByHop({ node }: PathList, entry: PathEntry): string[] {
  const { link = [], ...state } = entry.state ?? {};
  if (!state.route || listsOf(node, { state }).length > 0) return describe(node, entry);
  const hops = state.route.map((name, index) => [name, link[index]]);
  return [...describe(node, { ...entry, state }), '', 'hop', ...indented(table(['node', 'out-link'], hops))];
}

function listsOfKind({ schema }: Restconf, kind: string | undefined): PathList[] {
  const all = pathLists(schema);
  const lists = all.filter((list) => kind === undefined || list.kind === kind);
  if (kind === undefined || lists.length > 0) return lists;
  const kinds = [...new Set(all.map((list) => list.kind))];
  throw new UsageError(`no kind ${quoted(kind)}${suggestion(kind, kinds) || `; the kinds are ${kinds.join(', ')}`}`);
}
