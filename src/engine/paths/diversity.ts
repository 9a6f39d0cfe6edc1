import { Multimap } from '../../base/multimap.js';
import {
  areDiverse,
  findDiverse,
  type Diversity,
  type Found,
  type Member,
  type NoRoute,
  type Placement,
  type Query,
  type Route,
} from '../../routing/index.js';
import type { Network } from '../network/network.js';
import { nameRoute, type NamedRoute } from '../network/topology.js';
import type { Path } from './path.js';
import { queryOf } from './query.js';
import type { Intent } from './technology.js';

interface Partner {
  readonly path: Path;
  readonly query: Query;
  /** Where it is, or is about to be, if that still meets its own constraints. */
  readonly route?: Route;
}

/** Keeps the paths of each diversity group apart, moving as few of them as it can. */
export class DiversityGroups {
  readonly #network: Network;
  readonly #members = new Multimap<string, Path>();
  /** Routes that were computed together, until their paths have taken them. */
  readonly #proposals = new Map<Path, NamedRoute>();
  readonly #move: (path: Path) => void;

  constructor(network: Network, move: (path: Path) => void) {
    this.#network = network;
    this.#move = move;
  }

  members(group: string): ReadonlySet<Path> {
    return this.#members.get(group);
  }

  /** Call before a path's intent is replaced. */
  rejoin(path: Path, intent: Intent | undefined): void {
    const [old, next] = [path.intent, intent].map((each) => each?.constraints.diversity?.group);
    if (old !== undefined) this.#members.delete(old, path);
    if (next !== undefined) this.#members.add(next, path);
    this.#proposals.delete(path);
  }

  /** The path has taken a route. */
  settle(path: Path): void {
    this.#proposals.delete(path);
  }

  /** Whether a path may stay on a route, as far as its group is concerned. */
  allows(path: Path, route: Route): boolean {
    const diversity = path.intent?.constraints.diversity;
    if (!diversity) return true;
    return !this.#proposals.has(path) && this.#isApart(route, this.#partners(diversity.group, path), diversity.type);
  }

  /** A route apart from those that the group's paths are on. Changes nothing. */
  apartFrom(group: string, type: Diversity, query: Query): Found | NoRoute {
    return this.#search(query, this.#partners(group), 'others stay', type).result;
  }

  /** A route for a member. Other members are given new routes if only that makes room, or if they have none. */
  route(path: Path, group: string, type: Diversity, query: Query): Found | NoRoute {
    const partners = this.#partners(group, path);
    const proposed = this.#check(this.#proposals.get(path), query);
    if (proposed && this.#isApart(proposed.route, partners, type)) return { ...proposed, found: true, optimal: true };
    this.#proposals.delete(path);

    let outcome = this.#search(query, partners, 'settled stay', type);
    if (!outcome.result.found) outcome = this.#search(query, partners, 'all move', type);
    // A partner that has no route even alone must not keep this path from its own.
    if (!outcome.result.found) outcome = this.#search(query, partners, 'others stay', type);
    if (!outcome.result.found) return outcome.result;

    this.#proposals.set(path, nameRoute(outcome.result.route));
    for (const [partner, route] of outcome.moves) {
      if (route.length === partner.route?.length && route.every((arc, i) => arc === partner.route?.[i])) {
        if (partner.path.review !== 'reroute') continue;
      }
      this.#proposals.set(partner.path, nameRoute(route));
      this.#move(partner.path);
    }
    return outcome.result;
  }

  /**
   * A route for a member that would rather avoid a router that is away. It moves no other member for that: the other
   * would want the same, and the two would push each other off for ever.
   */
  detour(path: Path, group: string, type: Diversity, query: Query): Found | NoRoute {
    const { result } = this.#search(query, this.#partners(group, path), 'others stay', type);
    if (result.found) this.#proposals.set(path, nameRoute(result.route));
    return result;
  }

  #search(
    query: Query,
    partners: readonly Partner[],
    freedom: 'others stay' | 'settled stay' | 'all move',
    type: Diversity,
  ): { result: Found | NoRoute; moves: [Partner, Route][] } {
    const unsettled = ({ path, route }: Partner): boolean =>
      !route || (path.review === 'reroute' && !this.#proposals.has(path));
    const moving = partners.filter((each) => freedom === 'all move' || (freedom === 'settled stay' && unsettled(each)));
    const pinned = partners.flatMap((each) => (each.route && !moving.includes(each) ? [{ pinned: each.route }] : []));
    const members: Member[] = [query, ...moving.map((partner) => partner.query), ...pinned];
    const found = findDiverse(this.#network.topology.graph, members, type);
    if (!found.found) return { result: found, moves: [] };
    const [own, ...others] = found.placements as [Placement, ...Placement[]];
    const moves = moving.map((partner, i): [Partner, Route] => [partner, others[i]?.route ?? []]);
    return { result: { ...own, found: true, optimal: found.optimal }, moves };
  }

  #partners(group: string, except?: Path): Partner[] {
    return [...this.#members.get(group)].flatMap((path) => {
      if (path === except || !path.intent) return [];
      const query = queryOf(this.#network, path, path.intent);
      const design = this.#proposals.get(path) ?? path.current?.design;
      return [{ path, query, route: this.#check(design, query)?.route }];
    });
  }

  #check(named: NamedRoute | undefined, query: Query): Placement | undefined {
    return named && this.#network.topology.check(named, query);
  }

  #isApart(route: Route, partners: readonly Partner[], type: Diversity): boolean {
    return partners.every((partner) => !partner.route || areDiverse([route, partner.route], type));
  }
}
