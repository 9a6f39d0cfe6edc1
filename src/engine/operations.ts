import type { IpAddress } from '../net/address.js';
import { findRoute, routeNodes, type Found, type NoRoute } from '../routing/index.js';
import type { Engine } from './engine.js';
import { GMPLS } from './gmpls/gmpls.js';
import { MPLS } from './mpls/mpls.js';
import { queryFor, type Demand } from './network/constraints.js';
import type { Switching } from './network/topology.js';
import { HeadEnd, withGmplsObjects } from './paths/head-end.js';
import type { Peer } from './peers/peer.js';
import type { ReportedLsp } from './peers/reported-lsp.js';
import { syncTrigger } from './peers/synchronizer.js';
import { OperationError } from './setbacks.js';

/** What an operator can ask for, besides changing the configuration. Each throws an `OperationError` or a `Setback`. */

export function computePath({ network, paths }: Engine, demand: Demand, switching: Switching): Found | NoRoute {
  const query = queryFor(demand, switching, network.ledger);
  const { diversity } = demand.constraints;
  if (diversity) return paths.groups.apartFrom(diversity.group, diversity.type, query);
  return findRoute(network.topology.graph, query);
}

/** Returns how many paths are computed again. The LSPs that routers delegate count as paths of kind mpls. */
export function reoptimize({ paths, routerLsps }: Engine, kind?: string, name?: string): number {
  const chosen = [...paths.registry.all()].filter(
    (path) =>
      path.intent && (kind ?? path.technology.kind) === path.technology.kind && (name ?? path.name) === path.name,
  );
  const count =
    chosen.length +
    routerLsps.reoptimize(
      (lsp) => (name ?? lsp.name) === lsp.name && [undefined, (lsp.gmpls ? GMPLS : MPLS).kind].includes(kind),
    );
  if (name !== undefined && count === 0) throw new OperationError('not-found', `no path ${JSON.stringify(name)}`);
  for (const path of chosen) paths.review(path, 'reroute');
  return count;
}

/** Returns the nodes of the new route, once the router has answered. */
export async function updateLsp(
  engine: Engine,
  address: IpAddress,
  plspId: number,
  via?: readonly string[],
  bandwidth?: number,
): Promise<string[]> {
  const peer = synchronizedPeer(engine, address);
  return routeNodes(await engine.routerLsps.update(peer, unmanagedLsp(engine, peer, plspId), via, bandwidth));
}

/** The router may stay silent, so nothing waits for it (RFC 8741 §4). */
export function requestControl(engine: Engine, address: IpAddress, plspId?: number): void {
  const peer = synchronizedPeer(engine, address);
  const lsp = plspId === undefined ? undefined : lspOf(peer, plspId);
  if (!peer.capabilities.update) throw new OperationError('not-possible', `${peer.name} has not agreed to updates`);
  if (lsp?.delegated) return;
  const srp = { id: peer.requests.nextSrpId(), controlRequest: true, pathSetupType: lsp?.setupType || undefined };
  peer.send({
    kind: 'update',
    updates: [withGmplsObjects(peer, { srp, lsp: { plspId: plspId ?? 0 }, ero: { hops: [] } })],
  });
}

/** RFC 8231 §5.7.3. */
export async function returnDelegation(engine: Engine, address: IpAddress, plspId: number): Promise<void> {
  const peer = synchronizedPeer(engine, address);
  const lsp = unmanagedLsp(engine, peer, plspId);
  if (!lsp.delegated) return;
  await new HeadEnd(peer, lsp.setupType).send('the return of the LSP', { lsp: { plspId }, ero: { hops: [] } });
}

export async function resync(engine: Engine, address: IpAddress, plspId?: number): Promise<void> {
  const peer = synchronizedPeer(engine, address);
  if (!peer.capabilities.triggeredResync) {
    throw new OperationError('not-possible', `${peer.name} has not agreed to triggered-resync; use clear-session`);
  }
  if (plspId === undefined) return engine.network.peers.synchronizer.resynchronize(peer);
  await peer.requests.ask(
    () => 'the resynchronisation',
    (id) => ({ kind: 'update', updates: [syncTrigger(id, plspId)] }),
  );
}

export function clearSession(engine: Engine, address: IpAddress): void {
  connectedPeer(engine, address).close('cleared by an operator');
}

/** Removes one foreign instruction or, with no CC-ID, all of them. */
export async function removeForeignInstructions(engine: Engine, address: IpAddress, ccId?: number): Promise<void> {
  const peer = synchronizedPeer(engine, address);
  const { sweeper } = engine.paths;
  const foreign = [...peer.instructions.byId.values()].filter(
    (held) => sweeper.isForeign(peer, held) && (ccId ?? held.cci.id) === held.cci.id,
  );
  if (ccId !== undefined && foreign.length === 0) {
    throw new OperationError('not-found', `${peer.name} holds no foreign instruction ${ccId}`);
  }
  await sweeper.removeInstructions(peer, foreign);
}

export async function removeForeignLsp(engine: Engine, address: IpAddress, plspId: number): Promise<void> {
  const peer = synchronizedPeer(engine, address);
  const lsp = unmanagedLsp(engine, peer, plspId);
  if (!lsp.created) throw new OperationError('not-possible', `LSP ${plspId} is configured on ${peer.name}`);
  await new HeadEnd(peer, lsp.setupType).remove(lsp);
}

function connectedPeer({ network }: Engine, address: IpAddress): Peer {
  const peer = network.peers.all.get(address);
  if (!peer?.connected) throw new OperationError('not-found', `no session with ${address} is up`);
  return peer;
}

function synchronizedPeer(engine: Engine, address: IpAddress): Peer {
  const peer = connectedPeer(engine, address);
  if (!peer.ready) throw new OperationError('not-possible', `${peer.name} is still synchronising`);
  return peer;
}

function lspOf(peer: Peer, plspId: number): ReportedLsp {
  const lsp = peer.lsps.byId.get(plspId);
  if (!lsp) throw new OperationError('not-found', `${peer.name} reports no LSP ${plspId}`);
  return lsp;
}

/** An LSP that belongs to a path is changed through that path. */
function unmanagedLsp({ paths }: Engine, peer: Peer, plspId: number): ReportedLsp {
  const lsp = lspOf(peer, plspId);
  const path = paths.holdings.ownerOfLsp(peer.node, lsp.name);
  if (!path) return lsp;
  const owner = `the ${path.technology.kind} path ${JSON.stringify(path.name)}`;
  throw new OperationError('not-possible', `LSP ${plspId} of ${peer.name} belongs to ${owner}`);
}
