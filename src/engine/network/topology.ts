import type { IpAddress } from '../../net/address.js';
import type { Multiplex, Switching } from '../../pcep/index.js';
import {
  checkRoute,
  Graph,
  routeNodes,
  type Placement,
  type Query,
  type Arc,
  type Link as GraphLink,
  type Route,
} from '../../routing/index.js';

export interface LabelRange {
  readonly min: number;
  readonly max: number;
}

export interface Node {
  readonly name: string;
  readonly routerId: IpAddress;
  readonly pcepAddress: IpAddress;
  readonly labelRange?: LabelRange;
  readonly asNumber?: number;
  readonly nodeSid?: number;
  /** In degrees, as decimal text. */
  readonly location?: { readonly latitude: string; readonly longitude: string };
}

export interface LinkEnd {
  readonly address?: IpAddress;
  readonly ipv6Address?: IpAddress;
  readonly interfaceId?: number;
  readonly adjacencySid?: number;
}

export type { Switching };

export interface Link extends GraphLink {
  readonly ends: { readonly a: LinkEnd; readonly z: LinkEnd };
  /** In each direction; `Infinity` if unlimited. */
  readonly bandwidth: number;
  readonly enabled: boolean;
  readonly switching: Switching;
  /** Its channels or slots, the same in each direction. */
  readonly multiplex?: Multiplex;
}

/** A route by name, which outlives the graph that it was found in. */
export interface NamedRoute {
  readonly nodes: readonly string[];
  readonly links: readonly string[];
}

/** The configured nodes and links. */
export class Topology {
  readonly nodes = new Map<string, Node>();
  readonly links = new Map<string, Link>();
  readonly #byPcepAddress = new Map<IpAddress, Node>();
  readonly #byRouterId = new Map<IpAddress, Node>();
  #graph?: Graph;
  #sids?: ReadonlySet<number>;

  /** Replaces a node, or deletes it. Nodes may swap addresses, one call after the other. */
  setNode(name: string, node: Node | undefined): void {
    const old = this.nodes.get(name);
    if (old && this.#byPcepAddress.get(old.pcepAddress) === old) this.#byPcepAddress.delete(old.pcepAddress);
    if (old && this.#byRouterId.get(old.routerId) === old) this.#byRouterId.delete(old.routerId);
    if (node) {
      this.nodes.set(name, node);
      this.#byPcepAddress.set(node.pcepAddress, node);
      this.#byRouterId.set(node.routerId, node);
    } else {
      this.nodes.delete(name);
    }
    this.#graph = this.#sids = undefined;
  }

  setLink(name: string, link: Link | undefined): void {
    if (link) this.links.set(name, link);
    else this.links.delete(name);
    this.#graph = this.#sids = undefined;
  }

  get graph(): Graph {
    return (this.#graph ??= new Graph(this.nodes.keys(), this.links.values()));
  }

  /** Every node and adjacency SID. None is handed out as a label, even if a label range covers it. */
  get sids(): ReadonlySet<number> {
    return (this.#sids ??= new Set(
      [
        ...Array.from(this.nodes.values(), (node) => node.nodeSid),
        ...[...this.links.values()].flatMap(({ ends }) => [ends.a.adjacencySid, ends.z.adjacencySid]),
      ].filter((sid) => sid !== undefined),
    ));
  }

  /** For a name that comes from the graph or from valid intent. */
  node(name: string): Node {
    const node = this.nodes.get(name);
    if (!node) throw new RangeError(`no node "${name}" in the topology`);
    return node;
  }

  nodeAt(pcepAddress: IpAddress): Node | undefined {
    return this.#byPcepAddress.get(pcepAddress);
  }

  nodeWithId(routerId: IpAddress): Node | undefined {
    return this.#byRouterId.get(routerId);
  }

  /** The route in today's graph, unless one of its links is gone or leads elsewhere now. */
  resolve({ nodes, links }: NamedRoute): Route | undefined {
    const arcs = links.map((link, i) => this.graph.arc(link, nodes[i] ?? ''));
    return arcs.every((arc, i): arc is Arc => arc?.to === nodes[i + 1]) ? arcs : undefined;
  }

  /** The route in today's graph, if it meets a query. */
  check(named: NamedRoute, query: Query): Placement | undefined {
    const route = this.resolve(named);
    const checked = route && checkRoute(this.graph, query, route);
    return checked?.found ? checked : undefined;
  }
}

export function linkOf(arc: Arc): Link {
  return arc.link as Link;
}

/** The end at which traffic over the arc arrives. */
export function farEnd(arc: Arc): LinkEnd {
  return linkOf(arc).ends[arc.end === 'a' ? 'z' : 'a'];
}

export function nameRoute(route: Route): NamedRoute {
  return { nodes: routeNodes(route), links: route.map((arc) => arc.link.name) };
}
