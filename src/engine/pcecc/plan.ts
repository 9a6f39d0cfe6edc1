import { PATH_SETUP_TYPE, type LabelCci } from '../../pcep/index.js';
import { hopOf, toBandwidth } from '../network/wire.js';
import type { Design, HeadEndLsp, Instruction, Plan } from '../paths/technology.js';
import type { PceccDetail } from './model.js';

/**
 * Labels go from the egress back to the ingress (RFC 9050 figures 1 to 6). The ingress waits for all the others, so it
 * never holds a label that leads nowhere. Where routers allocate, each hop needs the answer of the one after it.
 */
export function planPcecc(design: Design<PceccDetail>): Plan {
  const fromEgress = design.nodes.map((_, i) => instruction(design, i)).reverse();
  const oneByOne = design.detail.labelAllocation === 'pcc' && fromEgress.map((each) => [each]);
  return {
    setupType: PATH_SETUP_TYPE.pcecc,
    lsps: [headEnd(design)],
    stages: oneByOne || [fromEgress.slice(0, -1), fromEgress.slice(-1)],
    removal: oneByOne || [fromEgress],
  };
}

function instruction({ nodes, detail: { hops, labelAllocation } }: Design<PceccDetail>, i: number): Instruction {
  const { inId, label = 0, outId, nextHop } = hops[i] ?? {};
  const ccis: LabelCci[] = [];
  if (inId !== undefined) ccis.push({ kind: 'label', id: inId, label, pccAllocation: labelAllocation === 'pcc' });
  if (outId !== undefined) ccis.push({ kind: 'label', id: outId, label: hops[i + 1]?.label ?? 0, out: true, nextHop });
  return { node: nodes[i] ?? '', ccis };
}

function headEnd({ nodes, detail }: Design<PceccDetail>): HeadEndLsp {
  const { lspName, endpoints, hops, bandwidth, binding, delegated } = detail;
  return {
    node: nodes[0] ?? '',
    name: lspName,
    identity: identityOf(endpoints),
    ours: !delegated,
    ero: { hops: hops.flatMap(({ nextHop }) => (nextHop ? [hopOf(nextHop)] : [])) },
    binding,
    entry: (purpose) => ({
      endpoints: purpose === 'create' ? endpoints : undefined,
      attributes: bandwidth > 0 ? { bandwidth: toBandwidth(bandwidth) } : undefined,
    }),
  };
}

export function identityOf({ source, destination }: PceccDetail['endpoints']): string {
  return `${source} ${destination}`;
}
