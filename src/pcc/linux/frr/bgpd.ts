import { type IpAddress, parseAddress } from '../../../net/address.js';
import type { IpPrefix } from '../../../net/prefix.js';
import type { Run } from '../run.js';
import { BgpConfiguration } from './bgp-configuration.js';
import { type Script, Vtysh, canonical, wordsFor } from './vtysh.js';

/** A session, as bgpd shows it. */
export interface NeighborState {
  readonly bgpState: string;
  readonly updateSource?: string;
  readonly hostLocal?: string;
  readonly connectionsDropped?: number;
  /** Of the last NOTIFICATION, in either direction, as four hexadecimal digits. */
  readonly lastErrorCodeSubcode?: string;
  readonly adminShutDown?: boolean;
}

interface Path {
  readonly valid?: boolean;
  readonly bestpath?: unknown;
}

export function isEstablished(neighbor: NeighborState | undefined): boolean {
  return neighbor?.bgpState === 'Established';
}

/** FRR's BGP daemon. */
export class Bgpd {
  readonly #vtysh: Vtysh;

  constructor(run: Run, runDir?: string) {
    this.#vtysh = new Vtysh(run, 'bgpd', runDir);
  }

  async configuration(): Promise<BgpConfiguration> {
    return new BgpConfiguration(await this.#vtysh.configuration());
  }

  configure(scripts: readonly Script[]): Promise<void> {
    return this.#vtysh.configure(scripts);
  }

  /** Applies a changed filter at once, which FRR would do some seconds later. */
  async refresh(peer: IpAddress): Promise<void> {
    await this.#vtysh.send([`clear bgp ${wordsFor(peer).afi} ${peer} soft out`]);
  }

  /** Those that have an address. */
  async neighbors(): Promise<Map<IpAddress, NeighborState>> {
    const [all = {}] = await this.#vtysh.show<Record<string, NeighborState>>(['bgp neighbors']);
    const named = Object.entries(all).filter(([name]) => parseAddress(name));
    return new Map(named.map(([name, neighbor]) => [canonical(name), neighbor]));
  }

  /** Those of the prefixes for which BGP has a route that it may advertise. */
  async valid(prefixes: readonly IpPrefix[]): Promise<Set<IpPrefix>> {
    const subjects = prefixes.map((prefix) => `bgp ${wordsFor(prefix).afi} ${prefix}`);
    const answers = await this.#vtysh.show<{ paths?: Path[] }>(subjects);
    return new Set(prefixes.filter((_, i) => answers[i]?.paths?.some(({ valid }) => valid)));
  }

  async advertisedTo(peer: IpAddress): Promise<Set<IpPrefix>> {
    const { advertisedRoutes = {} } = await this.#routes<{ advertisedRoutes: object }>(peer, 'advertised-routes');
    return new Set(Object.keys(advertisedRoutes).map(canonical));
  }

  /** The prefixes for which the route from this peer is the best. */
  async chosenFrom(peer: IpAddress): Promise<IpPrefix[]> {
    const { routes = {} } = await this.#routes<{ routes: Record<string, Path[]> }>(peer, 'routes');
    return Object.entries(routes).flatMap(([prefix, paths]) =>
      paths.some(({ bestpath }) => bestpath) ? canonical(prefix) : [],
    );
  }

  async #routes<T>(peer: IpAddress, which: string): Promise<Partial<T>> {
    const [answer] = await this.#vtysh.show<T>([`bgp ${wordsFor(peer).afi} neighbors ${peer} ${which}`]);
    return answer ?? {};
  }
}
