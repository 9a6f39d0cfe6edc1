import { familyOf, type Family, type IpAddress } from '../../net/address.js';
import type { Arc } from '../../routing/index.js';
import { farEnd, type Topology } from '../network/topology.js';
import type { DesignContext } from '../paths/technology.js';
import { Blocked } from '../setbacks.js';
import type { NativeIpDetail, NativeIpIntent, PeerRoute } from './model.js';

const MAX_PRIORITY = 0xffff;

type Step = Omit<PeerRoute, 'id'>;

/** The far end's address of that family. On a link that has none, the far router's ID stands for it. */
export function nextHopOver(topology: Topology, arc: Arc, family: Family): IpAddress | undefined {
  const { address, ipv6Address } = farEnd(arc);
  const candidates = [address, ipv6Address, topology.node(arc.to).routerId];
  return candidates.find((candidate) => candidate !== undefined && familyOf(candidate) === family);
}

/**
 * The host routes of both directions over `arcs`, which lead from the source to the destination without a loop.
 *
 * Routes of equal priority share traffic, and a mix of old and new can loop. So routes that lead another way than any
 * that may still be on a router go in above them, and come down to the intent's priority once those are gone.
 */
export function designRoutes(
  { edges: [source, destination], priority: wanted }: NativeIpIntent,
  arcs: readonly Arc[],
  context: DesignContext<NativeIpDetail>,
): Pick<NativeIpDetail, 'priority' | 'routes'> {
  const { topology } = context.network;
  const back = arcs.map((arc) => topology.graph.opposite(arc));
  const steps = [...toward(topology, destination.address, arcs), ...toward(topology, source.address, back)];
  const signature = signatureOf(steps);
  const rivals = context.installed.filter(({ detail }) => signatureOf(detail.routes) !== signature);
  const priority = Math.max(wanted, ...rivals.map(({ detail }) => detail.priority + 1));
  if (priority > MAX_PRIORITY)
    throw new Blocked('no route priority is left above the routes that are yet to be removed');

  const previous = context.rebuild ? undefined : context.previous?.detail;
  if (previous?.priority === priority && signatureOf(previous.routes) === signature) {
    return { priority, routes: previous.routes };
  }
  return { priority, routes: steps.map((step) => ({ id: context.newCcId(step.node), ...step })) };
}

function toward(topology: Topology, peer: IpAddress, arcs: readonly Arc[]): Step[] {
  const depths = new Map<string, number>();
  const depthOf = (node: string): number => {
    const depth =
      depths.get(node) ?? Math.max(0, ...arcs.filter(({ from }) => from === node).map(({ to }) => depthOf(to) + 1));
    depths.set(node, depth);
    return depth;
  };
  const steps = arcs.map((arc) => {
    const nextHop = nextHopOver(topology, arc, familyOf(peer)) ?? '';
    return { node: arc.from, peer, nextHop, depth: depthOf(arc.from) - 1 };
  });
  // Parallel links without addresses have one next hop between them.
  return [...new Map(steps.map((step) => [describe(step), step])).values()];
}

function describe({ node, peer, nextHop }: Step): string {
  return `${node}\0${peer}\0${nextHop}`;
}

function signatureOf(steps: readonly Step[]): string {
  return steps.map(describe).sort().join('\n');
}
