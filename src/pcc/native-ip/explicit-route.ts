import { isUnicast } from '../../net/address.js';
import { ERROR, type ExplicitPeerRoute } from '../../pcep/index.js';
import type { RouteEntry } from '../data-plane.js';
import { Refusal } from '../refusal.js';
import type { Router } from '../router.js';
import { sessionToward, sessionsOf } from './path.js';

/** RFC 9757 §6.2. A transit router has no BPI for the path, and so no peer to compare with. */
export async function routeEntry(router: Router, name: string, route: ExplicitPeerRoute): Promise<RouteEntry> {
  const { peer, nextHop, priority } = route;
  const sessions = sessionsOf(router, name);
  if (sessions.length > 0 && !sessionToward(router, sessions, peer)) {
    throw new Refusal(ERROR.eprPeerMismatch, `the path has no BGP session with ${peer}, nor with a known reflector`);
  }
  if (!isUnicast(peer)) throw new Refusal(ERROR.explicitPeerRouteError, `peer ${peer} is not a unicast address`);
  if (!(await router.dataPlane.reaches({ address: nextHop }, 'route'))) {
    throw new Refusal(ERROR.explicitPeerRouteError, `next hop ${nextHop} is not reachable`);
  }
  return { kind: 'route', peer, nextHop, priority };
}
