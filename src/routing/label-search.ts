import type { Budget } from './budget.js';
import { ANY_CHANNEL, channelChoices } from './channels.js';
import type { Admits } from './dijkstra.js';
import type { Arc, Graph, Measure, Route } from './graph.js';
import { Heap } from './heap.js';
import { Itinerary } from './itinerary.js';
import { BOUNDS, type Totals } from './measure.js';
import type { Query } from './query.js';
import { EMPTY_STACK, Segmenter, type Stack } from './segments.js';

/** A partial route, in the sense of "label-setting search"; nothing to do with MPLS labels. */
interface Label extends Totals {
  readonly parent?: Label;
  readonly arc?: Arc;
  readonly node: string;
  readonly stage: number;
  readonly weight: number;
  readonly stack: Stack;
  /** The guarded nodes that it has visited. */
  readonly visited: bigint;
  /** The channels for which no better label is known. */
  channels: bigint;
}

/** What making a label costs, in steps of the budget. */
const LABEL_STEPS = 20;

/** An A* search that keeps, at each node, every partial route that no other beats in all that the query bounds. */
export class LabelSearch {
  readonly #itinerary: Itinerary;
  readonly #segmenter?: Segmenter;
  readonly #toGo: Float64Array[];
  readonly #bounds: { measure: Measure; limit: number; toGo: Float64Array[] }[];
  readonly #channels: bigint[] = [];
  /** Each guarded node's bit in `visited`. */
  readonly #guarded = new Map<string, bigint>();

  constructor(
    private readonly graph: Graph,
    private readonly query: Query,
    private readonly admits: Admits,
    private readonly budget: Budget,
  ) {
    this.#itinerary = new Itinerary(query);
    this.#segmenter = query.segments && new Segmenter(graph, query.segments, budget);
    const remaining = (measure: Measure): Float64Array[] => {
      budget.spend(this.#itinerary.lastStage * graph.arcs.length);
      return budget.exhausted ? [] : this.#itinerary.remaining(graph, measure, admits);
    };
    this.#toGo = remaining(query.optimize ?? 'metric');
    this.#bounds = BOUNDS.flatMap(({ measure, field }) => {
      const limit = query[field];
      return limit === undefined ? [] : [{ measure, limit, toGo: remaining(measure) }];
    });
  }

  /**
   * The best route. Tracking every visited node would leave hardly any labels comparable, so it starts with none, and
   * guards a node only once the best walk has passed it twice (decremental state-space relaxation).
   */
  run(): Route | undefined {
    for (;;) {
      const walk = this.#bestWalk();
      const repeated = walk?.find((arc, i) => walk.findIndex(({ to }) => to === arc.to) < i);
      if (!repeated) return walk;
      this.#guarded.set(repeated.to, 1n << BigInt(this.#guarded.size));
    }
  }

  #bestWalk(): Route | undefined {
    const { graph, budget } = this;
    const start = {
      node: this.query.source,
      stage: this.#itinerary.firstStage,
      weight: 0,
      metric: 0,
      delay: 0,
      hops: 0,
    };
    const labels: Label[] = [{ ...start, stack: EMPTY_STACK, visited: 0n, channels: ANY_CHANNEL }];
    const settled = new Map<number, Label[]>();
    const open = new Heap();
    open.push(0, 0);
    while (open.size > 0 && !budget.exhausted) {
      const label = labels[open.pop()];
      if (!label || !this.#settle(label, settled)) continue;
      if (label.stage === this.#itinerary.lastStage && this.#segmenter?.canEnd(label.stack, label.node) !== false) {
        return routeOf(label);
      }
      for (const arc of graph.arcsFrom(label.node)) {
        budget.spend(LABEL_STEPS);
        if (!this.admits(arc)) continue;
        for (const next of this.#extend(label, arc)) {
          const estimate = next.weight + (this.#toGo[next.stage]?.[arc.toIndex] ?? Infinity);
          if (estimate < Infinity) open.push(estimate, labels.push(next) - 1);
        }
      }
    }
    return undefined;
  }

  #extend(parent: Label, arc: Arc): Label[] {
    const { graph, query } = this;
    const stage = this.#itinerary.advance(parent.stage, arc);
    const guard = this.#guarded.get(arc.to) ?? 0n;
    if (stage === undefined || parent.visited & guard) return [];
    const totals = { metric: parent.metric + arc.metric, delay: parent.delay + arc.delay, hops: parent.hops + 1 };
    for (const { measure, limit, toGo } of this.#bounds) {
      if (totals[measure] + Math.floor(toGo[stage]?.[arc.toIndex] ?? Infinity) > limit) return [];
    }
    let { channels } = parent;
    if (query.channels) channels &= this.#channels[arc.id] ??= channelChoices(graph, query.channels, arc);
    if (channels === 0n) return [];
    const { metric, delay, hops } = totals;
    const weight = parent.weight + (graph.weights[query.optimize ?? 'metric'][arc.id] ?? 0);
    const visited = parent.visited | guard;
    const stacks = this.#segmenter?.extend(parent.stack, arc) ?? [EMPTY_STACK];
    return stacks.map((stack) => ({
      parent,
      arc,
      node: arc.to,
      stage,
      weight,
      metric,
      delay,
      hops,
      stack,
      visited,
      channels,
    }));
  }

  /** Labels settled earlier weigh no more. One that is no worse in the rest takes its channels from this one. */
  #settle(label: Label, settled: Map<number, Label[]>): boolean {
    const place = label.stage * this.graph.nodes.length + this.graph.indexOf(label.node);
    const rivals = settled.get(place) ?? [];
    this.budget.spend(rivals.length);
    for (const rival of rivals) {
      if (this.#covers(rival, label)) label.channels &= ~rival.channels;
      if (label.channels === 0n) return false;
    }
    rivals.push(label);
    settled.set(place, rivals);
    return true;
  }

  #covers(x: Label, y: Label): boolean {
    for (const { measure } of this.#bounds) if (x[measure] > y[measure]) return false;
    return (x.visited & y.visited) === x.visited && this.#segmenter?.covers(x.stack, y.stack, x.node) !== false;
  }
}

function routeOf(label: Label): Route {
  const route: Arc[] = [];
  for (let at: Label | undefined = label; at?.arc; at = at.parent) route.push(at.arc);
  return route.reverse();
}
