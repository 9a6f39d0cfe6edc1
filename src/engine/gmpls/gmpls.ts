import { isDeepStrictEqual } from 'node:util';
import { familyOf } from '../../net/address.js';
import { switchingOf } from '../../pcep/index.js';
import { findRoute, type Query } from '../../routing/index.js';
import type { Claim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import { nameRoute, type Topology } from '../network/topology.js';
import type { Technology } from '../paths/technology.js';
import { Blocked } from '../setbacks.js';
import { adoptLabels } from './adoption.js';
import { Assignment } from './assignment.js';
import { identityOf } from './circuit.js';
import { bandwidthClaims, holderOf, slotClaims } from './claims.js';
import { excludeLsps } from './exclusions.js';
import type { CircuitLsp, GmplsDetail, GmplsIntent } from './model.js';
import { nameHop, planGmpls } from './plan.js';
import { protectedRouting, type QueryPair } from './protection.js';
import { reportedRoute } from './reported-route.js';

const PROTECTING_SUFFIX = '~protecting';

/** LSPs that a head end signals with GMPLS, on wavelengths and time slots that the controller books (RFC 9504). */
export const GMPLS: Technology<GmplsIntent, GmplsDetail> = {
  kind: 'gmpls',
  needsTransit: false,
  anchors: ({ source }) => [source],
  plan: planGmpls,
  adopt: adoptLabels,

  objection(node, { gmplsReport, gmplsUpdate, gmplsInstantiation }) {
    const lacking = Object.entries({
      report: gmplsReport,
      update: gmplsUpdate,
      instantiation: gmplsInstantiation,
    }).flatMap(([name, agreed]) => (agreed ? [] : [name]));
    return lacking.length > 0 ? `${node} has not agreed to the GMPLS capabilities: ${lacking.join(', ')}` : undefined;
  },

  query(intent, network, own) {
    const desired = hasWishes(intent) ? queryOf(intent, network, own, 0, 'desired') : undefined;
    return desired && findRoute(network.topology.graph, desired).found
      ? desired
      : queryOf(intent, network, own, 0, 'required');
  },

  multirouting(intent, network, own, previous) {
    if (!intent.protection) return undefined;
    const pair = (need: Need): QueryPair => [
      queryOf(intent, network, own, 0, need),
      queryOf(intent, network, own, 1, need),
    ];
    const queries = { desired: hasWishes(intent) ? pair('desired') : undefined, required: pair('required') };
    return protectedRouting(network.topology, queries, intent.protection.diversity, previous);
  },

  design(intent, { route: working, others = [] }, context) {
    const { network, previous, failures } = context;
    const { source, circuit, labelRules } = intent;
    const switching = switchingOf(circuit.labelRequest.switchingType);
    const shared = { endpoints: endpointsOf(network.topology, intent), circuit, protection: intent.protection?.type };
    const lsps = [working, ...others.map((other) => other.route)].map((route, index): CircuitLsp => {
      const wanted = index === 0 ? intent.name : intent.name + PROTECTING_SUFFIX;
      const name = context.lspName(source, wanted, identityOf(shared, index));
      const before = previous?.detail.lsps.find((lsp) => lsp.name === name && lsp.nodes[0] === source);
      const assignment = new Assignment(network, circuit, holderOf(source, name), labelRules);
      // What the head end has running is not given up, whatever else has failed.
      const running = network.peers.ofNode(source)?.lsps.named(name);
      const actual = running?.isUp ? reportedRoute(network.topology, source, running.report, switching) : undefined;
      const stays = isDeepStrictEqual(actual?.links, nameRoute(route).links);
      const labels = assignment.labels(route, stays && actual?.hops[0]?.label ? actual : before, stays ? 0 : failures);
      const hops = route.map((arc, i) => ({ ...nameHop(network.topology, circuit, arc), ...labels[i] }));
      return { name, ...nameRoute(route), hops };
    });
    return { ...shared, bandwidth: intent.constraints.bandwidth ?? 0, lsps };
  },

  claims: ({ detail }) =>
    detail.lsps.flatMap((lsp, index) => [
      ...bandwidthClaims(detail.circuit, lsp, detail.bandwidth),
      ...slotClaims(detail.circuit, lsp, {
        holder: holderOf(lsp.nodes[0] ?? '', lsp.name),
        identity: identityOf(detail, index),
      }),
    ]),
};

type Need = 'desired' | 'required';

function hasWishes({ excludedLsps = [] }: GmplsIntent): boolean {
  return excludedLsps.some(({ desired }) => desired);
}

/** An LSP may reuse its own slots, but not those of the LSP that it replaces or protects: to a router, that is another. */
function queryOf(intent: GmplsIntent, network: Network, own: readonly Claim[], index: number, need: Need): Query {
  const { source, destination, circuit, protection, excludedLsps = [] } = intent;
  const [from, to] = [source, destination].map((node) => network.topology.nodes.get(node)?.routerId);
  const identity = identityOf(
    { endpoints: { source: from, destination: to }, circuit, protection: protection?.type },
    index,
  );
  const held = own.filter((claim) => claim.kind === 'slots').findLast((claim) => claim.identity === identity);
  const query = new Assignment(network, circuit, held?.holder, intent.labelRules).query(intent, own);
  const peer = network.peers.ofNode(source);
  // Until the head end has synchronised, nothing is known of its LSPs, and nothing can be sent to it either.
  if (!peer?.ready) return query;
  return excludeLsps(
    network,
    peer,
    query,
    excludedLsps.filter(({ desired }) => need === 'desired' || !desired),
  );
}

function endpointsOf(topology: Topology, { source, destination, circuit }: GmplsIntent): GmplsDetail['endpoints'] {
  const routerIdOf = (node: string, interfaceId: number | undefined): string => {
    const { routerId } = topology.node(node);
    if (interfaceId === undefined || familyOf(routerId) === 4) return routerId;
    throw new Blocked(`an unnumbered endpoint needs an IPv4 router ID, and that of ${node} is ${routerId}`);
  };
  return {
    source: routerIdOf(source, circuit.sourceInterfaceId),
    destination: routerIdOf(destination, circuit.destinationInterfaceId),
  };
}
