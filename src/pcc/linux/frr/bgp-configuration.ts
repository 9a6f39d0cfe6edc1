import { Multimap } from '../../../base/multimap.js';
import { type IpAddress, parseAddress } from '../../../net/address.js';
import type { IpPrefix } from '../../../net/prefix.js';

/** The start of the names of the agent's prefix lists and route maps. */
export const NAME = 'PCEGATE-';
export const ORIGIN_MAP = `${NAME}ORIGIN`;

/** What bgpd's running configuration says of the default VRF. */
export class BgpConfiguration {
  readonly asNumber?: number;
  /** The words after "neighbor ADDRESS", in any address family. */
  readonly neighbors = new Multimap<IpAddress, string>();
  /** Whether each `network` statement is the agent's. */
  readonly networks = new Map<IpPrefix, boolean>();
  /** What each prefix list of the agent's permits, by its peer. Having one is what makes a neighbour the agent's. */
  readonly lists = new Map<IpAddress, Set<IpPrefix>>();
  /** The lines of each route map of the agent's. */
  readonly routeMaps = new Map<string, string[]>();

  constructor(lines: readonly string[]) {
    let inside: ((line: string) => void) | undefined;
    for (const line of lines) {
      if (line.startsWith(' ')) {
        inside?.(line.trim());
        continue;
      }
      inside = undefined;
      const [, asNumber] = /^router bgp (\d+)(?: as-notation \w+)?$/.exec(line) ?? [];
      const [, mapName] = /^route-map (\S+) permit 10$/.exec(line) ?? [];
      if (asNumber !== undefined) {
        this.asNumber = Number(asNumber);
        inside = this.#instanceReader();
      } else if (mapName?.startsWith(NAME)) {
        const body: string[] = [];
        this.routeMaps.set(mapName, body);
        inside = (each) => body.push(each);
      } else {
        this.#readList(line);
      }
    }
  }

  #instanceReader(): (line: string) => void {
    let isUnicast = true;
    return (line) => {
      const [keyword, subject = '', ...rest] = line.split(' ');
      if (keyword === 'address-family') isUnicast = rest.join() === 'unicast';
      if (keyword === 'neighbor') this.neighbors.add(subject, rest.join(' '));
      if (keyword === 'network' && isUnicast) this.networks.set(subject, rest.includes(ORIGIN_MAP));
    };
  }

  #readList(line: string): void {
    const [, name, action, prefix = ''] = /^ip(?:v6)? prefix-list (\S+) seq \d+ (\w+) (\S+)$/.exec(line) ?? [];
    if (!name?.startsWith(NAME)) return;
    const peer = name.slice(NAME.length);
    if (parseAddress(peer) !== peer) return;
    const list = this.lists.get(peer) ?? new Set();
    this.lists.set(peer, action === 'permit' ? list.add(prefix) : list);
  }
}
