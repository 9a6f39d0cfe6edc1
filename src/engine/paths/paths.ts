import { EventEmitter } from 'node:events';
import { ERROR } from '../../pcep/index.js';
import type { Store } from '../../store/store.js';
import type { TopologyChange } from '../events.js';
import type { Network } from '../network/network.js';
import type { LspChange } from '../peers/lsp-table.js';
import type { Peer } from '../peers/peer.js';
import { Designer } from './designer.js';
import { DiversityGroups } from './diversity.js';
import { Holdings } from './holdings.js';
import { isWanted, type Path, type Review } from './path.js';
import { Reconciler } from './reconciler.js';
import { Registry } from './registry.js';
import { Scheduler } from './scheduler.js';
import { statusOf } from './status.js';
import { Sweeper } from './sweeper.js';
import type { Intent, Technology } from './technology.js';

/** The controller's paths of every technology. It turns each event into work for just the paths that it touches. */
export class Paths {
  readonly events = new EventEmitter<{
    /** Anything that `state` shows may have changed, or the path is gone. */
    changed: [path: Path];
    status: [path: Path];
  }>();
  readonly holdings: Holdings;
  readonly registry: Registry;
  readonly groups: DiversityGroups;
  readonly sweeper: Sweeper;
  readonly scheduler: Scheduler;
  readonly #network: Network;
  #rescanning = false;

  constructor(network: Network, store: Store, technologies: readonly Technology[]) {
    this.#network = network;
    const holdings = (this.holdings = new Holdings(network));
    const registry = (this.registry = new Registry(technologies, store, holdings));
    const groups = (this.groups = new DiversityGroups(network, (path) => this.review(path, 'check')));
    this.sweeper = new Sweeper(network, holdings);
    const designer = new Designer(network, holdings, groups);
    const publish = (path: Path): void => this.#publish(path);
    const removed = (confirmed: boolean): void => {
      this.scheduler.wakeBlocked();
      if (!confirmed) this.#rescan();
    };
    const reconciler = new Reconciler({
      network,
      registry,
      designer,
      groups,
      publish,
      removed,
    });
    this.scheduler = new Scheduler(network, {
      run: (path) => reconciler.run(path),
      holdExpiry: (path) => {
        const nodes = [path.problem?.node ?? [], path.routers(path.current)].flat();
        return Math.min(...nodes.map((node) => designer.holdExpiry(path, node)));
      },
      done: (path) => {
        if (!path.intent && path.layouts.length === 0 && !path.again) registry.drop(path);
        publish(path);
      },
    });

    network.events.on('topology', (change) => this.#topologyChanged(change));
    network.events.on('session', (peer) => this.#sessionChanged(peer));
    network.events.on('lsp', (peer, change) => this.#lspChanged(peer, change));
    network.events.on('claim', (_, freed) => freed && this.scheduler.wakeBlocked());
    network.events.on('instruction', (peer, { id, expected }) => {
      const path = expected || !peer.ready ? undefined : holdings.ownerOfInstruction(id);
      if (path) this.scheduler[carriesTraffic(path, id) ? 'alert' : 'nudge'](path);
    });
  }

  /** Sets or, with no intent, deletes a path. */
  want<I extends Intent, D>(technology: Technology<I, D>, name: string, intent?: I, delegatedBy?: string): void {
    const path = this.registry[intent ? 'obtain' : 'find'](technology, name, delegatedBy);
    if (!path || (intent && intent.revision === path.intent?.revision)) return;
    const group = path.intent?.constraints.diversity;
    this.groups.rejoin(path, intent);
    path.intent = intent;
    path.problem = undefined;
    path.failures = 0;
    this.review(path, 'check');
    if (group) this.scheduler.wakeBlocked();
  }

  review(path: Path, review: Review): void {
    if (path.review !== 'reroute') path.review = review;
    this.scheduler.wake(path);
    this.#publish(path);
  }

  #publish(path: Path): void {
    const before = path.status;
    const { status, reason, inSync } = (path.status = statusOf(this.#network, path));
    this.events.emit('changed', path);
    if (!path.intent || (status === before.status && reason === before.reason && inSync === before.inSync)) return;
    this.events.emit('status', path);
    if (status === 'failed' || status === 'down' || (status === 'up' && reason !== undefined)) {
      this.#network.log.warn({ kind: path.technology.kind, path: path.name, status, reason }, 'path in trouble');
    }
  }

  #topologyChanged({ nodes, links }: TopologyChange): void {
    const { onNode, onLink } = this.holdings;
    const touched = new Set([
      ...nodes.flatMap((node) => [...onNode.get(node)]),
      ...links.flatMap((link) => [...onLink.get(link)]),
    ]);
    for (const path of touched) this.review(path, 'check');
    this.scheduler.wakeStuck();
  }

  #sessionChanged({ node, ready }: Peer): void {
    if (node === undefined) return;
    for (const path of this.holdings.onNode.get(node)) {
      if (!ready) path.acknowledged = undefined;
      this.scheduler.wake(path);
    }
    this.scheduler.wakeWaitingFor(node);
    if (ready) this.scheduler.wakeBlocked();
  }

  #lspChanged(peer: Peer, { lsp, removed, revoked }: LspChange): void {
    const path = peer.ready ? this.holdings.ownerOfLsp(peer.node, lsp.name) : undefined;
    if (!path) return;
    if (revoked && !removed && path.delegatedBy === undefined) {
      peer.sendError(ERROR.delegationNotRevocable, `the router took back LSP ${lsp.plspId}, which we created`);
    }
    this.scheduler.nudge(path);
  }

  #rescan(): void {
    if (this.#rescanning) return;
    this.#rescanning = true;
    this.#network.clock.after(0, () => {
      this.#rescanning = false;
      for (const peer of this.#network.peers.all.values()) this.sweeper.rescan(peer);
    });
  }
}

function carriesTraffic(path: Path, ccId: number): boolean {
  const carrying = path.active ? path.layouts.filter(isWanted) : [];
  return carrying.some((layout) =>
    path.plan(layout).instructions.some(({ ccis }) => ccis.some(({ id }) => id === ccId)),
  );
}
