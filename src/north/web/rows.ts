import type { PathList } from './lists.js';
import type { Listing } from './table.js';
import type { PathEntry, PathRow, SessionEntry, SessionRow } from './view.js';

/** The leaves that `pathListing` reads. A list that lacks one is read without it. */
export const PATH_LEAVES = [
  'source/node',
  'destination/node',
  'constraints/bandwidth',
  'reason',
  ...['status', 'reason', 'route', 'link', 'delay', 'protecting/route', 'protecting/link'].map((it) => `state/${it}`),
];

export const SESSION_LEAVES = [
  'node',
  'state',
  'synchronized',
  'since',
  'reason',
  'last-error',
  'lsp-count',
  'instruction-count',
];

export function pathListing({ kind, role }: PathList, entry: PathEntry): Listing<PathRow> {
  const { name, state = {} } = entry;
  const [source, destination] = [entry.source, entry.destination].map((end) =>
    typeof end === 'object' ? end.node : end,
  );
  const { route, link, protecting, delay, reason = entry.reason } = state;
  const status = role === 'teardown' ? 'removing' : (state.status ?? 'pending');
  const router = role === 'delegated' ? source : undefined;
  const bandwidth = entry.constraints?.bandwidth;
  return {
    row: { kind, name, router, source, destination, status, reason, bandwidth, hops: link?.length, delay },
    title: name,
    words: [name, source, destination, reason],
    // A path with no route still concerns its ends.
    nodes: joined(route, protecting?.route) ?? [source, destination].filter((end) => end !== undefined),
    links: joined(link, protecting?.link),
  };
}

function joined(working?: readonly string[], protecting?: readonly string[]): readonly string[] | undefined {
  return working && protecting ? [...working, ...protecting] : working;
}

export function sessionListing(entry: SessionEntry): Listing<SessionRow> {
  const { address, node, since, reason, 'lsp-count': lsps, 'instruction-count': instructions } = entry;
  const status = entry.state !== 'up' ? 'down' : entry.synchronized ? 'up' : 'synchronizing';
  const lastError = entry['last-error']?.message;
  return {
    row: { address, node, status, since, reason, lastError, lsps, instructions },
    title: node ?? address,
    words: [address, node, reason, lastError],
  };
}
