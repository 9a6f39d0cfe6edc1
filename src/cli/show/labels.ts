import { findNode } from '../client/lookup.js';
import { pathLists } from '../client/path-lists.js';
import type { Restconf } from '../client/restconf.js';
import { table } from '../view/table.js';
import { type Report, fieldsOf } from './report.js';

interface Hop {
  readonly node: string;
  readonly 'in-label'?: number;
  readonly 'out-label'?: number;
  readonly 'next-hop'?: string;
}

const NAME_ORDER = new Intl.Collator('en', { numeric: true });

/** The label table of every router, or of one, as the paths' state gives it. */
export async function showLabels(client: Restconf, router: string | undefined): Promise<Report> {
  const only = router === undefined ? undefined : (await findNode(client, router)).name;
  const found: (Hop & { kind: string; path: string })[][] = [];
  for (const { kind, node, path } of pathLists(client.schema)) {
    if (!fieldsOf(node, ['state/hop/in-label'])) continue;
    const entries = await client.entries<{ name: string; state?: { hop?: Hop[] } }>(path, { fields: 'state/hop' });
    found.push(entries.flatMap(({ name, state }) => (state?.hop ?? []).map((hop) => ({ ...hop, kind, path: name }))));
  }
  const hops = found
    .flat()
    .filter(({ node }) => only === undefined || node === only)
    .sort((a, b) => NAME_ORDER.compare(a.node, b.node) || (a['in-label'] ?? 0) - (b['in-label'] ?? 0));
  const rows = hops.map((hop) => [
    hop.node,
    hop['in-label'],
    hop['out-label'],
    hop['next-hop'],
    `${hop.kind}/${hop.path}`,
  ]);
  return { json: hops, lines: () => table(['node', 'in-label', 'out-label', 'next-hop', 'path'], rows) };
}
