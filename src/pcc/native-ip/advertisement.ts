import { familyOf } from '../../net/address.js';
import { ERROR, type PeerPrefixAdvertisement } from '../../pcep/index.js';
import type { AdvertisementEntry } from '../data-plane.js';
import { Refusal } from '../refusal.js';
import type { Router } from '../router.js';
import { sessionToward, sessionsOf } from './path.js';

/** RFC 9757 §6.3. Each prefix is an entry of its own, so it stays advertised while any PPA holds it. */
export function advertisementEntries(router: Router, name: string, ppa: PeerPrefixAdvertisement): AdvertisementEntry[] {
  const sessions = sessionsOf(router, name);
  const ofFamily = sessions.filter(({ peer }) => familyOf(peer) === familyOf(ppa.peer));
  if (sessions.length > 0 && ofFamily.length === 0) {
    throw new Refusal(ERROR.ppaFamilyMismatch, `the path has no BGP session for IPv${familyOf(ppa.peer)}`);
  }
  const session = sessionToward(router, ofFamily, ppa.peer);
  if (!session) throw new Refusal(ERROR.ppaPeerMismatch, `the path has no BGP session with ${ppa.peer}`);
  return ppa.prefixes.map((prefix) => ({ kind: 'advertisement', local: session.local, peer: session.peer, prefix }));
}
