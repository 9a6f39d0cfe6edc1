import { Multimap } from '../../base/multimap.js';
import type { SlotClaim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import type { Path } from '../paths/path.js';
import type { Paths } from '../paths/paths.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import { holderOf } from './claims.js';
import { namesOf } from './exclusions.js';
import type { GmplsIntent } from './model.js';
import { reportedSlots } from './reported-circuit.js';

/** What the reports of head ends mean for the controller's own GMPLS LSPs. */
export function watchGmpls(network: Network, paths: Paths): void {
  watchSlots(network, paths);
  watchExclusions(network, paths);
}

/** An LSP can hold more than its design: an old path that is not torn down yet, or a link that the routers chose. */
function watchSlots({ events, topology, ledger }: Network, { holdings }: Paths): void {
  const held = new WeakMap<ReportedLsp, readonly SlotClaim[]>();
  events.on('lsp', ({ node = '' }, { lsp, removed }) => {
    const ours = lsp.gmpls && !removed && holdings.ownerOfLsp(node, lsp.name);
    const before = held.get(lsp) ?? [];
    if (!ours && before.length === 0) return;
    const reported = ours ? [lsp, ...(lsp.otherPaths ?? [])] : [];
    const claims = reported.flatMap(({ report }) =>
      reportedSlots(topology, node, report, holderOf(node, lsp.name ?? '')),
    );
    held.set(lsp, claims);
    ledger.exchange(before, claims);
  });
}

/** Checks a path again whenever an LSP that it excludes appears, moves or goes. */
function watchExclusions({ events }: Network, paths: Paths): void {
  const excluding = new Multimap<string, Path>();
  const keysOf = new WeakMap<Path, readonly string[]>();
  paths.events.on('changed', (path) => {
    const { source = '', excludedLsps = [] } = (path.intent ?? {}) as Partial<GmplsIntent>;
    if (excludedLsps.length === 0 && !keysOf.has(path)) return;
    const keys = excludedLsps.flatMap(({ name }) => [source, ...namesOf(name).map((each) => holderOf(source, each))]);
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
