import type { IpAddress } from '../../net/address.js';
import type { Multiplex, Switching } from '../../pcep/index.js';
import type { NextHop } from '../data-plane.js';
import type { LabLinkEnd, LabNode, LabTopology } from './topology.js';

const DEFAULT_METRIC = 10;

/** One direction of a link. */
export interface Port {
  readonly link: string;
  readonly near: LabLinkEnd;
  readonly far: LabLinkEnd;
  readonly metric: number;
  readonly switching: Switching;
  readonly multiplex?: Multiplex;
}

/** The lab's links, which of them are cut, and the IGP that runs over the others. */
export class Wiring {
  readonly #nodes = new Map<string, { node: LabNode; ports: Port[] }>();
  readonly #links = new Map<string, { cut: boolean; ports: readonly Port[] }>();
  readonly #owners = new Map<IpAddress, string>();
  readonly #nodeSids = new Map<number, string>();
  /** By destination, the IGP's distance from each node. Filled when asked. */
  readonly #distances = new Map<string, Map<string, number>>();

  constructor(
    { nodes, links }: LabTopology,
    private readonly peersFrom: (node: string, address: IpAddress) => boolean,
  ) {
    for (const node of nodes) {
      if (this.#nodes.has(node.name)) throw new Error(`two nodes are named "${node.name}"`);
      this.#nodes.set(node.name, { node, ports: [] });
      this.#owners.set(node.routerId, node.name);
      if (node.nodeSid !== undefined) this.#nodeSids.set(node.nodeSid, node.name);
    }
    for (const { name, a, z, metric = DEFAULT_METRIC, switching = 'packet', multiplex } of links) {
      if (this.#links.has(name)) throw new Error(`two links are named "${name}"`);
      const ports = [
        { link: name, near: a, far: z, metric: a.metric ?? metric, switching, multiplex },
        { link: name, near: z, far: a, metric: z.metric ?? metric, switching, multiplex },
      ];
      this.#links.set(name, { cut: false, ports });
      for (const port of ports) {
        const { node, address, ipv6Address } = port.near;
        this.#find(node).ports.push(port);
        for (const owned of [address, ipv6Address]) if (owned) this.#owners.set(owned, node);
      }
    }
  }

  node(name: string): LabNode {
    return this.#find(name).node;
  }

  /** Those that carry packets. */
  ports(node: string): readonly Port[] {
    return this.allPorts(node).filter(({ switching }) => switching === 'packet');
  }

  allPorts(node: string): readonly Port[] {
    return this.#find(node).ports;
  }

  /** The node with this router ID or interface address. */
  ownerOf(address: IpAddress): string | undefined {
    return this.#owners.get(address);
  }

  ownerOfSid(label: number): string | undefined {
    return this.#nodeSids.get(label);
  }

  isSid(node: string, label: number): boolean {
    return this.#nodeSids.has(label) || this.ports(node).some(({ near }) => near.adjacencySid === label);
  }

  isCut(port: Port): boolean {
    return this.#links.get(port.link)?.cut === true;
  }

  setCut(name: string, cut: boolean): void {
    const link = this.#links.get(name);
    if (!link) throw new Error(`no link "${name}" in the lab`);
    link.cut = cut;
    this.#distances.clear();
  }

  /**
   * The port to a next hop, a working one if there is a choice. Either end may name an unnumbered link, and a
   * neighbour's BGP peer address leads to it (RFC 9757 figure 4).
   */
  portTo(node: string, { address, interfaceId }: NextHop): Port | undefined {
    const isRouter = (end: LabLinkEnd): boolean => this.node(end.node).routerId === address;
    const ports = this.ports(node).filter(({ near, far }) =>
      interfaceId === undefined
        ? far.address === address || far.ipv6Address === address || isRouter(far) || this.peersFrom(far.node, address)
        : [near, far].some((end) => end.interfaceId === interfaceId && isRouter(end)),
    );
    return ports.find((port) => !this.isCut(port)) ?? ports[0];
  }

  /** The first links of all shortest paths; none if the destination is this node or out of reach. */
  igpPorts(node: string, destination: string): Port[] {
    const distances = this.#distances.get(destination) ?? this.#measure(destination);
    return this.ports(node).filter(
      (port) => !this.isCut(port) && cost(port) + (distances.get(port.far.node) ?? NaN) === distances.get(node),
    );
  }

  /** One shortest path, or undefined if there is none. */
  igpPath(node: string, destination: string): Port[] | undefined {
    const path: Port[] = [];
    for (let at = node; at !== destination;) {
      const [port] = this.igpPorts(at, destination);
      if (!port) return undefined;
      path.push(port);
      at = port.far.node;
    }
    return path;
  }

  /** Bellman-Ford with a queue, backward from the destination. */
  #measure(destination: string): Map<string, number> {
    const distances = new Map([[destination, 0]]);
    const queue = new Set([destination]);
    for (const node of queue) {
      queue.delete(node);
      for (const outward of this.ports(node)) {
        const inward = this.#links.get(outward.link)?.ports.find((port) => port !== outward);
        if (!inward || this.isCut(inward)) continue;
        const distance = (distances.get(node) ?? Infinity) + cost(inward);
        if (distance >= (distances.get(inward.near.node) ?? Infinity)) continue;
        distances.set(inward.near.node, distance);
        queue.add(inward.near.node);
      }
    }
    this.#distances.set(destination, distances);
    return distances;
  }

  #find(name: string): { node: LabNode; ports: Port[] } {
    const found = this.#nodes.get(name);
    if (!found) throw new Error(`no node "${name}" in the lab`);
    return found;
  }
}

/** An IGP has no link of metric zero, around which shortest paths could loop. */
function cost(port: Port): number {
  return Math.max(1, port.metric);
}
