import type { IpPrefix } from '../../../net/prefix.js';
import { canonical, wordsFor } from './vtysh.js';

/** Marks the static routes and the BGP prefixes that the agent has configured. */
export const TAG = 4189;
const DEFAULT_DISTANCE = 1;

/** Those of other VRFs are indented, and those of other tables say so. */
const LINE = /^ip(?:v6)? route (\S+) (?!from )(\S+)(?: (?!tag |label |\d+(?: |$))(\S+))?(?: tag (\d+))?(?: (\d+))?/;

export interface StaticRoute {
  readonly prefix: IpPrefix;
  /** In others' routes, also an interface or a word such as "blackhole". */
  readonly nextHop: string;
  /** Ours name the interface, so that they never resolve through another route, nor replace one that names none. */
  readonly device?: string;
  readonly tag?: number;
  readonly distance: number;
}

/** One source's route to a prefix, as zebra shows it. */
export interface RibEntry {
  readonly protocol: string;
  readonly distance: number;
  readonly selected?: boolean;
  readonly installed?: boolean;
  readonly queued?: boolean;
  readonly nexthops: readonly { ip?: string; interfaceName?: string; active?: boolean; fib?: boolean }[];
}

export function parseStaticRoutes(configuration: readonly string[]): StaticRoute[] {
  return configuration.flatMap((line) => {
    const [, prefix, nextHop = '', device, tag, distance = DEFAULT_DISTANCE] = LINE.exec(line) ?? [];
    if (prefix === undefined || line.includes(' table ')) return [];
    return { prefix, nextHop, device, tag: tag === undefined ? undefined : Number(tag), distance: Number(distance) };
  });
}

export function lineOf({ prefix, nextHop, device, tag, distance }: StaticRoute): string {
  const words = [wordsFor(prefix).ip, 'route', prefix, nextHop, device, tag && `tag ${tag}`, distance];
  return words.filter(Boolean).join(' ');
}

/** A route that loses to a manual one is in effect all the same: RFC 9757 §7.3 wants it to lose. */
export function standingOf(route: StaticRoute, rib: readonly RibEntry[] = []): 'absent' | 'pending' | 'in-effect' {
  const own = rib.find(({ protocol, distance }) => protocol === 'static' && distance === route.distance);
  const hop = own?.nexthops.find(
    ({ ip = '', interfaceName = route.device }) => canonical(ip) === route.nextHop && interfaceName === route.device,
  );
  if (!own || !hop) return 'absent';
  const isInKernel = own.installed && !own.queued && hop.fib;
  const isOutranked = rib.some(({ selected, distance }) => selected && distance < route.distance);
  return hop.active && (isInKernel || isOutranked) ? 'in-effect' : 'pending';
}
