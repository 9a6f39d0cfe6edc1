/** A two-way link. Only what rarely changes is here; the rest comes with each query. */
export interface Link {
  readonly name: string;
  readonly a: string;
  readonly z: string;
  /** From `a` to `z`, and back unless `reverseMetric` is given. */
  readonly metric: number;
  readonly reverseMetric?: number;
  /** In microseconds; unknown counts as 0. */
  readonly delay?: number;
  readonly adminGroups?: number;
  readonly srlgs?: readonly number[];
}

/** One direction of a link. */
export interface Arc {
  /** The graph's link `i` has arcs `2i` (from `a`) and `2i + 1` (from `z`). */
  readonly id: number;
  readonly link: Link;
  /** The end of the link that traffic leaves. */
  readonly end: 'a' | 'z';
  readonly from: string;
  readonly to: string;
  readonly fromIndex: number;
  readonly toIndex: number;
  readonly metric: number;
  readonly delay: number;
}

/** The arcs from source to destination. */
export type Route = readonly Arc[];

export type Measure = 'metric' | 'delay' | 'hops';

/** Added to each arc's whole-number cost, so that of two equal routes the one with fewer hops wins. */
const HOP_TIE_BREAK = 2 ** -20;

/** An immutable topology. Searches break ties by name, so the order in which it was given changes no route. */
export class Graph {
  /** Sorted; a node's index is its place here. */
  readonly nodes: readonly string[];
  /** By id. */
  readonly arcs: readonly Arc[];
  /** What searches add up, by arc id. The whole part of a sum is the route's cost. */
  readonly weights: Readonly<Record<Measure, Float64Array>>;
  /** The ids of the arcs that leave node `n` are `outgoing[firstOutgoing[n]]` up to `outgoing[firstOutgoing[n + 1]]`. */
  readonly outgoing: Int32Array;
  readonly firstOutgoing: Int32Array;
  /** Each arc's `toIndex`, by id. */
  readonly heads: Int32Array;
  readonly #indexes: ReadonlyMap<string, number>;
  readonly #links: ReadonlyMap<string, number>;

  constructor(nodes: Iterable<string>, links: Iterable<Link>) {
    const linkList = [...links];
    this.nodes = [...new Set(nodes)].sort();
    this.#indexes = new Map(this.nodes.map((name, index) => [name, index]));
    this.#links = new Map(linkList.map(({ name }, index) => [name, index]));
    this.arcs = linkList.flatMap((link, i) => [this.#makeArc(link, 'a', 2 * i), this.#makeArc(link, 'z', 2 * i + 1)]);
    const weigh = (cost: (arc: Arc) => number): Float64Array =>
      Float64Array.from(this.arcs, (arc) => cost(arc) + HOP_TIE_BREAK);
    this.weights = { metric: weigh((arc) => arc.metric), delay: weigh((arc) => arc.delay), hops: weigh(() => 1) };
    this.heads = Int32Array.from(this.arcs, (arc) => arc.toIndex);

    const sorted = this.arcs.toSorted((x, y) => x.fromIndex - y.fromIndex || (x.link.name < y.link.name ? -1 : 1));
    this.outgoing = Int32Array.from(sorted, (arc) => arc.id);
    this.firstOutgoing = new Int32Array(this.nodes.length + 1);
    for (let node = 0, at = 0; node < this.nodes.length; node++) {
      while (sorted[at]?.fromIndex === node) at++;
      this.firstOutgoing[node + 1] = at;
    }
  }

  has(node: string): boolean {
    return this.#indexes.has(node);
  }

  indexOf(node: string): number {
    const index = this.#indexes.get(node);
    if (index === undefined) throw new RangeError(`no node "${node}" in the graph`);
    return index;
  }

  arcById(id: number): Arc {
    const arc = this.arcs[id];
    if (!arc) throw new RangeError(`no arc ${id} in the graph`);
    return arc;
  }

  /** The direction of a link that leaves a node. With it, a route is carried over from another graph or from disk. */
  arc(link: string, from: string): Arc | undefined {
    return this.arcsOf(link).find((arc) => arc.from === from);
  }

  /** Both directions of a link, or none if there is no such link. */
  arcsOf(link: string): Arc[] {
    const index = this.#links.get(link);
    return index === undefined ? [] : this.arcs.slice(2 * index, 2 * index + 2);
  }

  arcsFrom(node: string): Arc[] {
    const index = this.indexOf(node);
    const arcs: Arc[] = [];
    for (let at = this.firstOutgoing[index] ?? 0; at < (this.firstOutgoing[index + 1] ?? 0); at++) {
      arcs.push(this.arcById(this.outgoing[at] ?? 0));
    }
    return arcs;
  }

  opposite(arc: Arc): Arc {
    return this.arcById(arc.id ^ 1);
  }

  #makeArc(link: Link, end: 'a' | 'z', id: number): Arc {
    const [from, to] = end === 'a' ? [link.a, link.z] : [link.z, link.a];
    const metric = end === 'a' ? link.metric : (link.reverseMetric ?? link.metric);
    const delay = link.delay ?? 0;
    return { id, link, end, from, to, fromIndex: this.indexOf(from), toIndex: this.indexOf(to), metric, delay };
  }
}
