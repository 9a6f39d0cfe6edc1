import { OBJECTIVE_FUNCTION, type Exclusion } from '../../pcep/index.js';
import {
  checkRoute,
  findRoute,
  measureRoute,
  routeNodes,
  type Arc,
  type Found,
  type NoRoute,
  type Query,
  type Route,
  type Waypoint,
} from '../../routing/index.js';
import { excludeNamedLsps } from '../gmpls/exclusions.js';
import type { Claim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import {
  excluding,
  itineraryOf,
  overallConstraintsOf,
  withoutLabels,
  type LegExclusion,
} from '../network/reported-demand.js';
import type { Topology } from '../network/topology.js';
import type { Trace } from '../network/trace.js';
import type { Described, LspKind } from './kind.js';

export const OBJECTIVES: Partial<Record<number, Query['objective']>> = {
  [OBJECTIVE_FUNCTION.minimumCost]: 'min-cost',
  [OBJECTIVE_FUNCTION.minimumLoad]: 'min-load',
  [OBJECTIVE_FUNCTION.maximumResidualBandwidth]: 'max-residual',
};

/** Each desired exclusion that is tried alone costs a search. */
const MAX_DESIRED_TRIES = 16;

/** Each must be looked up in the topology, and one message can hold thousands. */
const MAX_SUBOBJECTS = 256;

/** The route that a router wants: a query, and the exclusions of RFC 5521 that a query cannot hold. */
export interface Wish {
  readonly query: Query;
  readonly legs: readonly LegExclusion[];
  /** The XRO's subobjects with the X bit. */
  readonly desired: readonly Exclusion[];
}

export function isTooIntricate({ attributes: { iro, xro } = {} }: Described['entry']): boolean {
  const inLegs = iro?.hops.flatMap((hop) => (hop.kind === 'exclude' ? hop.exclusions : [])) ?? [];
  return (iro?.hops.length ?? 0) + inLegs.length + (xro?.exclusions.length ?? 0) > MAX_SUBOBJECTS;
}

export function wishOf(
  network: Network,
  kind: LspKind,
  lsp: Described,
  ends: { readonly source: string; readonly destination: string },
  own: readonly Claim[],
): Wish {
  const { topology } = network;
  const { iro, xro, objectiveFunctions = [] } = lsp.entry.attributes ?? {};
  const query = kind.query(lsp, { ...ends, constraints: overallConstraintsOf(lsp.entry, topology) }, network, own);
  return {
    query: {
      ...excludeNamedLsps(network, lsp, query),
      objective: objectiveFunctions.map(({ code }) => OBJECTIVES[code]).find(Boolean),
    },
    legs: itineraryOf(iro?.hops, topology).legs,
    desired: withoutLabels(xro?.exclusions).filter(({ desired }) => desired),
  };
}

/** The best route for a wish. It avoids all that the router would like it to, or else as much as it can, in order. */
export function grant(topology: Topology, wish: Wish): Found | NoRoute {
  const legs = wish.legs.flatMap(({ leg, exclusions }) =>
    exclusions.filter(({ desired }) => desired).map((each) => ({ leg, exclusions: [{ ...each, desired: false }] })),
  );
  const extras = [
    ...wish.desired.map((each) => (base: Wish) => ({ ...base, query: excluding(base.query, [each], topology) })),
    ...legs.map((leg) => (base: Wish) => ({ ...base, legs: [...base.legs, leg] })),
  ];
  let best = search(topology, wish);
  if (!best.found || extras.length === 0) return best;
  const all = search(topology, {
    ...wish,
    query: excluding(wish.query, wish.desired, topology),
    legs: [...wish.legs, ...legs],
  });
  if (all.found) return all;
  let granted = wish;
  for (const add of extras.slice(0, MAX_DESIRED_TRIES)) {
    const found = search(topology, add(granted));
    if (found.found) [best, granted] = [found, add(granted)];
  }
  return best;
}

/** Whether a path that is in use meets all that the router insists on, wherever the IGP may take its traffic. */
export function isMet(topology: Topology, wish: Wish, { route, spread }: Trace): boolean {
  const query = { ...wish.query, segments: undefined };
  const admits = (arc: Arc): boolean =>
    checkRoute(topology.graph, { ...query, source: arc.from, destination: arc.to, via: [] }, [arc]).found;
  return checkRoute(topology.graph, query, route).found && spread.every(admits) && keepsToLegs(topology, wish, route);
}

/** The wish as one query, in which what a leg must avoid is avoided all along. */
export function flatten(topology: Topology, { query, legs }: Wish): Query {
  return excluding(query, insisted(legs), topology);
}

function search(topology: Topology, wish: Wish): Found | NoRoute {
  const best = findRoute(topology.graph, wish.query);
  if (!best.found || keepsToLegs(topology, wish, best.route)) return best;
  const [whole, pieced] = [findRoute(topology.graph, flatten(topology, wish)), legByLeg(topology, wish)];
  const cost = ({ route }: Found): number => measureRoute(route)[wish.query.optimize ?? 'metric'];
  return pieced && (!whole.found || cost(pieced) < cost(whole)) ? pieced : whole;
}

/** The best route for each leg in turn, clear of the legs before it. */
function legByLeg(topology: Topology, wish: Wish): Found | undefined {
  const { query } = wish;
  const { via = [] } = query;
  const route: Arc[] = [];
  for (let leg = 0, source = query.source; source !== query.destination; leg++) {
    const stop = via[leg] ?? query.destination;
    const ends = typeof stop === 'string' ? [stop] : 'node' in stop ? [stop.node] : endsOf(topology, stop.link);
    if (ends.length === 1 && ends[0] === source) continue;
    const excludeNodes = [...(query.excludeNodes ?? []), ...routeNodes(route).slice(0, -1)];
    const piece = { ...query, source, via: [stop], excludeNodes, segments: undefined };
    const [found] = ends
      .map((destination) =>
        findRoute(topology.graph, excluding({ ...piece, destination }, insisted(wish.legs, leg), topology)),
      )
      .filter((each) => each.found)
      .sort((x, y) => measureRoute(x.route).metric - measureRoute(y.route).metric);
    if (!found) return undefined;
    route.push(...found.route);
    source = route.at(-1)?.to ?? source;
  }
  const checked = checkRoute(topology.graph, query, route);
  return checked.found ? { ...checked, optimal: false } : undefined;
}

function keepsToLegs(topology: Topology, { query: { via = [] }, legs }: Wish, route: Route): boolean {
  let leg = 0;
  return (
    legs.length === 0 ||
    route.every((arc) => {
      while (nodeOf(via[leg]) === arc.from) leg++;
      const query = excluding<Query>({ source: arc.from, destination: arc.to }, insisted(legs, leg), topology);
      const stop = via[leg];
      if (typeof stop === 'object' && 'link' in stop && stop.link === arc.link.name) leg++;
      return checkRoute(topology.graph, query, [arc]).found;
    })
  );
}

function insisted(legs: readonly LegExclusion[], only?: number): Exclusion[] {
  return legs
    .flatMap(({ leg, exclusions }) => ((only ?? leg) === leg ? exclusions : []))
    .filter(({ desired }) => !desired);
}

function nodeOf(waypoint: Waypoint | undefined): string | undefined {
  return typeof waypoint !== 'object' ? waypoint : 'node' in waypoint ? waypoint.node : undefined;
}

function endsOf(topology: Topology, link: string): string[] {
  return topology.graph.arcsOf(link).map((arc) => arc.to);
}
