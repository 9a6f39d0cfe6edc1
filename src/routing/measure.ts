import type { Measure, Route } from './graph.js';
import type { Query } from './query.js';

export type Totals = Readonly<Record<Measure, number>>;

/** The field of a query that bounds each measure. */
export const BOUNDS = [
  { measure: 'hops', field: 'maxHops' },
  { measure: 'delay', field: 'maxDelay' },
  { measure: 'metric', field: 'maxMetric' },
] as const;

export function measureRoute(route: Route): Totals {
  let metric = 0;
  let delay = 0;
  for (const arc of route) {
    metric += arc.metric;
    delay += arc.delay;
  }
  return { metric, delay, hops: route.length };
}

/** The route's nodes, source first. */
export function routeNodes(route: Route): string[] {
  return route[0] ? [route[0].from, ...route.map((arc) => arc.to)] : [];
}

/** The first measure whose total is past the query's bound. */
export function exceededBound(query: Query, totals: Totals): Measure | undefined {
  return BOUNDS.find(({ measure, field }) => totals[measure] > (query[field] ?? Infinity))?.measure;
}
