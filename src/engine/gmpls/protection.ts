import {
  areDiverse,
  findDiverse,
  type Diversity,
  type Found,
  type Member,
  type NoRoute,
  type Placement,
  type Query,
} from '../../routing/index.js';
import type { Topology } from '../network/topology.js';
import type { Design, Multirouting, Placed } from '../paths/technology.js';
import type { GmplsDetail } from './model.js';

/** The queries of the working and of the protecting LSP. They differ in the resources that each holds already. */
export type QueryPair = readonly [Query, Query];

/** A working and a protecting route that share no risk. `desired` is met if it can be, and else `required`. */
export function protectedRouting(
  topology: Topology,
  { desired, required }: { readonly desired?: QueryPair; readonly required: QueryPair },
  diversity: Diversity,
  previous: Design<GmplsDetail> | undefined,
): Multirouting<GmplsDetail> {
  const standing = (queries: QueryPair, design?: Design<GmplsDetail>): (Placement | undefined)[] =>
    queries.map((query, i) => {
      const lsp = design?.detail.protection ? design.detail.lsps[i] : undefined;
      return lsp && topology.check(lsp, query);
    });

  const search = (members: readonly Member[]): (Found & Placed) | NoRoute => {
    const result = findDiverse(topology.graph, members, diversity);
    if (!result.found) return result;
    const [working, ...others] = result.placements as [Placement, ...Placement[]];
    return { ...working, others, found: true, optimal: result.optimal };
  };

  /** When one of the two has to move, the other carries the traffic, and stays if it can. */
  const place = (queries: QueryPair): (Found & Placed) | NoRoute => {
    const kept = standing(queries, previous);
    const members = queries.map((query, i) => (kept[i] ? { pinned: kept[i].route } : query));
    const repaired = kept.filter(Boolean).length === 1 ? search(members) : undefined;
    return repaired?.found ? repaired : search(queries);
  };

  const check = (queries: QueryPair, design: Design<GmplsDetail>): Placed | undefined => {
    const [working, protecting] = standing(queries, design);
    const apart = working && protecting && areDiverse([working.route, protecting.route], diversity);
    return apart ? { ...working, others: [protecting] } : undefined;
  };

  const queries = desired && place(desired).found ? desired : required;
  return { search: () => place(queries), check: (_, design) => check(queries, design) };
}
