import type { Hop, StateReport } from '../../pcep/index.js';
import type { Arc, Route } from '../../routing/index.js';
import { linkOf, nameRoute, type Switching, type Topology } from '../network/topology.js';
import { trace } from '../network/trace.js';
import { toHex } from './circuit.js';
import type { LabelledRoute } from './claims.js';
import type { HopLabels } from './model.js';

/** Following a route takes time in the square of its length. No circuit has this many subobjects. */
const MAX_HOPS = 512;

export interface ReportedRoute extends LabelledRoute {
  readonly route: Route;
}

/** Where a reported path runs, if the topology shows it. The RRO is believed before the ERO. */
export function reportedRoute(
  topology: Topology,
  headEnd: string,
  { rro, ero }: Pick<StateReport, 'rro' | 'ero'>,
  switching?: Switching,
): ReportedRoute {
  const [recorded, intended] = [
    follow(topology, headEnd, rro?.hops, switching),
    follow(topology, headEnd, ero?.hops, switching),
  ];
  const route = [...(recorded.size > 0 ? recorded : intended).keys()];
  // A router that records no labels has set up those that it was given.
  const hops = route.map((arc) => ({ ...intended.get(arc), ...recorded.get(arc) }));
  return { ...nameRoute(route), route, hops };
}

/** A label belongs to the link that the subobjects before it have led over (RFC 3473 §5.1.1). */
function follow(
  topology: Topology,
  headEnd: string,
  hops: readonly Hop[] = [],
  switching?: Switching,
): Map<Arc, HopLabels> {
  const labels: HopLabels[] = [];
  let route: Route = [];
  for (const [i, hop] of hops.entries()) {
    if (hop.kind !== 'label') {
      const traced = i < MAX_HOPS && trace(topology, headEnd, hops.slice(0, i + 1));
      if (!traced) break;
      route = traced.route;
    } else if (route.length > 0) {
      labels[route.length - 1] = {
        ...labels[route.length - 1],
        [hop.upstream ? 'upstreamLabel' : 'label']: toHex(hop.label),
      };
    }
  }
  return new Map(route.map((arc, i) => [ofKind(topology, arc, switching), labels[i] ?? {}]));
}

/** A hop that names only a node means a link of the LSP's own kind. */
function ofKind({ graph }: Topology, arc: Arc, switching = linkOf(arc).switching): Arc {
  const suits = (each: Arc): boolean => each.to === arc.to && linkOf(each).switching === switching;
  return suits(arc) ? arc : (graph.arcsFrom(arc.from).find(suits) ?? arc);
}
