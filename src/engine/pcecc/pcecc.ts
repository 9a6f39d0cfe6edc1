import { isDeepStrictEqual } from 'node:util';
import type { Endpoints, InterfaceAddress } from '../../pcep/index.js';
import { routeNodes, type Route } from '../../routing/index.js';
import { bandwidthAlong, type Claim } from '../network/claims.js';
import { queryFor, restrict } from '../network/constraints.js';
import { endpointsOf, nextHopOf } from '../network/wire.js';
import type { DesignContext, Technology } from '../paths/technology.js';
import { designBinding, newLabel } from '../paths/labels.js';
import type { LabelHop, PceccDetail, PceccIntent } from './model.js';
import { identityOf, planPcecc } from './plan.js';

/** LSPs whose labels the controller downloads to every router (RFC 9050). */
export const PCECC: Technology<PceccIntent, PceccDetail> = {
  kind: 'pcecc',
  needsTransit: true,
  anchors: ({ source, destination }) => [source, destination],
  objection: (node, { pcecc }) => (pcecc ? undefined : `${node} has not agreed to the PCECC capability`),
  plan: planPcecc,
  isProvisional: ({ binding }, { detail }) => binding !== undefined && !detail.binding,

  query(intent, { topology, ledger }, own) {
    const query = queryFor(intent, 'packet', ledger, own);
    if (intent.labelAllocation === 'pcc') return query;
    return restrict(query, ({ to }) => (topology.node(to).labelRange ? undefined : `${to} has no label-range`));
  },

  design(intent, { route }, context) {
    const { name, source, destination, labelAllocation, delegated } = intent;
    const endpoints = endpointsOf(context.network.topology, source, destination);
    const nextHops = route.map((arc) => nextHopOf(context.network.topology, arc));
    const lspName = delegated ? name : context.lspName(source, name, identityOf(endpoints));
    return {
      lspName,
      delegated,
      endpoints,
      bandwidth: intent.constraints.bandwidth ?? 0,
      labelAllocation,
      hops: keptHops(intent, route, endpoints, nextHops, context) ?? newHops(intent, route, nextHops, context),
      binding: bindingFor(intent, lspName, context),
    };
  },

  claims(design) {
    const { hops, binding, bandwidth } = design.detail;
    const labels = hops.map((hop, i) => (i === 0 ? (binding?.byPce ? binding.label : undefined) : hop.label));
    const claims = labels.flatMap((label, i): Claim[] =>
      label ? [{ kind: 'label', node: design.nodes[i] ?? '', label }] : [],
    );
    return [...claims, ...bandwidthAlong(design, bandwidth)];
  },

  learn({ nodes, detail }, held) {
    const allocated = (hop: LabelHop, i: number): number | undefined => {
      const cci = hop.label === undefined && hop.inId !== undefined ? held(nodes[i] ?? '', hop.inId) : undefined;
      return cci?.kind === 'label' ? cci.label : undefined;
    };
    if (!detail.hops.some(allocated)) return undefined;
    return {
      ...detail,
      hops: detail.hops.map((hop, i) => (allocated(hop, i) ? { ...hop, label: allocated(hop, i) } : hop)),
    };
  },
};

/**
 * A router gives a binding label to one LSP only. So an LSP that is made beside the old one gets another label or, if
 * the intent names the label, gets it once the old LSP is gone.
 */
function bindingFor(
  { source, binding }: PceccIntent,
  lspName: string,
  context: DesignContext<PceccDetail>,
): PceccDetail['binding'] {
  const others = context.installed.filter(({ nodes, detail }) => nodes[0] === source && detail.lspName !== lspName);
  const label = binding?.label;
  if (label !== undefined && others.some(({ detail }) => detail.binding?.label === label)) return undefined;
  const previous = context.previous?.detail;
  return designBinding(source, binding, previous?.lspName === lspName ? previous.binding : undefined, context);
}

/** A change that leaves the route alone, such as one of bandwidth, keeps every label. */
function keptHops(
  intent: PceccIntent,
  route: Route,
  endpoints: Endpoints,
  nextHops: readonly InterfaceAddress[],
  { previous, rebuild, network }: DesignContext<PceccDetail>,
): readonly LabelHop[] | undefined {
  if (!previous || rebuild) return undefined;
  const { hops, labelAllocation } = previous.detail;
  const nodes = routeNodes(route);
  const stillServes = (hop: LabelHop, i: number): boolean => {
    const node = network.topology.node(nodes[i] ?? '');
    if (!isDeepStrictEqual(hop.nextHop, nextHops[i])) return false;
    if (i === 0) return true;
    if (labelAllocation === 'pcc') return hop.requested === intent.requestedLabels?.get(node.name);
    const { min = Infinity, max = 0 } = node.labelRange ?? {};
    return hop.label !== undefined && hop.label >= min && hop.label <= max && !network.topology.sids.has(hop.label);
  };
  const same =
    isDeepStrictEqual([previous.nodes, previous.detail.endpoints], [nodes, endpoints]) &&
    labelAllocation === intent.labelAllocation;
  return same && hops.every(stillServes) ? hops : undefined;
}

function newHops(
  { labelAllocation, requestedLabels }: PceccIntent,
  route: Route,
  nextHops: readonly InterfaceAddress[],
  context: DesignContext<PceccDetail>,
): LabelHop[] {
  const { network } = context;
  return routeNodes(route).map((node, i) => {
    const out = nextHops[i] && { outId: context.newCcId(node), nextHop: nextHops[i] };
    if (i === 0) return { ...out };
    const inId = context.newCcId(node);
    if (labelAllocation === 'pce') return { inId, label: newLabel(network, node), ...out };
    const requested = requestedLabels?.get(node);
    const label = requested !== undefined && network.ledger.isTaken(node, requested) ? undefined : requested;
    return { inId, label, requested, ...out };
  });
}
