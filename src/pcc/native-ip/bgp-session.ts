import { isUnicast } from '../../net/address.js';
import { BGP_ERROR, BGP_STATUS, type BgpPeerInfo, ERROR } from '../../pcep/index.js';
import { type BgpPeerEntry, type BgpSession, type BgpState, sessionKey } from '../data-plane.js';
import type { Item } from '../item.js';
import { Refusal } from '../refusal.js';
import type { Router } from '../router.js';
import { instructionOf } from './path.js';

const STATUS: Record<BgpState, Pick<BgpPeerInfo, 'status' | 'errorCode'>> = {
  established: { status: BGP_STATUS.established, errorCode: 0 },
  'in-progress': { status: BGP_STATUS.inProgress, errorCode: 0 },
  'as-mismatch': { status: BGP_STATUS.down, errorCode: BGP_ERROR.asMismatch },
  unreachable: { status: BGP_STATUS.down, errorCode: BGP_ERROR.peerUnreachable },
  down: { status: BGP_STATUS.down, errorCode: 0 },
};

export function peerEntry({ local, peer, peerAs, ettl = 0, tunnel = false }: BgpPeerInfo): BgpPeerEntry {
  return { kind: 'bgp-peer', local, peer, peerAs, ebgpTtl: ettl, tunnel };
}

/** RFC 9757 §6.1. Paths may share one address, as they do a reflector's, but not both. */
export async function checkSession(router: Router, name: string, { local, peer }: BgpPeerInfo): Promise<void> {
  if (!isUnicast(local) || !isUnicast(peer) || local === peer) {
    throw new Refusal(ERROR.invalidCci, `${local} and ${peer} are not two unicast addresses`);
  }
  const others = (await router.dataPlane.otherBgpSessions()).flatMap((session) => [session.local, session.peer]);
  if (others.includes(local)) throw new Refusal(ERROR.localIpInUse, `another BGP session uses ${local}`);
  if (others.includes(peer)) throw new Refusal(ERROR.remoteIpInUse, `another BGP session uses ${peer}`);
  const rival = holders(router, { local, peer }).find(({ report }) => report.lsp.name !== name);
  if (rival) {
    throw new Refusal(
      ERROR.localIpInUse,
      `path ${JSON.stringify(rival.report.lsp.name)} has ${local} peer with ${peer}`,
    );
  }
}

/** A second BPI for a session, as when a path changes its mode, finds it in the state it has. */
export function withCurrentStatus(router: Router, bpi: BgpPeerInfo): BgpPeerInfo {
  const [earlier] = holders(router, bpi).map(instructionOf);
  const { status, errorCode } = earlier?.kind === 'bpi' ? earlier : STATUS['in-progress'];
  return { ...bpi, status, errorCode };
}

/** Reports each change of a session's state (RFC 9757 §6.1). */
export async function noteBgpState(router: Router, session: BgpSession, state: BgpState): Promise<void> {
  const { status, errorCode } = STATUS[state];
  for (const item of holders(router, session)) {
    const [cci] = item.report.ccis ?? [];
    if (cci?.kind !== 'native-ip' || cci.instruction.kind !== 'bpi') continue;
    if (cci.instruction.status === status && cci.instruction.errorCode === errorCode) continue;
    const ccis = [{ ...cci, instruction: { ...cci.instruction, status, errorCode } }];
    await router.commit({ ...item, report: { ...item.report, ccis } });
  }
}

function holders({ forwarding, database }: Router, session: BgpSession): Item[] {
  return forwarding.owners(sessionKey(session)).flatMap((key) => database.get(key) ?? []);
}
