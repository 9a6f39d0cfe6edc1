import type { Arc, Diversity, Query } from '../../routing/index.js';
import type { Claim } from './claims.js';
import type { Ledger } from './ledger.js';
import { linkOf, type Switching } from './topology.js';

export interface Constraints extends Pick<
  Query,
  | 'bandwidth'
  | 'optimize'
  | 'maxMetric'
  | 'maxDelay'
  | 'maxHops'
  | 'via'
  | 'excludeNodes'
  | 'excludeLinks'
  | 'excludeSrlgs'
  | 'excludeAny'
  | 'includeAny'
  | 'includeAll'
> {
  readonly diversity?: { readonly group: string; readonly type: Diversity };
}

/** What someone wants a route for. */
export interface Demand {
  readonly source: string;
  readonly destination: string;
  readonly constraints: Constraints;
}

/** The search for a demand over the enabled links of one kind. `own` is what the demand holds now, and may keep. */
export function queryFor(demand: Demand, switching: Switching, ledger: Ledger, own: readonly Claim[] = []): Query {
  return {
    source: demand.source,
    destination: demand.destination,
    // Not first: Node 20 gives an object that starts with a spread and then grows a hidden class of its own.
    ...demand.constraints,
    usable: (arc) => linkOf(arc).enabled && linkOf(arc).switching === switching,
    whyUnusable: (arc) =>
      `link ${arc.link.name} ${linkOf(arc).enabled ? `switches ${linkOf(arc).switching}, not ${switching}` : 'is disabled'}`,
    freeBandwidth: ledger.freeBandwidth(own),
    capacity: (arc) => linkOf(arc).bandwidth,
  };
}

/** The query without the arcs that `objection` has words against. */
export function restrict(query: Query, objection: (arc: Arc) => string | undefined): Query {
  const { usable, whyUnusable } = query;
  return {
    ...query,
    usable: (arc) => usable?.(arc) !== false && objection(arc) === undefined,
    whyUnusable: (arc) => (usable?.(arc) === false ? whyUnusable?.(arc) : objection(arc)) ?? '',
  };
}
