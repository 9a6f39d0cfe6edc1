import type { Budget } from '../budget.js';
import { checkRoute } from '../check-route.js';
import type { Graph, Route } from '../graph.js';
import { measureRoute } from '../measure.js';
import type { Placement, Query } from '../query.js';
import { Branching } from './branching.js';
import { disjointFlow } from './flow.js';
import { areDiverse, type Diversity } from './risks.js';

/** Diverse routes for the queries: by min-cost flow where that settles it, else by branching. */
export function place(
  graph: Graph,
  queries: readonly Query[],
  diversity: Diversity,
  budget: Budget,
): Placement[] | undefined {
  if (queries.length > 1) {
    const routes = disjointFlow(graph, queries, diversity === 'node');
    if (!routes) return undefined;
    const comparable = new Set(queries.map(({ optimize = 'metric' }) => optimize)).size === 1;
    const placements = comparable && areDiverse(routes, diversity) && assign(graph, queries, routes);
    if (placements) return placements;
  }
  return new Branching(graph, diversity, budget).search(queries);
}

/** Gives each query in turn the cheapest of the routes that meets it, so a working path gets the better of a pair. */
function assign(graph: Graph, queries: readonly Query[], routes: readonly Route[]): Placement[] | undefined {
  const measure = queries[0]?.optimize ?? 'metric';
  const left = routes.toSorted((x, y) => measureRoute(x)[measure] - measureRoute(y)[measure]);
  const placements: Placement[] = [];
  for (const query of queries) {
    const placement = left.map((route) => checkRoute(graph, query, route)).find((checked) => checked.found);
    if (!placement) return undefined;
    left.splice(left.indexOf(placement.route), 1);
    placements.push(placement);
  }
  return placements;
}
