import type { Hop, InterfaceAddress, StateReport } from '../../pcep/index.js';
import type { Arc, Route } from '../../routing/index.js';
import { linkOf, nameRoute, type Switching, type Topology } from '../network/topology.js';
import { toHex } from './circuit.js';
import type { LabelledRoute } from './claims.js';
import type { HopLabels } from './model.js';

export interface ReportedRoute extends LabelledRoute {
  readonly route: Route;
}

/** Where a reported path runs, as far as the topology can follow it. The RRO is believed before the ERO. */
export function reportedRoute(
  topology: Topology,
  headEnd: string,
  { rro, ero }: Pick<StateReport, 'rro' | 'ero'>,
  switching?: Switching,
): ReportedRoute {
  const [recorded, intended] = [rro, ero].map((each) => follow(topology, headEnd, each?.hops ?? [], switching)) as [
    Step[],
    Step[],
  ];
  const steps = recorded.length > 0 ? recorded : intended;
  const route = steps.map(({ arc }) => arc);
  // A router that records no labels has set up those that it was given.
  const hops = steps.map(({ arc, labels }) => ({ ...intended.find((step) => step.arc === arc)?.labels, ...labels }));
  return { ...nameRoute(route), route, hops };
}

interface Step {
  arc: Arc;
  readonly labels: { -readonly [Key in keyof HopLabels]: HopLabels[Key] };
}

export function addressOf(hop: Hop): InterfaceAddress | undefined {
  if (hop.kind === 'unnumbered') return { address: hop.routerId, interfaceId: hop.interfaceId };
  return hop.kind === 'address' ? { address: hop.address } : undefined;
}

/** Routers name a link by either end or by both, with or without the router IDs between. */
function follow(topology: Topology, headEnd: string, hops: readonly Hop[], switching?: Switching): Step[] {
  const steps: Step[] = [];
  if (!topology.graph.has(headEnd)) return steps;
  for (const hop of hops) {
    const last = steps.at(-1);
    if (hop.kind === 'label' && last) last.labels[hop.upstream ? 'upstreamLabel' : 'label'] = toHex(hop.label);
    const named = addressOf(hop);
    if (!named) continue;
    const at = last?.arc.to ?? headEnd;
    const arcs = topology.graph.arcsFrom(at);
    const link = arcs.find((arc) => namesLink(topology, arc, named));
    const node = topology.nodeWithId(named.address)?.name;
    if (last && link?.to === last.arc.from) {
      last.arc = topology.graph.opposite(link);
    } else if (link || node !== at) {
      const toward = hop.loose
        ? []
        : arcs.filter((arc) => arc.to === node && (switching ?? linkOf(arc).switching) === linkOf(arc).switching);
      const arc = link ?? toward.sort((a, b) => a.metric - b.metric)[0];
      if (!arc) break;
      steps.push({ arc, labels: {} });
    }
  }
  return steps;
}

export function namesLink(topology: Topology, arc: Arc, { address, interfaceId }: InterfaceAddress): boolean {
  const link = linkOf(arc);
  return (['a', 'z'] as const).some((side) => {
    const end = link.ends[side];
    if (interfaceId === undefined) return end.address === address || end.ipv6Address === address;
    return end.interfaceId === interfaceId && topology.node(link[side]).routerId === address;
  });
}
