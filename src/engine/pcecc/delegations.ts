import { ERROR, PATH_SETUP_TYPE } from '../../pcep/index.js';
import type { Network } from '../network/network.js';
import { constraintsOf } from '../network/reported-demand.js';
import { NoBindingLabel } from '../paths/labels.js';
import type { Paths } from '../paths/paths.js';
import type { Peer } from '../peers/peer.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import { revisionOf } from '../revision.js';
import type { PceccIntent } from './model.js';
import { PCECC } from './pcecc.js';

/** Makes a path of each PCECC LSP that is configured on a router and delegated to us (RFC 9050 §5.5.2). */
export function watchDelegations(network: Network, paths: Paths): void {
  const follow = (peer: Peer, node: string, name: string, lsp: ReportedLsp | undefined): void => {
    const known = paths.registry.find(PCECC, name, node);
    const wanted = lsp && isRoutersOwn(lsp) && (lsp.delegated || known) ? lsp : undefined;
    if (!wanted && !known) return;
    // Later reports need not repeat the request for a binding label, which stays until the router withdraws it.
    const bound = known?.current?.design.detail.binding?.label;
    const pending = known?.intent?.binding !== undefined && bound === undefined;
    const binding = pending || (bound !== undefined && wanted?.bindingLabels?.includes(bound));
    const intent = wanted && intentOf(network, node, name, wanted, binding);
    // A report that names no destination has had its error from the session, and changes nothing.
    if (intent || !wanted) paths.want(PCECC, name, intent, node);
  };

  network.events.on('lsp', (peer, { lsp, removed }) => {
    const { node } = peer;
    if (!isRoutersOwn(lsp)) return;
    if (lsp.name === undefined && lsp.delegated && !removed) {
      peer.sendError(ERROR.symbolicNameMissing, `the delegated PCECC LSP ${lsp.plspId} has no name`);
    }
    if (!peer.ready || node === undefined || lsp.name === undefined) return;
    follow(peer, node, lsp.name, removed ? undefined : lsp);
  });

  const survey = (peer: Peer): void => {
    const { node } = peer;
    if (node === undefined || !peer.ready) return;
    for (const lsp of peer.lsps.byId.values()) {
      if (isRoutersOwn(lsp) && lsp.name !== undefined) follow(peer, node, lsp.name, lsp);
    }
    for (const { name } of [...paths.registry.delegatedBy.get(node)].filter((path) => path.technology === PCECC)) {
      follow(peer, node, name, peer.lsps.named(name));
    }
  };
  network.events.on('synchronized', survey);

  network.events.on('topology', ({ nodes }) => {
    if (nodes.length === 0) return;
    for (const { name, delegatedBy = '' } of paths.registry.shelf(PCECC).delegated.values()) {
      const peer = network.peers.ofNode(delegatedBy);
      if (peer?.ready) follow(peer, delegatedBy, name, peer.lsps.named(name));
      else if (!network.topology.nodes.has(delegatedBy)) paths.want(PCECC, name, undefined, delegatedBy);
    }
  });

  paths.events.on('status', ({ delegatedBy, problem }) => {
    if (delegatedBy === undefined || !(problem instanceof NoBindingLabel)) return;
    network.peers.ofNode(delegatedBy)?.sendError(ERROR.cannotAllocateNewBinding, problem.message);
  });
}

function isRoutersOwn({ setupType, created }: ReportedLsp): boolean {
  return setupType === PATH_SETUP_TYPE.pcecc && !created;
}

/** A destination that is no node stays an address, so that the reason for having no route names it. */
function intentOf(
  network: Network,
  source: string,
  name: string,
  lsp: ReportedLsp,
  bound = false,
): PceccIntent | undefined {
  const { report } = lsp;
  const endpoint = report.lsp.identifiers?.endpoint ?? report.endpoints?.destination;
  if (endpoint === undefined) return undefined;
  const destination = network.topology.nodeWithId(endpoint)?.name ?? endpoint;
  const asksForBinding = report.lsp.pceAllocation && report.lsp.bindings?.some(({ remove }) => !remove);
  const binding = bound || asksForBinding ? { byPce: true } : undefined;
  const labelAllocation = network.settings.delegatedLabelAllocation;
  const intent = {
    name,
    source,
    destination,
    labelAllocation,
    binding,
    constraints: constraintsOf(report, network.topology),
  };
  return { ...intent, delegated: true, revision: revisionOf(JSON.stringify(intent)) };
}
