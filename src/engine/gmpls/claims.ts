import { slotsOf } from '../../pcep/index.js';
import type { BandwidthClaim, SlotClaim } from '../network/claims.js';
import type { NamedRoute } from '../network/topology.js';
import { bandwidthOf, flowsOf, fromHex, multiplexKindOf } from './circuit.js';
import type { Circuit, HopLabels } from './model.js';

/** A route with the labels of each link. */
export interface LabelledRoute extends NamedRoute {
  readonly hops: readonly HopLabels[];
}

/** Names an LSP in the ledger, whether its claims come from a design or from its head end's reports. */
export function holderOf(node: string, lspName: string): string {
  return `${node}\0${lspName}`;
}

export function slotClaims(
  circuit: Circuit,
  { nodes, links, hops }: LabelledRoute,
  owner: Pick<SlotClaim, 'holder' | 'identity'>,
): SlotClaim[] {
  const kind = multiplexKindOf(circuit);
  return flowsOf(circuit).flatMap(({ upstream, traffic, key }) =>
    links.flatMap((link, i): SlotClaim[] => {
      const label = hops[i]?.[key];
      if (!kind || label === undefined) return [];
      const from = nodes[upstream ? i + 1 : i] ?? '';
      return [{ kind: 'slots', link, from, runs: slotsOf(kind, fromHex(label), traffic), ...owner }];
    }),
  );
}

export function bandwidthClaims(circuit: Circuit, { nodes, links }: NamedRoute, bandwidth: number): BandwidthClaim[] {
  return flowsOf(circuit).flatMap((flow) => {
    const amount = bandwidthOf(flow, bandwidth);
    return links.map((link, i) => ({ kind: 'bandwidth', link, from: nodes[flow.upstream ? i + 1 : i] ?? '', amount }));
  });
}
