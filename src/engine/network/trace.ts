import type { Hop } from '../../pcep/index.js';
import type { Arc, Graph, Route } from '../../routing/index.js';
import { addressBook, type Place } from './address-book.js';
import { igpPath } from './igp.js';
import { linkOf, type Topology } from './topology.js';

/** Where an ERO or RRO leads in today's topology. */
export interface Trace {
  readonly route: Route;
  /** Further arcs that its traffic may take, where the IGP has paths of equal cost. */
  readonly spread: readonly Arc[];
  /** Part of it is the IGP's choice, so a change to any link can move it. */
  readonly elastic: boolean;
}

/** Undefined if there are no hops, or one is not in the topology. The IGP completes a route that stops short. */
export function trace(
  topology: Topology,
  source: string,
  hops: readonly Hop[],
  destination?: string,
): Trace | undefined {
  const { graph } = topology;
  if (hops.length === 0 || !graph.has(source)) return undefined;
  const book = addressBook(topology);
  const walk = new Walk(graph, source);
  for (const hop of hops) {
    if (hop.kind === 'label' || hop.kind === 'exclude' || hop.kind === 'unknown') continue;
    const sid = hop.kind === 'segment' && hop.label !== undefined ? book.sid(hop.label, walk.at) : undefined;
    const places = sid ? [sid] : book.named(hop);
    // The prefix of a link names both of its ends.
    const place = places.find(({ node }) => node === walk.at) ?? places[0];
    if (!place || !(hop.kind === 'segment' ? walk.segment(place) : walk.hop(place, hop.loose))) return undefined;
  }
  if (destination !== undefined && graph.has(destination) && !walk.byIgp(destination)) return undefined;
  return walk;
}

class Walk implements Trace {
  readonly route: Arc[] = [];
  readonly spread: Arc[] = [];
  elastic = false;

  constructor(
    private readonly graph: Graph,
    private readonly source: string,
  ) {}

  get at(): string {
    return this.route.at(-1)?.to ?? this.source;
  }

  segment({ node, exit }: Place): boolean {
    if (!this.byIgp(node)) return false;
    if (exit) this.route.push(exit);
    return true;
  }

  /** Routers list the interfaces that a route enters by, or leaves by, or both, with or without their router IDs. */
  hop({ node, exit }: Place, loose = false): boolean {
    if (node !== this.at) {
      if (exit?.to === this.at) this.route.push(this.graph.opposite(exit));
      else if (loose) return this.byIgp(node);
      else if (!this.#toNeighbour(node)) return false;
    }
    if (!exit) return true;
    if (exit.to === this.route.at(-1)?.from) this.route.splice(-1, 1, this.graph.opposite(exit));
    else this.route.push(exit);
    return true;
  }

  byIgp(node: string): boolean {
    if (node === this.at) return true;
    const path = igpPath(this.graph, this.at, node);
    this.route.push(...(path?.route ?? []));
    this.spread.push(...(path?.spread ?? []));
    this.elastic = true;
    return path !== undefined;
  }

  #toNeighbour(node: string): boolean {
    const [arc, parallel] = this.graph
      .arcsFrom(this.at)
      .filter(({ to }) => to === node)
      .sort((x, y) => Number(linkOf(y).enabled) - Number(linkOf(x).enabled) || x.metric - y.metric);
    if (arc) this.route.push(arc);
    if (parallel) this.elastic = true;
    return arc !== undefined;
  }
}
