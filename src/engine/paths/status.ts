import { describeLspError, OPERATIONAL } from '../../pcep/index.js';
import type { Network } from '../network/network.js';
import { Waiting } from '../setbacks.js';
import { isBroken } from './designer.js';
import { presence } from './instructions.js';
import { reportedLsp } from './ownership.js';
import type { Layout, Path, PathStatus } from './path.js';
import type { Health } from './technology.js';

/** What the user is told of a path, from what the routers report and what last went wrong. */
export function statusOf(network: Network, path: Path): PathStatus {
  const { intent, active, problem } = path;
  if (!intent) return { status: 'pending', reason: path.cleanupProblem?.message ?? 'being removed', inSync: false };
  const trouble: Health | undefined = problem && {
    status: problem instanceof Waiting ? 'pending' : 'failed',
    reason: problem.message,
  };
  if (!active) return { inSync: false, ...(trouble ?? { status: 'pending', reason: 'being set up' }) };

  const health = protectedHealth(network, path, active) ?? healthOf(network, path, active);
  const inSync = path.current === active && active.revision === intent.revision && !path.review && !path.rebuild;
  if (!trouble) return { inSync, ...health };
  // The old layout stands in while it works, and the reason says why it has to.
  const standsIn = health.status !== 'pending' && !isBroken(network, active.design);
  if (!standsIn) return { inSync, ...trouble };
  const changeFailed = (trouble.status === 'failed' && !inSync) || undefined;
  return { status: health.status, reason: trouble.reason, inSync, changeFailed };
}

/** The LSPs of one layout protect each other, so it carries traffic while any of them is up. */
function protectedHealth(network: Network, path: Path, layout: Layout): Health | undefined {
  const { lsps } = path.plan(layout);
  if (lsps.length < 2) return undefined;
  const [lost, ...rest] = lsps.filter(
    (lsp) => !(network.peers.ofNode(lsp.node)?.ready && reportedLsp(network, lsp)?.isUp),
  );
  if (!lost || rest.length === lsps.length - 1) return undefined;
  return { status: 'up', reason: `unprotected: ${lost.node} does not report the LSP ${JSON.stringify(lost.name)} up` };
}

/** What the routers say of one layout. */
export function healthOf(network: Network, path: Path, layout: Layout): Health {
  const { peers } = network;
  const { lsps, instructions } = path.plan(layout);
  const pending = (reason: string): Health => ({ status: 'pending', reason });
  for (const { node } of lsps) if (!peers.ofNode(node)?.ready) return pending(peers.waitingFor(node));
  for (const instruction of instructions) {
    const peer = peers.ofNode(instruction.node);
    if (!peer?.ready) return pending(peers.waitingFor(instruction.node));
    if (presence(peer, instruction) === 'missing')
      return pending(`waiting for ${peer.name} to confirm its instruction`);
  }
  for (const wanted of lsps) {
    const { node } = wanted;
    const lsp = reportedLsp(network, wanted);
    if (lsp?.isUp) continue;
    if (!lsp || lsp.operational === OPERATIONAL.goingUp) return pending(`waiting for ${node} to report the LSP up`);
    const { errorCode } = lsp.report.lsp;
    return {
      status: 'down',
      reason: `${node} reports the LSP down${errorCode ? `: ${describeLspError(errorCode)}` : ''}`,
    };
  }
  return path.technology.health?.(layout.design, network) ?? { status: 'up' };
}
