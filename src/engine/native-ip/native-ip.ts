import { familyOf } from '../../net/address.js';
import { findEqualCost, type Query } from '../../routing/index.js';
import { bandwidthAlong } from '../network/claims.js';
import { queryFor, restrict } from '../network/constraints.js';
import { nameRoute, type NamedRoute, type Topology } from '../network/topology.js';
import type { Multirouting, Technology } from '../paths/technology.js';
import { designAdvertisements, designSessions } from './bgp.js';
import type { NativeIpDetail, NativeIpIntent } from './model.js';
import { planNativeIp } from './plan.js';
import { designRoutes, nextHopOver } from './routes.js';
import { sessionsHealth } from './session-status.js';
import { symbolicName } from './symbolic-name.js';

/** Paths made of BGP sessions and host routes, pinned in both directions (RFC 9757). */
export const NATIVE_IP: Technology<NativeIpIntent, NativeIpDetail> = {
  kind: 'native-ip',
  needsTransit: true,
  anchors: ({ source, destination, reflector }) => [source, destination, ...(reflector ? [reflector.node] : [])],
  objection: (node, { nativeIp }) => (nativeIp ? undefined : `${node} has not agreed to the native IP capability`),
  multirouting: ({ ecmp }, { topology }) => (ecmp ? equalCost(topology) : undefined),
  plan: planNativeIp,
  health: ({ detail }, network) => sessionsHealth(network, detail.sessions),
  isProvisional: (intent, { detail }) => detail.priority !== intent.priority,

  query(intent, { topology, ledger }, own) {
    const family = familyOf(intent.edges[0].address);
    const query = { ...queryFor(intent, 'packet', ledger, own), reverseBandwidth: intent.constraints.bandwidth };
    return restrict(query, (arc) =>
      nextHopOver(topology, arc, family) && nextHopOver(topology, topology.graph.opposite(arc), family)
        ? undefined
        : `link ${arc.link.name} has no IPv${family} addresses`,
    );
  },

  design(intent, { route, others = [] }, context) {
    const branches = others.map((other) => other.route);
    const instructions = (from: typeof context): Omit<NativeIpDetail, 'name' | 'bandwidth' | 'branches'> => ({
      sessions: designSessions(intent, from),
      ...designRoutes(intent, [route, ...branches].flat(), from),
      advertisements: designAdvertisements(intent, from),
    });
    const kept = instructions(context);
    const name = symbolicName(
      intent.name,
      kept,
      context.installed.map(({ detail }) => detail),
    );
    const renamed = context.previous && context.previous.detail.name !== name;
    return {
      name,
      bandwidth: intent.constraints.bandwidth ?? 0,
      branches: branches.map(nameRoute),
      ...(renamed ? instructions({ ...context, previous: undefined }) : kept),
    };
  },

  /** A router may put all of the traffic on any one of equal routes, so each reserves it all. */
  claims: (design) =>
    [design, ...design.detail.branches]
      .flatMap((route) => [route, { nodes: route.nodes.toReversed(), links: route.links.toReversed() }])
      .flatMap((route) => bandwidthAlong(route, design.detail.bandwidth)),

  /** Two paths' routes toward one address would mix on the routers. */
  exclusive: ({ detail }) => [
    ...new Set(detail.routes.map(({ peer }) => `peer address ${peer}`)),
    `the name ${JSON.stringify(detail.name)}`,
  ],
};

function equalCost(topology: Topology): Multirouting<NativeIpDetail> {
  const oneHop = (query: Query, { nodes: [source = '', destination = ''] }: NamedRoute): Query => ({
    ...query,
    source,
    destination,
    via: undefined,
  });
  return {
    search(query) {
      const found = findEqualCost(topology.graph, query);
      if (!found.found) return found;
      return {
        ...found,
        others: found.arcs.filter((arc) => !found.route.includes(arc)).map((arc) => ({ route: [arc] })),
      };
    },
    check(query, design) {
      const main = topology.check(design, query);
      const others = design.detail.branches.map((branch) => topology.check(branch, oneHop(query, branch)));
      return main && others.every((other) => other !== undefined) ? { ...main, others } : undefined;
    },
  };
}
