import type { IpAddress } from '../../net/address.js';
import { type IpPrefix, prefixContains, splitPrefix } from '../../net/prefix.js';
import type { Tables } from './tables.js';
import { type Trace, type Verdict, follow, spread } from './trace.js';
import type { Port, Wiring } from './wiring.js';

/** A prefix that a router has learned by BGP. */
export interface LearnedRoute {
  readonly prefix: IpPrefix;
  /** The peer address of the router that advertised it, also when it was reflected. */
  readonly nextHop: IpAddress;
  readonly tunnel: boolean;
}

interface IpPacket {
  readonly labels?: undefined;
  /** The BGP next hop that it is on its way to. */
  readonly toward?: Pick<LearnedRoute, 'nextHop' | 'tunnel'>;
}

export interface IpView {
  readonly wiring: Wiring;
  tablesOf(node: string): Tables;
  owns(node: string, address: IpAddress): boolean;
  learned(node: string): LearnedRoute[];
}

/** Follows explicit routes only: where the IGP would take over, the packet counts as dropped. */
export function traceToPeer(view: IpView, source: string, peer: IpAddress): Trace {
  return follow<IpPacket>(view.wiring, source, {}, (node, packet) => forward(view, node, peer, packet));
}

/**
 * In raw mode each router looks the destination up afresh. One that has learned no prefix for it is taken to know the
 * same BGP next hop as the router before, since PCEP gives transit routers no prefixes (RFC 9757 §6.4).
 */
export function traceIp(view: IpView, source: string, destination: IpAddress): Trace {
  return follow<IpPacket>(view.wiring, source, {}, (node, { toward }) => {
    if (toward && view.owns(node, toward.nextHop)) return 'delivered';
    const isPeer = view.tablesOf(node).routesTo(destination).length > 0 || view.owns(node, destination);
    const route = toward?.tunnel ? toward : isPeer ? undefined : (bestMatch(view.learned(node), destination) ?? toward);
    return forward(view, node, route?.nextHop ?? destination, { toward: route });
  });
}

function bestMatch(routes: readonly LearnedRoute[], destination: IpAddress): LearnedRoute | undefined {
  return routes
    .filter(({ prefix }) => prefixContains(prefix, destination))
    .sort((a, b) => splitPrefix(b.prefix).length - splitPrefix(a.prefix).length)[0];
}

function forward(view: IpView, node: string, peer: IpAddress, packet: IpPacket): Verdict<IpPacket> {
  if (view.owns(node, peer)) return 'delivered';
  return spread(packet, activePorts(view, node, peer), `no explicit route to ${peer}`);
}

/** As with static routes, one whose link is down gives way to the next priority. */
function activePorts(view: IpView, node: string, peer: IpAddress): Port[] {
  const usable = view
    .tablesOf(node)
    .routesTo(peer)
    .flatMap(({ priority, nextHop }) => {
      const port = view.wiring.portTo(node, { address: nextHop });
      return port && !view.wiring.isCut(port) ? { priority, port } : [];
    });
  const best = Math.max(...usable.map(({ priority }) => priority));
  return [...new Set(usable.filter(({ priority }) => priority === best).map(({ port }) => port))];
}
