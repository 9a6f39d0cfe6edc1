import type { Network } from '../network/network.js';
import type { Peer } from '../peers/peer.js';
import type { ReportedLsp } from '../peers/reported-lsp.js';
import { attempt, Waiting, worstOf, type Setback } from '../setbacks.js';
import { HeadEnd } from './head-end.js';
import { cleanUp, traces } from './instructions.js';
import { reportedLsp } from './ownership.js';
import { isWanted, type Layout, type Path } from './path.js';
import type { HeadEndLsp, Instruction, Plan } from './technology.js';

/**
 * Takes one layout off the routers, except for what a wanted layout shares with it: first the traffic, then the
 * instructions, then the LSP (RFC 9050 §5.5.3.2). A node that has left the topology is passed over.
 */
export async function removeLayout(network: Network, path: Path, layout: Layout): Promise<void> {
  const { setupType, lsps, removal } = path.plan(layout);
  const wanted = path.layouts.filter(isWanted).map((other) => path.plan(other));
  const keptIds = new Set(
    wanted.flatMap(({ instructions }) => instructions.flatMap(({ ccis }) => ccis.map(({ id }) => id))),
  );
  const keptLsps = wanted.flatMap((plan) => plan.lsps);
  const reachable = ({ node }: { node: string }): boolean => network.topology.nodes.has(node);
  const going = lsps.filter((lsp) => !keptLsps.some(({ node, name }) => node === lsp.node && name === lsp.name));

  for (const lsp of removal.length > 0 ? going.filter(reachable) : []) {
    const [peer, reported] = find(network, lsp);
    if (!reported?.isUp || reported.setupType !== setupType || !(lsp.ours || path.intent)) continue;
    const headEnd = new HeadEnd(peer, setupType);
    await headEnd.takeControl(reported, lsp.ours);
    await headEnd.stop(reported, lsp);
  }
  const unshared = (each: Instruction): boolean => reachable(each) && !each.ccis.some(({ id }) => keptIds.has(id));
  // Half a change may be carrying the traffic of the layout before it. Any other layout carries none that matters.
  const inUse = path.current !== undefined && path.layouts.indexOf(layout) > path.layouts.indexOf(path.current);
  await removeStages(
    network,
    path,
    removal.map((stage) => stage.filter(unshared)),
    inUse,
  );
  for (const lsp of going.filter((each) => each.ours && reachable(each))) {
    const [peer, reported] = find(network, lsp);
    if (reported) await new HeadEnd(peer, setupType).remove(reported);
  }
}

/** A router that is away, or refuses, is passed over, so that the others are cleaned. Its setback is thrown at the end. */
async function removeStages(network: Network, path: Path, stages: Plan['removal'], inUse: boolean): Promise<void> {
  const heldUp = new Set<string | undefined>();
  const setbacks: Setback[] = [];
  const remove = async (instruction: Instruction): Promise<void> => {
    const setback = await attempt(() => removeInstruction(network, instruction));
    if (setback) setbacks.push(setback);
    if (setback && inUse && instruction.lane !== undefined) heldUp.add(instruction.lane);
  };
  for (const stage of stages) {
    await interruptibly(path, Promise.all(stage.filter(({ lane }) => !heldUp.has(lane)).map(remove)));
  }
  const setback = worstOf(setbacks);
  if (setback) throw setback;
}

function find(network: Network, lsp: HeadEndLsp): [Peer, ReportedLsp | undefined] {
  return [network.peers.ready(lsp.node), reportedLsp(network, lsp)];
}

async function removeInstruction({ peers, entityId }: Network, instruction: Instruction): Promise<void> {
  const peer = peers.ready(instruction.node);
  const [held] = traces(peer, instruction);
  if (held) await cleanUp(peer, { ...held.lsp, speakerEntityId: entityId }, instruction.ccis);
}

/** A router that is slow to let go of old labels must not hold up the next reroute. */
function interruptibly(path: Path, work: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    path.interrupt = () => reject(new Waiting('being removed'));
    work.then(resolve, reject);
  }).finally(() => (path.interrupt = undefined));
}
