import type { Svec } from '../../pcep/index.js';
import { diverseFrom, exposureOf } from '../../routing/diversity/risks.js';
import {
  areDiverse,
  findDiverse,
  type Arc,
  type Diversity,
  type NoRoute,
  type Placement,
  type Query,
} from '../../routing/index.js';
import type { Topology } from '../network/topology.js';
import { excluding } from '../network/reported-demand.js';
import { flatten, grant, type Wish } from '../router-lsps/wish.js';

/** The routes of requests that are computed as one, by request ID (RFC 5440 §7.13). All get a route, or none does. */
export function placeTogether(
  topology: Topology,
  wishes: ReadonlyMap<number, Wish>,
  svecs: readonly Svec[],
): Map<number, Placement> | NoRoute {
  const [svec, another] = svecs;
  const types = svec && !another ? diversitiesOf(svec) : [];
  const ids = [...wishes.keys()];
  const insisted = [...wishes.values()].map((wish) => flatten(topology, wish));
  const desired = [...wishes.values()].map((wish) => excluding(flatten(topology, wish), wish.desired, topology));
  const desires = [...wishes.values()].some((wish) => wish.desired.length > 0);
  for (const queries of desires ? [desired, insisted] : [insisted]) {
    for (const type of types) {
      const found = findDiverse(topology.graph, queries, type);
      const routes = found.found ? found.placements.map(({ route }) => route) : undefined;
      if (found.found && routes && types.every((each) => areDiverse(routes, each))) {
        return new Map(found.placements.map((placement, i) => [ids[i] ?? 0, placement]));
      }
    }
  }
  return oneByOne(topology, wishes, svecs);
}

/** For what no joint search covers. Each route keeps clear of its partners before it, and of the bandwidth they take. */
function oneByOne(
  topology: Topology,
  wishes: ReadonlyMap<number, Wish>,
  svecs: readonly Svec[],
): Map<number, Placement> | NoRoute {
  const placed = new Map<number, Placement>();
  const taken = new Taken();
  for (const [id, wish] of wishes) {
    const exposures = svecs
      .filter(({ requestIds }) => requestIds.includes(id))
      .flatMap((svec) => {
        const partners = svec.requestIds.flatMap((each) => placed.get(each) ?? []);
        return diversitiesOf(svec).flatMap((type) => partners.map(({ route }) => exposureOf(route, type)));
      });
    const found = grant(topology, { ...wish, query: taken.from(diverseFrom(wish.query, exposures)) });
    if (!found.found) return exposures.length > 0 ? { ...found, fault: 'diversity' } : found;
    placed.set(id, found);
    taken.add(topology, found, wish.query);
  }
  return placed;
}

/** Splits a request's bandwidth over the widest routes, if no single one has it (RFC 5440 §7.16). */
export function placeShares(
  topology: Topology,
  wish: Wish,
  maxLsps: number,
  least: number,
): (Placement & { share: number })[] | undefined {
  const shares: (Placement & { share: number })[] = [];
  const taken = new Taken();
  const sized = (size: number): Query => ({
    ...wish.query,
    bandwidth: size,
    reverseBandwidth: wish.query.reverseBandwidth && size,
  });
  for (let left = wish.query.bandwidth ?? 0; left > 0;) {
    const query = taken.from(sized(Math.max(1, least)));
    const found =
      shares.length < maxLsps && grant(topology, { ...wish, query: { ...query, objective: 'max-residual' } });
    if (!found || !found.found) return undefined;
    const arcs = found.route.flatMap((arc) => (query.reverseBandwidth ? [arc, topology.graph.opposite(arc)] : [arc]));
    const width = Math.min(...arcs.map((arc) => query.freeBandwidth?.(arc) ?? Infinity));
    // What is left over must be enough for an LSP of its own.
    const share = width >= left ? left : Math.min(width, left - least);
    if (share < least) return undefined;
    shares.push({ ...found, share });
    taken.add(topology, found, sized(share));
    left -= share;
  }
  return shares;
}

function diversitiesOf({ linkDiverse, nodeDiverse, srlgDiverse }: Svec): Diversity[] {
  const wider: Diversity[] = [...(nodeDiverse ? (['node'] as const) : []), ...(srlgDiverse ? (['srlg'] as const) : [])];
  return wider.length === 0 && linkDiverse ? ['link'] : wider;
}

/** The bandwidth that earlier routes of one reply need. */
class Taken {
  readonly #amounts = new Map<Arc, number>();

  add({ graph }: Topology, { route }: Placement, { bandwidth = 0, reverseBandwidth = 0 }: Query): void {
    const take = (arc: Arc, amount: number): unknown => this.#amounts.set(arc, (this.#amounts.get(arc) ?? 0) + amount);
    for (const arc of route) {
      take(arc, bandwidth);
      take(graph.opposite(arc), reverseBandwidth);
    }
  }

  from(query: Query): Query {
    const { freeBandwidth } = query;
    return { ...query, freeBandwidth: (arc) => (freeBandwidth?.(arc) ?? Infinity) - (this.#amounts.get(arc) ?? 0) };
  }
}
