import { isDeepStrictEqual } from 'node:util';
import {
  findRoute,
  measureRoute,
  routeNodes,
  type Found,
  type NoRoute,
  type Query,
  type Route,
} from '../../routing/index.js';
import { restrict } from '../network/constraints.js';
import type { Network } from '../network/network.js';
import { nameRoute, type NamedRoute } from '../network/topology.js';
import { Blocked, Failure } from '../setbacks.js';
import { SECOND } from '../settings.js';
import type { DiversityGroups } from './diversity.js';
import type { Holdings } from './holdings.js';
import { nameTaken } from './ownership.js';
import type { Path } from './path.js';
import { queryOf } from './query.js';
import type { Design, HeadEndLsp, Intent, Placed } from './technology.js';

/** Whether traffic on a route is lost, as far as the topology tells. */
export function isBroken({ topology }: Network, route: NamedRoute): boolean {
  return route.links.some((link) => !topology.links.get(link)?.enabled) || !topology.resolve(route);
}

function routesOf({ route, others = [] }: Placed): Route[] {
  return [route, ...others.map((other) => other.route)];
}

/** Decides where a path should run, and has its technology design it there. */
export class Designer {
  readonly #network: Network;
  readonly #holdings: Holdings;
  readonly #groups: DiversityGroups;

  constructor(network: Network, holdings: Holdings, groups: DiversityGroups) {
    this.#network = network;
    this.#holdings = holdings;
    this.#groups = groups;
  }

  /**
   * When a path stops waiting for a transit router and goes around it. The time runs only while the path's ends are
   * connected: after an outage of our own, routers come back one by one, and none of them has failed.
   */
  holdExpiry({ technology, intent }: Path, node: string): number {
    const { peers, settings } = this.#network;
    const anchors = intent ? technology.anchors(intent) : [node];
    const absent = (each: string): boolean => !peers.ofNode(each)?.ready;
    if (!technology.needsTransit || !absent(node) || anchors.some(absent)) return Infinity;
    return (
      Math.max(...[node, ...anchors].map((each) => peers.readySince(each))) + settings.speaker.routerHoldTime * SECOND
    );
  }

  isLost(path: Path, node: string): boolean {
    return this.holdExpiry(path, node) <= this.#network.clock.now();
  }

  /** The design that a path should have: its present one, as the same object, if that should stay. */
  design(path: Path, intent: Intent, reroute: boolean): Design {
    const network = this.#network;
    const previous = path.current?.design;
    const placement = this.#place(path, intent, reroute);
    const detail = path.technology.design(intent, placement, {
      network,
      previous,
      installed: path.layouts.map((layout) => layout.design),
      rebuild: path.rebuild,
      failures: path.failures,
      newCcId: (node) => this.#holdings.newCcId(node),
      lspName: (node, wanted, identity) => this.#lspName(path, node, wanted, identity),
    });
    // A design is compared and kept in the form that it has after a restart.
    const design = JSON.parse(JSON.stringify({ ...nameRoute(placement.route), detail })) as Design;
    if (previous && !path.rebuild && isDeepStrictEqual(design, previous)) return previous;
    for (const each of path.technology.exclusive?.(design) ?? []) {
      const owner = this.#holdings.ownerOf(each);
      if (owner && owner !== path)
        throw new Blocked(`${each} is still on routers for path ${JSON.stringify(owner.name)}`);
    }
    this.#checkRouters(path, intent, design);
    return design;
  }

  #place(path: Path, intent: Intent, reroute: boolean): Placed {
    const { topology, peers } = this.#network;
    const query = queryOf(this.#network, path, intent);
    const previous = path.current?.design;
    const multirouting = path.technology.multirouting?.(intent, this.#network, path.claims, previous);
    const search = (each: Query, how: 'route' | 'detour'): (Found & Placed) | NoRoute =>
      multirouting?.search(each) ?? this.#search(path, intent, each, how);
    const checked = previous && (multirouting ? multirouting.check(query, previous) : topology.check(previous, query));
    const present = checked && this.#groups.allows(path, checked.route) ? checked : undefined;

    // A path that is losing traffic takes a longer route rather than wait for a router.
    const urgent = path.technology.needsTransit && previous !== undefined && isBroken(this.#network, previous);
    const shun = (node: string): boolean => (urgent ? !peers.ofNode(node)?.ready : this.isLost(path, node));
    const usable = (placed: Placed): boolean => !routesOf(placed).flatMap(routeNodes).some(shun);
    if (present && !reroute && usable(present)) return present;

    let best = search(query, 'route');
    if (best.found && !usable(best)) {
      const around = restrict(query, (arc) => (shun(arc.to) ? peers.waitingFor(arc.to) : undefined));
      const detour = search(around, 'detour');
      if (detour.found) best = detour;
      else if (present) return present;
    }
    if (!best.found) {
      if (present) return present;
      // A search that ran to its limit is too dear to repeat whenever something is freed.
      throw best.fault === 'search-limit' ? new Failure(best.reason) : new Blocked(best.reason);
    }
    // An equally good route is no reason to move.
    const cost = ({ route }: Placed): number => measureRoute(route)[query.optimize ?? 'metric'];
    const alone = !intent.constraints.diversity && !multirouting;
    return present && alone && usable(present) && cost(present) <= cost(best) ? present : best;
  }

  #search(path: Path, { constraints: { diversity } }: Intent, query: Query, how: 'route' | 'detour'): Found | NoRoute {
    if (diversity) return this.#groups[how](path, diversity.group, diversity.type, query);
    return findRoute(this.#network.topology.graph, query);
  }

  /** Until a router has synchronised, we do not know which of its labels and names another controller has taken. */
  #checkRouters(path: Path, intent: Intent, design: Design): void {
    const { technology } = path;
    const { peers, entityId } = this.#network;
    const { lsps, instructions } = path.plan({ design });
    for (const node of new Set([...technology.anchors(intent), ...instructions.map((each) => each.node)])) {
      const objection = technology.objection(node, peers.ready(node).capabilities);
      if (objection !== undefined) throw new Blocked(objection, node);
    }
    for (const lsp of lsps) {
      const peer = peers.ready(lsp.node);
      const reported = lsp.ours && !this.#holdings.ownerOfLsp(lsp.node, lsp.name) && peer.lsps.named(lsp.name);
      if (reported && reported.report.lsp.speakerEntityId !== entityId && !peer.unanswered.has(lsp.name)) {
        throw nameTaken(lsp);
      }
    }
  }

  /** An LSP to a new destination is made beside the old one, so it needs a name of its own: `gold~2`. */
  #lspName(path: Path, node: string, wanted: string, identity: string): string {
    const isOwn = (lsp: HeadEndLsp): boolean => (this.#holdings.ownerOfLsp(node, lsp.name) ?? path) === path;
    const existing = path.layouts
      .flatMap((layout) => path.plan(layout).lsps)
      .findLast((lsp) => lsp.node === node && lsp.identity === identity && isOwn(lsp));
    let name = wanted;
    for (let n = 2; !existing && this.#holdings.ownerOfLsp(node, name); n++) name = `${wanted}~${n}`;
    return existing?.name ?? name;
  }
}
