import type { NativeIpDetail, PeerRoute, Session } from './model.js';

/**
 * The symbolic name for a design. A router that has a BGP session under a name refuses that name's routes toward any
 * other peer (33/4). So a path whose old end is to become a transit router is built under a second name, `video~2`.
 */
export function symbolicName(
  wanted: string,
  { sessions, routes }: { readonly sessions: readonly Session[]; readonly routes: readonly PeerRoute[] },
  installed: readonly NativeIpDetail[],
): string {
  // A router refuses one pair of addresses under two names.
  const sharing = installed.findLast((old) =>
    old.sessions.some((a) => sessions.some((b) => a.local === b.local && a.peer === b.peer)),
  );
  if (sharing) return sharing.name;

  const transit = routes.filter(({ node }) => !sessions.some((session) => session.node === node));
  const isRefused = (name: string): boolean => {
    const old = installed.flatMap((detail) => (detail.name === name ? detail.sessions : []));
    return transit.some(({ node, peer }) => {
      const peers = old.flatMap((session) => (session.node === node ? session.peer : []));
      return peers.length > 0 && !peers.includes(peer);
    });
  };
  let name = wanted;
  for (let n = 2; isRefused(name); n++) name = `${wanted}~${n}`;
  return name;
}
