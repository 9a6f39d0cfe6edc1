import { isDeepStrictEqual } from 'node:util';
import { ASSOCIATION_TYPE, PATH_SETUP_TYPE } from '../../pcep/index.js';
import { measureRoute, type Found, type Placement, type Route } from '../../routing/index.js';
import type { Store } from '../../store/store.js';
import type { Claim } from '../network/claims.js';
import type { Network } from '../network/network.js';
import { linkOf } from '../network/topology.js';
import { toBandwidth } from '../network/wire.js';
import type { Holdings } from '../paths/holdings.js';
import type { Peer } from '../peers/peer.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import { attempt, Blocked, OperationError, Refusal, Waiting } from '../setbacks.js';
import { SECOND } from '../settings.js';
import { Slices } from '../slices.js';
import { BindingLabels } from './binding-labels.js';
import type { LspKind } from './kind.js';
import type { Reading } from './reading.js';
import { Updater } from './updater.js';
import { Usage, type OwnLsp } from './usage.js';
import { grant, isMet, isTooIntricate, wishOf, type Wish } from './wish.js';

/** Each review may search for a route. */
const REVIEWS_PER_TURN = 128;
/** Bandwidth is freed in bursts, so LSPs that lack a route look once after each. */
const RETRY_DELAY = SECOND;
const REFUSAL_PAUSE = 60 * SECOND;

/** The LSPs that routers report and no path owns. Those that are delegated get a new route when they need one. */
export class RouterLsps {
  readonly bindings: BindingLabels;
  readonly #network: Network;
  readonly #usage: Usage;
  readonly #updater: Updater;
  readonly #reviews: Slices<OwnLsp>;
  readonly #reoptimizing = new Set<OwnLsp>();
  /** Those that need a route and have none to go to. */
  readonly #stranded = new Set<OwnLsp>();
  #retrying = false;

