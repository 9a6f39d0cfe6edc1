import { ASSOCIATION_TYPE, associationKey, switchingOf, type Association, type Xro } from '../../pcep/index.js';
import { findRoute, routeNodes, type Query, type Route } from '../../routing/index.js';
import { restrict } from '../network/constraints.js';
import type { Network } from '../network/network.js';
import type { Peer } from '../peers/peer.js';
import type { Described } from '../router-lsps/kind.js';
import type { LspExclusion } from './model.js';
import { circuitOf } from './reported-circuit.js';
import { reportedRoute } from './reported-route.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';

/** An LSP of ours that had to be built beside its old self has a suffix on its name. */
export function namesOf(name: string): string[] {
  return [name, `${name}~2`, `${name}~3`];
}

/** The query without the links and nodes of some LSPs of a head end, apart from its own ends (RFC 9504 §6.2.2). */
export function excludeLsps(network: Network, peer: Peer, query: Query, exclusions: readonly LspExclusion[]): Query {
  if (exclusions.length === 0) return query;
  const objections = { links: new Map<string, string>(), nodes: new Map<string, string>() };
  for (const { name, desired } of exclusions) {
    const [lsp] = namesOf(name).flatMap((each) => peer.lsps.named(each) ?? []);
    const quoted = JSON.stringify(name);
    if (!lsp && !desired) return restrict(query, () => `${peer.name} reports no LSP ${quoted} to exclude`);
    const route = lsp ? routeOf(network, peer, lsp) : [];
    for (const { link } of route)
      objections.links.set(link.name, `link ${link.name} carries the excluded LSP ${quoted}`);
    for (const node of routeNodes(route)) objections.nodes.set(node, `${node} carries the excluded LSP ${quoted}`);
  }
  for (const end of [query.source, query.destination]) objections.nodes.delete(end);
  return restrict(query, ({ link, to }) => objections.links.get(link.name) ?? objections.nodes.get(to));
}

function lspExclusionsOf(xro: Xro | undefined): LspExclusion[] {
  return (xro?.exclusions ?? []).flatMap((each) =>
    each.kind === 'lsp' ? [{ name: each.name, desired: each.desired === true }] : [],
  );
}

/** The LSP exclusions of a router's XRO. An LSP that does not exist is avoided already (RFC 9504 §7.3). */
export function excludeNamedLsps(network: Network, { peer, entry }: Described, query: Query): Query {
  const known = lspExclusionsOf(entry.attributes?.xro).filter(({ name }) => peer.lsps.named(name));
  const wished = known.some(({ desired }) => desired) ? excludeLsps(network, peer, query, known) : undefined;
  if (wished && findRoute(network.topology.graph, wished).found) return wished;
  return excludeLsps(
    network,
    peer,
    query,
    known.filter(({ desired }) => !desired),
  );
}

/** A router's working LSP and the one that protects it share no link (RFC 8745 §4.2). */
export function apartFromPartners(network: Network, { peer, entry }: Described, query: Query): Query {
  const own = entry.associations?.find(({ type, remove }) => type === ASSOCIATION_TYPE.pathProtection && !remove);
  if (!own) return query;
  const isProtecting = ({ protection }: Association): boolean => protection?.protecting === true;
  const isPartner = (other: Association): boolean =>
    associationKey(other) === associationKey(own) && isProtecting(other) !== isProtecting(own);
  const partners = [...peer.lsps.byId.values()].filter((lsp) => lsp.gmpls && lsp.report.associations?.some(isPartner));
  const links = new Set(partners.flatMap((lsp) => routeOf(network, peer, lsp)).map(({ link }) => link));
  return restrict(query, ({ link }) =>
    links.has(link) ? `link ${link.name} carries the other LSP of the protection group` : undefined,
  );
}

function routeOf({ topology }: Network, peer: Peer, { report, gmpls }: ReportedLsp): Route {
  const switching = gmpls ? switchingOf(circuitOf(report).labelRequest.switchingType) : undefined;
  return reportedRoute(topology, peer.name, report, switching).route;
}
