import { routeNodes, type Query } from '../../routing/index.js';
import { Multimap } from '../multimap.js';
import { restrict } from '../network/constraints.js';
import type { Network } from '../network/network.js';
import type { Path } from '../paths/path.js';
import type { Paths } from '../paths/paths.js';
import { holderOf } from './claims.js';
import type { GmplsIntent, LspExclusion } from './model.js';
import { reportedRoute } from './reported-route.js';

/**
 * The query without the links and nodes of some LSPs of its head end, apart from its own two ends (RFC 9504 §6.2.2).
 * Until the head end has synchronised, nothing is known of them and nothing can be sent to it either.
 */
export function excludeLsps({ peers, topology }: Network, query: Query, exclusions: readonly LspExclusion[]): Query {
  const { source, destination } = query;
  const peer = peers.ofNode(source);
  if (!peer?.ready) return query;
  return exclusions.reduce((narrowed, { name, desired }) => {
    const lsp = peer.lsps.named(name);
    const quoted = JSON.stringify(name);
    if (!lsp) return desired ? narrowed : restrict(narrowed, () => `${source} reports no LSP ${quoted} to exclude`);
    const { route } = reportedRoute(topology, source, lsp.report);
    const links = new Set(route.map(({ link }) => link));
    const nodes = new Set(routeNodes(route).filter((node) => node !== source && node !== destination));
    return restrict(narrowed, ({ link, to }) => {
      if (links.has(link)) return `link ${link.name} carries the excluded LSP ${quoted}`;
      return nodes.has(to) ? `${to} carries the excluded LSP ${quoted}` : undefined;
    });
  }, query);
}

/** Checks a path again whenever an LSP that it excludes appears, moves or goes. */
export function watchExclusions({ events }: Network, paths: Paths): void {
  const excluding = new Multimap<string, Path>();
  const keysOf = new WeakMap<Path, readonly string[]>();
  paths.events.on('changed', (path) => {
    const { source = '', excludedLsps = [] } = (path.intent ?? {}) as Partial<GmplsIntent>;
    if (excludedLsps.length === 0 && !keysOf.has(path)) return;
    const keys = excludedLsps.flatMap(({ name }) => [source, holderOf(source, name)]);
    for (const key of keysOf.get(path) ?? []) excluding.delete(key, path);
    for (const key of keys) excluding.add(key, path);
    keysOf.set(path, keys);
  });

  const review = (key: string): void => [...excluding.get(key)].forEach((path) => paths.review(path, 'check'));
  events.on('synchronized', ({ node }) => node !== undefined && review(node));
  events.on('lsp', ({ node, ready }, { lsp }) => {
    if (ready && node !== undefined && excluding.get(node).size > 0) review(holderOf(node, lsp.name ?? ''));
  });
}
