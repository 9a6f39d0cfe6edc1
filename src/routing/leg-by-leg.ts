import { Budget } from './budget.js';
import { checkRoute } from './check-route.js';
import { place } from './diversity/place.js';
import { searchLimit } from './explain.js';
import type { Graph } from './graph.js';
import { stopOf } from './itinerary.js';
import { noRoute, type Found, type NoRoute, type Query, type Waypoint } from './query.js';
import { viaWords } from './wording.js';

/**
 * A second try, for waypoints that send a route back and forth across a large network. The label search is slow to
 * untangle those, but the legs between the waypoints are just node-diverse routes.
 */
export function legByLeg(graph: Graph, query: Query): Found | NoRoute {
  const budget = new Budget(graph);
  const legs = legsOf(query);
  if (legs.length < 2) return searchLimit(query, budget);
  const route = place(graph, legs, 'node', budget)?.flatMap((leg) => leg.route);
  if (!route && !budget.exhausted) {
    const wanted = `from ${query.source} to ${query.destination} ${viaWords(query)}`;
    return noRoute('via', `no route ${wanted} that visits no node twice and meets the other constraints`);
  }
  const checked = route && checkRoute(graph, query, route);
  if (!checked?.found) return searchLimit(query, budget);
  return { ...checked, optimal: !budget.exhausted && (query.objective ?? 'min-cost') === 'min-cost' };
}

/** Each leg must meet the whole route's bounds, which is not enough but rules nothing out. A leg may end without a SID. */
function legsOf(query: Query): Query[] {
  const legs: Query[] = [];
  let via: Waypoint[] = [];
  for (const waypoint of [...(query.via ?? []), query.destination]) {
    const source = legs.at(-1)?.destination ?? query.source;
    const destination = stopOf(waypoint).node;
    via.push(waypoint);
    if (destination === undefined || destination === source) continue;
    legs.push({ ...query, source, destination, via, segments: undefined });
    via = [];
  }
  return legs;
}
