import { PATH_SETUP_TYPE, type NativeIpInstruction } from '../../pcep/index.js';
import type { Design, Instruction, Plan } from '../paths/technology.js';
import type { Downloaded, NativeIpDetail } from './model.js';

/**
 * BGP sessions, then routes, then prefixes; and the other way round to remove them (RFC 9757 §6.5). Routes go in last
 * hop first, so no router forwards toward one that has no route yet, and come out first hop first (§6.2).
 */
export function planNativeIp({ detail }: Design<NativeIpDetail>): Plan {
  const { name, priority } = detail;
  const download = ({ id, node }: Downloaded, instruction: NativeIpInstruction, lane?: string): Instruction => ({
    node,
    lane,
    ccis: [{ kind: 'native-ip', id, name, instruction }],
  });
  const sessions = detail.sessions.map((session) => {
    const { peerAs, ettl, tunnel, local, peer } = session;
    return download(session, { kind: 'bpi', peerAs, ettl, tunnel, local, peer });
  });
  const routes: Instruction[][] = [];
  for (const route of detail.routes) {
    const { peer, nextHop, depth } = route;
    (routes[depth] ??= []).push(download(route, { kind: 'epr', priority, peer, nextHop }, peer));
  }
  const prefixes = detail.advertisements.map((each) =>
    download(each, { kind: 'ppa', peer: each.peer, prefixes: each.prefixes }),
  );
  const stages = [sessions, ...routes, prefixes];
  return { setupType: PATH_SETUP_TYPE.nativeIp, lsps: [], stages, removal: stages.toReversed() };
}
