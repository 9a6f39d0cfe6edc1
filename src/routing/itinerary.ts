import { distancesTo, type Admits, type Start } from './dijkstra.js';
import type { Arc, Graph, Measure, Route } from './graph.js';
import type { Query, Waypoint } from './query.js';

interface Stop {
  readonly node?: string;
  readonly link?: string;
  readonly from?: string;
  readonly strict?: boolean;
}

export function stopOf(waypoint: Waypoint): Stop {
  return typeof waypoint === 'string' ? { node: waypoint } : waypoint;
}

/** A query's waypoints, then its destination. A partial route's stage is the number of them that it has passed. */
export class Itinerary {
  readonly firstStage: number;
  readonly lastStage: number;
  readonly #source: string;
  readonly #stops: readonly Stop[];
  readonly #nodes: ReadonlySet<string | undefined>;

  constructor({ source, via = [], destination }: Query) {
    this.#stops = [...via.map(stopOf), { node: destination }];
    this.#nodes = new Set(this.#stops.map((stop) => stop.node));
    this.#source = source;
    this.firstStage = this.#passing(0, source);
    this.lastStage = this.#stops.length;
  }

  /** The stage after an arc, or undefined if no route that visits each node once can take the arc now. */
  advance(stage: number, arc: Arc): number | undefined {
    const stop = this.#stops[stage];
    if (!stop || arc.to === this.#source) return undefined;
    const reached = stop.node === arc.to || (stop.link === arc.link.name && (stop.from ?? arc.from) === arc.from);
    if (!reached) return stop.strict || this.#nodes.has(arc.to) ? undefined : stage;
    return this.#passing(stage + 1, arc.to);
  }

  isFollowedBy(route: Route): boolean {
    let stage: number | undefined = this.firstStage;
    for (const arc of route) if (stage !== undefined) stage = this.advance(stage, arc);
    return stage === this.lastStage;
  }

  /** By stage and node, the least weight still to go if other nodes than the stops could be visited twice. */
  remaining(graph: Graph, measure: Measure, admits: Admits): Float64Array[] {
    const tables: Float64Array[] = [];
    tables[this.lastStage] = new Float64Array(graph.nodes.length);
    for (const [stage, { node, link = '' }] of [...this.#stops.entries()].reverse()) {
      const arrivals = node === undefined ? graph.arcsOf(link) : graph.arcsFrom(node).map((arc) => graph.opposite(arc));
      const targets = arrivals.filter(admits).map((arc): Start => {
        const onward = tables[this.advance(stage, arc) ?? stage]?.[arc.toIndex] ?? Infinity;
        return [arc.fromIndex, (graph.weights[measure][arc.id] ?? 0) + onward];
      });
      tables[stage] = distancesTo(graph, targets, measure, (arc) => this.advance(stage, arc) === stage && admits(arc));
    }
    return tables;
  }

  /** An IRO may name the source, or a link and then its far end: one node can pass several stops. */
  #passing(stage: number, node: string): number {
    let next = stage;
    while (this.#stops[next]?.node === node) next++;
    return next;
  }
}
