import { admittedArcs, restricted } from './arc-filter.js';
import type { Budget } from './budget.js';
import { checkWhole } from './check-route.js';
import { shortestRoute } from './dijkstra.js';
import type { Arc, Graph } from './graph.js';
import { LabelSearch } from './label-search.js';
import type { Placement, Query } from './query.js';

/** The cheapest route that meets a query. If there is none, `budget.exhausted` tells whether that is certain. */
export function cheapest(graph: Graph, query: Query, budget: Budget): Placement | undefined {
  const admits = admittedArcs(graph, query);
  budget.spend(graph.arcs.length);
  // The plain shortest route usually meets the whole query, and then nothing can beat it.
  const shortest = shortestRoute(graph, query.source, query.destination, query.optimize ?? 'metric', admits);
  if (!shortest) return undefined;
  const checked = checkWhole(graph, query, shortest);
  if (checked.found) return checked;
  const route = new LabelSearch(graph, query, admits, budget).run();
  const placement = route && checkWhole(graph, query, route);
  return placement?.found ? placement : undefined;
}

/** The cheapest of the routes whose lowest-scoring arc scores highest, found by bisecting the scores. */
export function widest(graph: Graph, query: Query, budget: Budget, score: (arc: Arc) => number): Placement | undefined {
  const scores = Float64Array.from(graph.arcs, score);
  const levels = Float64Array.from(new Set(scores)).sort();
  let best = cheapest(graph, query, budget);
  for (let reached = 0, missed = levels.length; best && missed - reached > 1;) {
    const middle = (reached + missed) >> 1;
    const wider = cheapest(
      graph,
      restricted(query, (arc) => (scores[arc.id] ?? 0) >= (levels[middle] ?? 0)),
      budget,
    );
    if (wider) [best, reached] = [wider, middle];
    else missed = middle;
  }
  return best;
}
