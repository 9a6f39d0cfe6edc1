import { Budget } from './budget.js';
import type { Graph, Route } from './graph.js';
import { stopOf } from './itinerary.js';
import { BOUNDS, measureRoute } from './measure.js';
import { noRoute, type Fault, type NoRoute, type Query } from './query.js';
import { cheapest, widest } from './search.js';
import {
  amount,
  channelWords,
  counted,
  formatBandwidth,
  limitWords,
  listed,
  unusableWords,
  viaWords,
} from './wording.js';

/** The query without the constraint at fault and those after it, and its best route. */
interface Relaxed {
  readonly graph: Graph;
  readonly query: Query;
  readonly route: Route;
  readonly budget: Budget;
}

interface Suspect {
  readonly fault: Fault;
  readonly fields: readonly (keyof Query)[];
  /** Follows "no route from A to B". */
  readonly words: (query: Query, relaxed: Relaxed) => string;
}

/** From the most basic to the most particular. */
const SUSPECTS: readonly Suspect[] = [
  { fault: 'unusable', fields: ['usable'], words: unusable },
  { fault: 'exclusions', fields: ['excludeNodes', 'excludeLinks', 'excludeSrlgs'], words: exclusions },
  { fault: 'admin-groups', fields: ['excludeAny', 'includeAny', 'includeAll'], words: adminGroups },
  { fault: 'via', fields: ['via'], words: (query) => `${viaWords(query)} that visits no node twice` },
  { fault: 'bandwidth', fields: ['bandwidth'], words: bandwidth('bandwidth') },
  { fault: 'bandwidth', fields: ['reverseBandwidth'], words: bandwidth('reverseBandwidth') },
  { fault: 'channel', fields: ['channels'], words: ({ channels }) => `with ${channels && channelWords(channels)}` },
  ...BOUNDS.map((bound): Suspect => ({ fault: `max-${bound.measure}`, fields: [bound.field], words: tooLong(bound) })),
  { fault: 'segments', fields: ['segments'], words: segments },
];

/** Refuses a query that names something that the graph lacks, or that goes nowhere. */
export function checkNames(graph: Graph, { source, destination, via = [] }: Query): NoRoute | undefined {
  if (!graph.has(source)) return noRoute('unknown-source', `no node "${source}" in the topology`);
  if (!graph.has(destination)) return noRoute('unknown-destination', `no node "${destination}" in the topology`);
  if (source === destination) return noRoute('same-node', `${source} is both the source and the destination`);
  for (const { node, link } of via.map(stopOf)) {
    if (node !== undefined && !graph.has(node)) return noRoute('via', `no node "${node}" in the topology`);
    if (link !== undefined && !graph.arcsOf(link)[0]) return noRoute('via', `no link "${link}" in the topology`);
  }
  return undefined;
}

/** Why a query has no route: adds its constraints one kind at a time, and blames the first that leaves none. */
export function explain(graph: Graph, query: Query): NoRoute {
  const { source, destination, optimize, freeBandwidth } = query;
  const opening = `no route from ${source} to ${destination}`;
  let relaxed: Query = { source, destination, optimize, freeBandwidth };
  let budget = new Budget(graph);
  let route = cheapest(graph, relaxed, budget)?.route;
  if (!route) return noRoute('disconnected', `${opening}: no links join them`);
  for (const { fault, fields, words } of SUSPECTS) {
    if (fields.every((field) => query[field] === undefined)) continue;
    const stricter: Query = { ...relaxed, ...Object.fromEntries(fields.map((field) => [field, query[field]])) };
    const next = cheapest(graph, stricter, budget)?.route;
    const undecided = !next && budget.exhausted;
    budget = new Budget(graph);
    // A later constraint may leave no route even without this one.
    if (undecided) continue;
    if (!next) return noRoute(fault, `${opening} ${words(query, { graph, query: relaxed, route, budget })}`);
    [relaxed, route] = [stricter, next];
  }
  return searchLimit(query, budget);
}

export function searchLimit({ source, destination }: Query, budget: Budget): NoRoute {
  return noRoute('search-limit', `found no route from ${source} to ${destination} ${limitWords(budget)}`);
}

function unusable(query: Query, { route }: Relaxed): string {
  const arc = route.find((arc) => !query.usable?.(arc));
  return `over usable links${arc ? `; on the shortest, ${unusableWords(query, arc)}` : ''}`;
}

function exclusions({ excludeNodes = [], excludeLinks = [], excludeSrlgs = [] }: Query): string {
  const names = [
    ...excludeNodes,
    ...excludeLinks.map((link) => `link ${link}`),
    ...excludeSrlgs.map((n) => `SRLG ${n}`),
  ];
  return `that avoids ${listed(names)}`;
}

function adminGroups({ excludeAny, includeAny, includeAll }: Query): string {
  const masks = Object.entries({ 'exclude-any': excludeAny, 'include-any': includeAny, 'include-all': includeAll });
  return `whose admin groups meet ${listed(masks.flatMap(([name, mask]) => (mask ? [`${name} ${mask}`] : [])))}`;
}

function bandwidth(field: 'bandwidth' | 'reverseBandwidth'): Suspect['words'] {
  return (wanted, { graph, query, budget }) => {
    const reverse = field === 'reverseBandwidth';
    const free = (arc: Route[number]): number => query.freeBandwidth?.(reverse ? graph.opposite(arc) : arc) ?? Infinity;
    const need = `with ${formatBandwidth(wanted[field] ?? 0)} free${reverse ? ' in the reverse direction' : ''}`;
    const best = widest(graph, query, budget, free);
    if (!best || budget.exhausted) return need;
    return `${need}; the widest has ${formatBandwidth(Math.max(0, Math.min(...best.route.map(free))))}`;
  };
}

function tooLong({ measure, field }: (typeof BOUNDS)[number]): Suspect['words'] {
  return (wanted, { graph, query, budget }) => {
    const best = cheapest(graph, { ...query, optimize: measure }, budget);
    const need = `with ${amount(measure, wanted[field] ?? 0)} or less`;
    return best ? `${need}; the best has ${amount(measure, measureRoute(best.route)[measure])}` : need;
  };
}

function segments({ segments: demand }: Query, { graph, query, budget }: Relaxed): string {
  const best = demand && cheapest(graph, { ...query, segments: { ...demand, maxDepth: undefined } }, budget)?.segments;
  if (!best) return 'that the node and adjacency SIDs can express';
  return `within a depth of ${counted(demand.maxDepth ?? 0, 'SID')}; the shortest needs ${best.length}`;
}
