import type { Budget } from './budget.js';
import { distancesFrom } from './dijkstra.js';
import type { Arc, Graph, Route } from './graph.js';
import type { Segment, SegmentDemand } from './query.js';

/** A segment list under construction, for a route that has got as far as some node. */
export interface Stack {
  readonly depth: number;
  /** Where the last segment starts, if it is a node segment, which may yet grow. */
  readonly anchor?: number;
}

export const EMPTY_STACK: Stack = { depth: 0 };

/** Says which routes a segment list can express. A node SID will do only where the IGP has just one shortest path. */
export class Segmenter {
  readonly #distances = new Map<number, Float64Array>();

  constructor(
    private readonly graph: Graph,
    private readonly demand: SegmentDemand,
    private readonly budget?: Budget,
  ) {}

  /**
   * The fewest segments, or undefined if a SID is missing or they are too many. Taking the longest segment each time is
   * best, because the tail of an only shortest path is one too.
   */
  list(route: Route): Segment[] | undefined {
    const segments: Segment[] = [];
    for (let start = 0, first = route[0]; first; first = route[start]) {
      let end: Arc | undefined;
      for (const arc of route.slice(start)) {
        if (!this.#follows(first.fromIndex, arc)) break;
        if (this.demand.hasNodeSid(arc.to)) end = arc;
      }
      if (!end && !this.demand.hasAdjacencySid(first)) return undefined;
      segments.push(end ? { kind: 'node', node: end.to } : { kind: 'adjacency', arc: first });
      start = route.indexOf(end ?? first, start) + 1;
    }
    return segments.length <= (this.demand.maxDepth ?? Infinity) ? segments : undefined;
  }

  /** The ways in which a stack can take in one more arc. */
  extend(stack: Stack, arc: Arc): Stack[] {
    const stacks = stack.anchor !== undefined && this.#follows(stack.anchor, arc) ? [stack] : [];
    const depth = stack.depth + 1;
    if (depth > (this.demand.maxDepth ?? Infinity) || !this.canEnd(stack, arc.from)) return stacks;
    if (this.#follows(arc.fromIndex, arc)) stacks.push({ depth, anchor: arc.fromIndex });
    if (this.demand.hasAdjacencySid(arc)) stacks.push({ depth });
    return stacks;
  }

  canEnd(stack: Stack, node: string): boolean {
    return stack.anchor === undefined || this.demand.hasNodeSid(node);
  }

  /** Whether `x` can go on from the node in every way that `y` can. */
  covers(x: Stack, y: Stack, node: string): boolean {
    const spare = this.demand.maxDepth === undefined ? Infinity : y.depth - x.depth;
    if (x.anchor === y.anchor) return spare >= 0;
    return this.canEnd(x, node) && spare >= (y.anchor === undefined ? 0 : 1);
  }

  /** Whether the arc is the only way in which the IGP's shortest paths from the anchor enter its far end. */
  #follows(anchor: number, arc: Arc): boolean {
    const { graph } = this;
    const { inIgp = () => true } = this.demand;
    const distances = this.#distances.get(anchor) ?? distancesFrom(graph, anchor, 'metric', inIgp);
    if (!this.#distances.has(anchor)) this.budget?.spend(graph.arcs.length);
    this.#distances.set(anchor, distances);
    const metricTo = (node: number): number => Math.floor(distances[node] ?? Infinity);
    const isShortest = (way: Arc): boolean =>
      metricTo(way.fromIndex) + way.metric === metricTo(way.toIndex) && inIgp(way);
    if (!isShortest(arc) || arc.toIndex === anchor) return false;
    return graph.arcsFrom(arc.to).every((out) => out.link === arc.link || !isShortest(graph.opposite(out)));
  }
}
