import { isDeepStrictEqual } from 'node:util';
import { labelFits, switchingOf } from '../../pcep/index.js';
import type { Network } from '../network/network.js';
import { linkOf } from '../network/topology.js';
import type { Design } from '../paths/technology.js';
import { flowsOf, fromHex } from './circuit.js';
import type { Circuit, GmplsDetail } from './model.js';
import { reportedRoute, type ReportedRoute } from './reported-route.js';

/**
 * Without labels in the ERO the routers choose them. Ours only held the room, so theirs are booked instead, even if
 * they hold the room for another LSP: that one will be given others.
 */
export function adoptLabels({ detail }: Design<GmplsDetail>, { peers, topology }: Network): GmplsDetail | undefined {
  const { circuit } = detail;
  if (circuit.granularity === 'label') return undefined;
  const lsps = detail.lsps.map((lsp) => {
    const [source = ''] = lsp.nodes;
    const reported = peers.ofNode(source)?.lsps.named(lsp.name);
    if (!reported?.isPathUp) return lsp;
    const actual = reportedRoute(topology, source, reported.report, switchingOf(circuit.labelRequest.switchingType));
    if (!isDeepStrictEqual(actual.links, lsp.links) || !isLabelledFor(circuit, actual)) return lsp;
    return { ...lsp, hops: lsp.hops.map((hop, i) => ({ ...hop, ...actual.hops[i] })) };
  });
  return isDeepStrictEqual(lsps, detail.lsps) ? undefined : { ...detail, lsps };
}

/** The report may still be of the LSP as it was before a change of size. */
function isLabelledFor(circuit: Circuit, { route, hops }: ReportedRoute): boolean {
  return route.every((arc, i) =>
    flowsOf(circuit).every(({ key, traffic }) => {
      const [{ multiplex }, label] = [linkOf(arc), hops[i]?.[key]];
      return multiplex && label !== undefined && labelFits(multiplex, traffic, [], fromHex(label));
    }),
  );
}
