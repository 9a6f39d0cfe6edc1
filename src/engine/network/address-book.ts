import type { IpAddress } from '../../net/address.js';
import { prefixContains, prefixOf, type IpPrefix } from '../../net/prefix.js';
import type { Exclusion, Hop } from '../../pcep/index.js';
import type { Arc, Graph } from '../../routing/index.js';
import { linkOf, type Topology } from './topology.js';

/** A node, or one of its interfaces. */
export interface Place {
  readonly node: string;
  /** The arc that leaves by the interface. */
  readonly exit?: Arc;
}

const REMEMBERED_PREFIXES = 4096;

const books = new WeakMap<Graph, AddressBook>();

/** The book of today's topology. */
export function addressBook(topology: Topology): AddressBook {
  let book = books.get(topology.graph);
  if (!book) books.set(topology.graph, (book = new AddressBook(topology)));
  return book;
}

/** Finds what routers' addresses, interface IDs and SIDs stand for. */
export class AddressBook {
  readonly #topology: Topology;
  readonly #places = new Map<IpAddress, Place>();
  readonly #byPrefix = new Map<IpPrefix, Place[]>();
  readonly #nodeSids = new Map<number, string>();

  constructor(topology: Topology) {
    this.#topology = topology;
    for (const { name, pcepAddress } of topology.nodes.values()) this.#places.set(pcepAddress, { node: name });
    for (const exit of topology.graph.arcs) {
      const { address, ipv6Address } = linkOf(exit).ends[exit.end];
      for (const each of [address, ipv6Address]) if (each) this.#places.set(each, { node: exit.from, exit });
    }
    for (const { name, routerId, nodeSid } of topology.nodes.values()) {
      this.#places.set(routerId, { node: name });
      if (nodeSid !== undefined) this.#nodeSids.set(nodeSid, name);
    }
  }

  at(address: IpAddress): Place | undefined {
    return this.#places.get(address);
  }

  /** An address that is no node's stays as it is, so that the reason for having no route names it. */
  nameAt(address: IpAddress): string {
    return this.at(address)?.node ?? address;
  }

  unnumbered(routerId: IpAddress, interfaceId: number): Place | undefined {
    const node = this.at(routerId)?.node;
    if (node === undefined) return undefined;
    const exit = this.#topology.graph
      .arcsFrom(node)
      .find((arc) => linkOf(arc).ends[arc.end].interfaceId === interfaceId);
    return exit && { node, exit };
  }

  /** An adjacency SID means something only at the node that reads it. */
  sid(label: number, reader: string): Place | undefined {
    const exit = this.#topology.graph.arcsFrom(reader).find((arc) => linkOf(arc).ends[arc.end].adjacencySid === label);
    const node = exit ? reader : this.#nodeSids.get(label);
    return node === undefined ? undefined : { node, exit };
  }

  /** All that a subobject names. A prefix or an AS number can name many places. */
  named(subobject: Hop | Exclusion): Place[] {
    switch (subobject.kind) {
      case 'address': {
        const { address, prefixLength } = subobject;
        if (prefixLength === undefined) return listOf(this.at(address));
        return this.#within(prefixOf(address, prefixLength));
      }
      case 'unnumbered':
        return listOf(this.unnumbered(subobject.routerId, subobject.interfaceId));
      case 'as':
        return [...this.#topology.nodes.values()].flatMap(({ name, asNumber }) =>
          asNumber === subobject.asNumber ? [{ node: name }] : [],
        );
      case 'segment': {
        const { nai, label = 0 } = subobject;
        if (nai?.kind === 'unnumbered') return listOf(this.unnumbered(nai.local, nai.localInterfaceId));
        if (nai?.kind === 'adjacency') return listOf(this.at(nai.local));
        const node = nai ? this.at(nai.address)?.node : this.#nodeSids.get(label);
        return node === undefined ? [] : [{ node }];
      }
      default:
        return [];
    }
  }

  #within(prefix: IpPrefix): Place[] {
    let places = this.#byPrefix.get(prefix);
    if (this.#byPrefix.size > REMEMBERED_PREFIXES) this.#byPrefix.clear();
    places ??= [...this.#places].flatMap(([address, place]) => (prefixContains(prefix, address) ? [place] : []));
    this.#byPrefix.set(prefix, places);
    return places;
  }
}

function listOf(place: Place | undefined): Place[] {
  return place ? [place] : [];
}
