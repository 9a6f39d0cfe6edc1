import type { IpAddress } from '../../../net/address.js';
import type { Clock } from '../../../session/clock.js';
import type { Entry, RouteEntry } from '../../data-plane.js';
import { type Kernel, hostPrefix } from '../kernel.js';
import type { Run } from '../run.js';
import type { FrrSettings } from '../settings.js';
import { type Outcome, type Table, ofKind, settle } from '../table.js';
import { type RibEntry, type StaticRoute, TAG, lineOf, parseStaticRoutes, standingOf } from './static-routes.js';
import { Vtysh, wordsFor } from './vtysh.js';

/** An entry with the static route that it becomes. */
interface Wanted {
  readonly entry: RouteEntry;
  readonly route: StaticRoute;
}

/**
 * Explicit peer routes as static routes. A priority has 16 bits, and there are only 18 distances between manual routes
 * and eBGP's. So FRR is given just the best priority's next hops for each peer, all at one distance.
 */
export class RouteTable implements Table {
  readonly kinds = ['route'] as const;
  readonly #staticd: Vtysh;
  readonly #zebra: Vtysh;

  constructor(
    run: Run,
    private readonly kernel: Kernel,
    private readonly clock: Clock,
    private readonly settings: FrrSettings,
  ) {
    this.#staticd = new Vtysh(run, 'staticd', settings.runDir);
    this.#zebra = new Vtysh(run, 'zebra', settings.runDir);
  }

  /** A peer's new next hops are in the kernel before its former ones go, so it always has a route. */
  async converge(entries: readonly Entry[], outcome: Outcome, changed?: readonly Entry[]): Promise<void> {
    const prefixes = changed && new Set(ofKind(changed, 'route').map(({ peer }) => hostPrefix(peer)));
    const concerns = (prefix: string): boolean => prefixes?.has(prefix) ?? true;
    const before = parseStaticRoutes(await this.#staticd.configuration()).filter(({ prefix }) => concerns(prefix));
    const routes = ofKind(entries, 'route').filter(({ peer }) => concerns(hostPrefix(peer)));
    const wanted = await this.#choose(routes, before, outcome);
    const held = new Set(before.map(lineOf));
    const added = wanted.filter(({ route }) => !held.has(lineOf(route)));
    await this.#staticd.configure(added.map(({ route }) => [lineOf(route)]));
    outcome.edited = added.length > 0;

    const look = (): Promise<Wanted[]> => this.#notInEffect(wanted);
    const late = changed || outcome.edited ? await settle(this.clock, look) : await this.#revive(await look());
    for (const { entry } of late) outcome.fault(entry, `zebra has not installed the route via ${entry.nextHop}`);

    const kept = new Set(wanted.map(({ route }) => hopOf(route)));
    const waiting = new Set(late.map(({ route }) => route.prefix));
    // One that differs only in its distance has just been replaced, and naming it now would remove the new one.
    const stale = before.filter((route) => route.tag === TAG && !kept.has(hopOf(route)));
    for (const entry of ofKind(changed ?? [], 'route')) {
      if (stale.length > 0 && late.length > 0) outcome.fault(entry, 'its former route stays until the new one works');
    }
    const removed = stale.filter(({ prefix }) => !waiting.has(prefix));
    if (removed.length === 0) return;
    outcome.edited = true;
    await this.#staticd.configure(removed.map((route) => [`no ${lineOf(route)}`]));
    const [left] = await settle(this.clock, () => this.#stillHeld(removed));
    if (left) throw new Error(`zebra has not removed "${lineOf(left)}"`);
  }

  /** For each peer, the routes of the best priority that has a usable one. */
  async #choose(entries: readonly RouteEntry[], held: readonly StaticRoute[], outcome: Outcome): Promise<Wanted[]> {
    const devices = new Map<IpAddress, string | undefined>();
    for (const hop of new Set(entries.map(({ nextHop }) => nextHop))) {
      devices.set(hop, await this.kernel.interfaceTo(hop));
    }
    const others = held.filter(({ tag }) => tag !== TAG);
    const best = new Map<IpAddress, number>();
    const chosen: Wanted[] = [];
    for (const entry of entries.toSorted((a, b) => b.priority - a.priority)) {
      const { peer, nextHop, priority } = entry;
      if (priority < (best.get(peer) ?? priority)) continue;
      const device = devices.get(nextHop);
      const route = { prefix: hostPrefix(peer), nextHop, device, tag: TAG, distance: this.settings.routeDistance };
      const rival = others.find((other) => wouldMerge(route, other));
      if (device === undefined) outcome.fault(entry, `next hop ${nextHop} is not directly connected`);
      else if (rival) outcome.fault(entry, `FRR would merge it with "${lineOf(rival)}", which is not the agent's`);
      else {
        best.set(peer, priority);
        chosen.push({ entry, route });
      }
    }
    return chosen;
  }

  /** staticd may not give its routes to a zebra that has restarted, unless they are configured anew. */
  async #revive(late: Wanted[]): Promise<Wanted[]> {
    const routes = late.map(({ route }) => route);
    const known = await this.#stillHeld(routes);
    const lost = routes.filter((route) => !known.includes(route));
    await this.#staticd.configure(lost.map((route) => [`no ${lineOf(route)}`, lineOf(route)]));
    return late;
  }

  async #notInEffect(wanted: readonly Wanted[]): Promise<Wanted[]> {
    const ribs = await this.#ribs(wanted.map(({ route }) => route));
    return wanted.filter(({ route }, i) => standingOf(route, ribs[i]) !== 'in-effect');
  }

  async #stillHeld(routes: readonly StaticRoute[]): Promise<StaticRoute[]> {
    const ribs = await this.#ribs(routes);
    return routes.filter((route, i) => standingOf(route, ribs[i]) !== 'absent');
  }

  async #ribs(routes: readonly StaticRoute[]): Promise<RibEntry[][]> {
    const subjects = routes.map(({ prefix }) => `${wordsFor(prefix).ip} route ${prefix}`);
    const answers = await this.#zebra.show<Record<string, RibEntry[]>>(subjects);
    return answers.map((answer) => Object.values(answer).flat());
  }
}

/** staticd keeps one tag for each distance of a prefix, and one distance for each next hop. */
function wouldMerge(a: StaticRoute, b: StaticRoute): boolean {
  return hopOf(a) === hopOf(b) || (a.prefix === b.prefix && a.distance === b.distance);
}

function hopOf({ prefix, nextHop, device }: StaticRoute): string {
  return `${prefix} ${nextHop} ${device}`;
}