  constructor(network: Network, store: Store, holdings: Holdings, kinds: readonly LspKind[]) {
    this.#network = network;
    const usage = (this.#usage = new Usage(network, holdings, kinds));
    const reviews = (this.#reviews = new Slices(network.clock, REVIEWS_PER_TURN, (own) =>
      own.peer.contain(() => this.#review(own)),
    ));
    this.#updater = new Updater(network, usage, (own) => reviews.add(own));

    network.events.on('lsp', (peer, { lsp, removed }) => this.#note(peer, lsp, removed));
    network.events.on('renamed', (peer) => peer.lsps.byId.forEach((lsp) => this.#note(peer, lsp)));
    network.events.on('synchronized', (peer) => {
      for (const lsp of peer.lsps.byId.values()) {
        const own = usage.all.get(lsp);
        if (own) this.#updater.settle(Object.assign(own, { lastUpdate: undefined }));
        // Only one with no record needs reading: a path may have let go of it.
        if (!own) this.#note(peer, lsp);
        else if (lsp.delegated) reviews.add(own);
      }
    });
    network.events.on('topology', (change) => {
      for (const own of usage.touchedBy(change)) reviews.add(Object.assign(own, { disturbed: true }));
      for (const own of this.#stranded) reviews.add(own);
    });
    network.events.on('claim', (_, freed) => freed && this.#retryStranded());
    // Last, because its listeners need the records that ours make.
    this.bindings = new BindingLabels(network, store, usage);
  }

  /** What a reported LSP holds, which a request for it may use again. */
  claimsOf(lsp: ReportedLsp): readonly Claim[] {
    return this.#usage.all.get(lsp)?.claims ?? [];
  }

  /** Moves the chosen delegated LSPs to a better route if there is one. Returns how many are looked at. */
  reoptimize(isChosen: (lsp: ReportedLsp) => boolean): number {
    const chosen = [...this.#usage.all.values()].filter((own) => isUpdatable(own) && isChosen(own.lsp));
    for (const own of chosen) {
      this.#reoptimizing.add(own);
      this.#reviews.add(own);
    }
    return chosen.length;
  }

  /** An operator's update. `via` holds for this route only: the router's constraints are what later ones go by. */
  async update(peer: Peer, lsp: ReportedLsp, via: readonly string[] = [], bandwidth?: number): Promise<Route> {
    const own = this.#usage.all.get(lsp);
    const subject = `LSP ${lsp.plspId} of ${peer.name}`;
    if (!lsp.delegated) throw new OperationError('not-possible', `${subject} is not delegated; try request-control`);
    const reported = own && isUpdatable(own) ? this.#usage.refresh(own) : undefined;
    if (!reported || own?.destination === undefined) {
      throw new OperationError('not-possible', `${subject} is not an RSVP-TE or SR LSP between nodes of the topology`);
    }
    const resized = bandwidth === undefined ? undefined : { bandwidth: toBandwidth(bandwidth) };
    const reading = {
      ...reported,
      entry: { ...reported.entry, attributes: { ...reported.entry.attributes, ...resized } },
    };
    const wish = this.#wishOf(own, reading, own.destination);
    const found = grant(
      this.#network.topology,
      via.length > 0 ? { ...wish, query: { ...wish.query, via }, legs: [] } : wish,
    );
    if (!found.found) throw new Blocked(found.reason);
    own.lastUpdate = undefined;
    await this.#updater.move(own, reading, found, wish.query.bandwidth ?? 0);
    return found.route;
  }

  #note(peer: Peer, lsp: ReportedLsp, removed?: boolean): void {
    const before = this.#usage.all.get(lsp);
    const own = this.#usage.note(peer, lsp, removed);
    if (before && !(own && lsp.delegated)) {
      before.lastUpdate = undefined;
      this.#updater.settle(before);
      this.#stranded.delete(before);
    }
    if (own && lsp.delegated && peer.ready) this.#reviews.add(own);
  }

  #review(own: OwnLsp): void {
    const reoptimize = this.#reoptimizing.delete(own);
    this.#stranded.delete(own);
    if (!this.#usage.has(own)) return;
    const reading = this.#usage.refresh(own);
    const { destination } = own;
    if (!reading || destination === undefined || !isUpdatable(own)) return;
    // What we created and no path wants is about to be removed.
    if (reading.entry.lsp.speakerEntityId === this.#network.entityId || isTooIntricate(reading.entry)) return;
    // A route that is on its way met the constraints when it was sent.
    const spoiled = own.disturbed && (own.wasMet || Boolean(own.promised?.hops.length));
    if (own.promised) {
      const arrived = isDeepStrictEqual(reading.claims, own.promised.claims);
      if (!arrived && !own.disturbed && !reoptimize) return;
      if (arrived) this.#updater.settle(own);
    }

    const { topology } = this.#network;
    const { path, entry } = reading;
    const wish = this.#wishOf(own, reading, destination);
    const present = { ...wish, query: { ...wish.query, freeBandwidth: this.#updater.freeAfterMoves(own) } };
    const pathless = !entry.ero?.hops.length && !own.lsp.isUp;
    const met = path !== undefined && isMet(topology, present, path);
    const lost = spoiled || own.lastUpdate !== undefined;
    Object.assign(own, { wasMet: met, disturbed: false });
    if (met || reoptimize) own.lastUpdate = undefined;
    // A route that the topology has never shown may be fine: it is the topology that lacks something.
    if (!reoptimize && (met || !(path ?? (pathless || lost)))) return;

    // We do not know where its partners run, so an LSP of a disjoint group moves only when it must.
    if (met && entry.associations?.some(({ type }) => type === ASSOCIATION_TYPE.disjoint)) return;

    const found = grant(topology, wish);
    if (found.found) {
      if (!met || isBetter(found, path.route, wish)) own.peer.contain(() => this.#move(own, reading, wish, found));
    } else if (!met) {
      this.#stranded.add(own);
      // A path is taken away only if the network has failed it, not because its router has come to want more.
      const broken = path?.route.some((arc) => !linkOf(arc).enabled);
      if (!pathless && (spoiled || broken)) own.peer.contain(() => this.#move(own, reading, wish));
    }
  }

  async #move(own: OwnLsp, reading: Reading, { query }: Wish, placement?: Placement): Promise<void> {
    const { log, clock } = this.#network;
    const update = JSON.stringify([query.bandwidth, placement && reading.kind.hops(reading, placement, this.#network)]);
    if (update === own.lastUpdate) return;
    own.lastUpdate = update;
    const about = { peer: own.peer.name, plspId: own.lsp.plspId };
    if (!placement) log.warn(about, 'no route for a delegated LSP');
    const setback = await attempt(() => this.#updater.move(own, reading, placement, query.bandwidth ?? 0));
    if (!setback || setback instanceof Waiting) return;
    log.warn({ ...about, reason: setback.message }, 'update of a delegated LSP failed');
    clock.after(setback instanceof Refusal ? REFUSAL_PAUSE : RETRY_DELAY, () => {
      if (own.lastUpdate !== update) return;
      // Whatever made it need the update still holds.
      this.#reviews.add(Object.assign(own, { lastUpdate: '', wasMet: !placement, disturbed: true }));
    });
  }

  #wishOf(own: OwnLsp, reading: Reading, destination: string): Wish {
    return wishOf(this.#network, reading.kind, reading, { source: reading.source, destination }, own.claims);
  }

  #retryStranded(): void {
    if (this.#retrying || this.#stranded.size === 0) return;
    this.#retrying = true;
    this.#network.clock.after(RETRY_DELAY, () => {
      this.#retrying = false;
      for (const own of this.#stranded) this.#reviews.add(own);
    });
  }
}

/** A PCECC LSP needs labels as well as a route, so only a path can move it. */
function isUpdatable({ peer, lsp }: OwnLsp): boolean {
  return peer.ready && lsp.delegated && lsp.setupType !== PATH_SETUP_TYPE.pcecc;
}

/** An equally good route is no reason to move. */
function isBetter({ route }: Found, present: Route, { query, desired }: Wish): boolean {
  const cost = (each: Route): number => measureRoute(each)[query.optimize ?? 'metric'];
  const byCostAlone = (query.objective ?? 'min-cost') === 'min-cost' && desired.length === 0;
  return byCostAlone ? cost(route) < cost(present) : route.some((arc, i) => arc !== present[i]);
}
