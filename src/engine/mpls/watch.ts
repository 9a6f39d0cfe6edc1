import type { Network } from '../network/network.js';
import { trace } from '../network/trace.js';
import { isWanted } from '../paths/path.js';
import type { Paths } from '../paths/paths.js';
import type { Design } from '../paths/technology.js';
import { MPLS, type MplsDetail } from './mpls.js';

/** Reviews LSPs for the changes that are not on their routes. */
export function watchMpls(network: Network, paths: Paths): void {
  // A metric or a link anywhere can change where a node SID leads.
  network.events.on('topology', () => {
    for (const path of paths.registry.shelf(MPLS).configured.values()) {
      const design = path.held.findLast(isWanted)?.design;
      if (design?.detail.setupType === 'sr-mpls' && !leadsAlongRoute(network, design)) paths.review(path, 'check');
    }
  });

  // A head end may come back with another SID depth, or read other forms.
  network.events.on('synchronized', ({ node = '' }) => {
    for (const path of paths.holdings.onNode.get(node)) {
      if (path.technology === MPLS && path.intent?.source === node) paths.review(path, 'check');
    }
  });
}

function leadsAlongRoute({ topology }: Network, { nodes, links, detail }: Design<MplsDetail>): boolean {
  const { route = [], spread = [] } = trace(topology, nodes[0] ?? '', detail.hops) ?? {};
  return spread.length === 0 && route.length === links.length && route.every(({ link }, i) => link.name === links[i]);
}
