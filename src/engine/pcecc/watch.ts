import type { Network } from '../network/network.js';
import type { Paths } from '../paths/paths.js';
import { PCECC } from './pcecc.js';

/** A new SID anywhere in the topology may be a label that an LSP has, and the router would mix their packets. */
export function watchSids({ events, topology }: Network, paths: Paths): void {
  let known: ReadonlySet<number> = new Set();
  events.on('topology', () => {
    const added = new Set([...topology.sids].filter((sid) => !known.has(sid)));
    known = topology.sids;
    if (added.size === 0) return;
    const { configured, delegated } = paths.registry.shelf(PCECC);
    for (const path of [...configured.values(), ...delegated.values()]) {
      if (path.claims.some((claim) => claim.kind === 'label' && added.has(claim.label))) paths.review(path, 'check');
    }
  });
}
