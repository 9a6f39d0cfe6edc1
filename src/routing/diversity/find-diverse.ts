import { Budget } from '../budget.js';
import { findRoute } from '../find-route.js';
import type { Graph, Route } from '../graph.js';
import { noRoute, type NoRoute, type Placement, type Query } from '../query.js';
import { limitWords, listed } from '../wording.js';
import { place } from './place.js';
import { diverseFrom, exposureOf, type Diversity } from './risks.js';

/** A path to route, or one that stays where it is. Pinned routes are taken as they are, even if two share a risk. */
export type Member = Query | { readonly pinned: Route };

interface FoundDiverse {
  readonly found: true;
  /** In the order of the members. */
  readonly placements: readonly Placement[];
  /** False if the search reached its limit: the routes are diverse, but cheaper ones may exist. */
  readonly optimal: boolean;
}

interface NoDiverseRoutes extends NoRoute {
  /** The index of a member that has no route even alone, if that is the cause. */
  readonly member?: number;
}

/** Routes that share no risk, with the least total cost. Members' `objective` is not used. */
export function findDiverse(
  graph: Graph,
  members: readonly Member[],
  diversity: Diversity,
): FoundDiverse | NoDiverseRoutes {
  const pinned = members.flatMap((member) => ('pinned' in member ? [exposureOf(member.pinned, diversity)] : []));
  const queries: Query[] = [];
  for (const [index, member] of members.entries()) {
    if ('pinned' in member) continue;
    const alone = findRoute(graph, { ...member, objective: 'min-cost' });
    if (!alone.found) return { ...alone, member: index };
    queries.push(diverseFrom(member, pinned));
  }
  const budget = new Budget(graph);
  const placed = place(graph, queries, diversity, budget)?.values();
  if (placed) {
    const placements = members.flatMap((member) =>
      'pinned' in member ? { route: member.pinned } : (placed.next().value ?? []),
    );
    return { found: true, placements, optimal: !budget.exhausted };
  }
  const wanted = describe(queries, diversity, pinned.length);
  return budget.exhausted
    ? noRoute('search-limit', `found no ${wanted} ${limitWords(budget)}`)
    : noRoute('diversity', `no ${wanted}`);
}

function describe(queries: readonly Query[], diversity: Diversity, pinned: number): string {
  const kind = `${diversity === 'srlg' ? 'SRLG' : diversity}-diverse`;
  const ends = listed([...new Set(queries.map(({ source, destination }) => `from ${source} to ${destination}`))]);
  if (queries.length === 1) return `route ${ends} that is ${kind} from the rest of its group`;
  return `set of ${queries.length} ${kind} routes ${ends}${pinned > 0 ? ' beside the rest of their group' : ''}`;
}
