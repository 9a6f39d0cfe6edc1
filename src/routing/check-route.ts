import { arcFaults, type ArcFault } from './arc-filter.js';
import { firstFit } from './channels.js';
import type { Arc, Graph, Route } from './graph.js';
import { Itinerary } from './itinerary.js';
import { exceededBound, measureRoute, routeNodes } from './measure.js';
import { noRoute, type NoRoute, type Placement, type Query } from './query.js';
import { Segmenter } from './segments.js';
import { amount, channelWords, unusableWords, viaWords } from './wording.js';

type Checked = (Placement & { readonly found: true }) | NoRoute;

/**
 * Whether a route of this graph meets a query, however good or bad it is. To check a route that is in use, count what it
 * holds as free.
 */
export function checkRoute(graph: Graph, query: Query, route: Route): Checked {
  const { source, destination } = query;
  const nodes = routeNodes(route);
  const joined = nodes[0] === source && nodes.at(-1) === destination && route.every((arc, i) => arc.from === nodes[i]);
  if (!joined || new Set(nodes).size < nodes.length) {
    return noRoute('disconnected', `the route does not lead from ${source} to ${destination} without a gap or a loop`);
  }
  const faultOf = arcFaults(graph, query);
  for (const arc of route) {
    const fault = faultOf(arc);
    if (fault) return noRoute(fault, arcProblem(query, arc, fault));
  }
  return checkWhole(graph, query, route);
}

/** The part of `checkRoute` that looks at the route as a whole. */
export function checkWhole(graph: Graph, query: Query, route: Route): Checked {
  if (query.via?.length && !new Itinerary(query).isFollowedBy(route)) {
    return noRoute('via', `the route does not go ${viaWords(query)}`);
  }
  const totals = measureRoute(route);
  const bound = exceededBound(query, totals);
  if (bound)
    return noRoute(`max-${bound}`, `the route has ${amount(bound, totals[bound])}, which is past max-${bound}`);
  const channel = query.channels && firstFit(graph, query.channels, route);
  if (query.channels && channel === undefined) {
    return noRoute('channel', `the route does not have ${channelWords(query.channels)}`);
  }
  const segments = query.segments && new Segmenter(graph, query.segments).list(route);
  if (query.segments && !segments) return noRoute('segments', 'the route lacks a SID, or needs too many of them');
  return { found: true, route, channel, segments };
}

function arcProblem(query: Query, arc: Arc, fault: ArcFault): string {
  const link = `link ${arc.link.name}`;
  switch (fault) {
    case 'unusable':
      return unusableWords(query, arc);
    case 'exclusions':
      return `${link}, one of its ends or one of its SRLGs is excluded`;
    case 'admin-groups':
      return `${link} has the wrong admin groups`;
    case 'bandwidth':
      return `${link} has too little bandwidth free`;
  }
}
