import { Budget } from './budget.js';
import { checkNames, explain } from './explain.js';
import type { Arc, Graph } from './graph.js';
import { legByLeg } from './leg-by-leg.js';
import type { Found, NoRoute, Placement, Query } from './query.js';
import { cheapest, widest } from './search.js';

/** The best route that meets a query and visits no node twice, or the reason why there is none. */
export function findRoute(graph: Graph, query: Query): Found | NoRoute {
  const refusal = checkNames(graph, query);
  if (refusal) return refusal;
  const budget = new Budget(graph);
  const best = optimum(graph, query, budget);
  if (!best) return budget.exhausted ? legByLeg(graph, query) : explain(graph, query);
  return { found: true, route: best.route, channel: best.channel, segments: best.segments, optimal: !budget.exhausted };
}

/** The objective functions of RFC 5541 §4. */
function optimum(graph: Graph, query: Query, budget: Budget): Placement | undefined {
  const { objective = 'min-cost', freeBandwidth = unlimited, capacity = unlimited } = query;
  switch (objective) {
    case 'min-cost':
      return cheapest(graph, query, budget);
    case 'max-residual':
      return widest(graph, query, budget, freeBandwidth);
    case 'min-load':
      return widest(graph, query, budget, (arc) => freeShare(freeBandwidth(arc), capacity(arc)));
  }
}

/** One minus the load. An unlimited link counts as empty, and one with no capacity as full. */
function freeShare(free: number, capacity: number): number {
  if (capacity === Infinity) return 1;
  return capacity > 0 ? free / capacity : 0;
}

const unlimited: (arc: Arc) => number = () => Infinity;
