import type { IpAddress } from '../../net/address.js';
import type { BgpPeerInfo, NativeIpInstruction } from '../../pcep/index.js';
import { type Item, tag } from '../item.js';
import type { Router } from '../router.js';

export function instructionOf({ report }: Item): NativeIpInstruction | undefined {
  const [cci] = report.ccis ?? [];
  return cci?.kind === 'native-ip' ? cci.instruction : undefined;
}

/** The BPIs that this router holds for a path, oldest first. */
export function sessionsOf(router: Router, name: string): BgpPeerInfo[] {
  return router.database
    .tagged(tag.nativeIpPath(name))
    .map(instructionOf)
    .filter((instruction) => instruction?.kind === 'bpi');
}

/** The session that leads to a peer: one with the peer itself, or else one with a reflector. */
export function sessionToward(
  router: Router,
  sessions: readonly BgpPeerInfo[],
  peer: IpAddress,
): BgpPeerInfo | undefined {
  return (
    sessions.findLast((session) => session.peer === peer) ??
    sessions.findLast((session) => router.settings.reflectors?.has(session.peer))
  );
}
