import { isDeepStrictEqual } from 'node:util';
import { MAX_PREFIXES_PER_PPA } from '../../pcep/index.js';
import type { DesignContext } from '../paths/technology.js';
import type { Advertisement, Edge, NativeIpDetail, NativeIpIntent, Session, Speaker } from './model.js';

const MAX_TTL = 255;

type Context = DesignContext<NativeIpDetail>;

/** Each edge with the speaker that it peers with: the reflector, or else the other edge. */
function pairs({ edges: [source, destination], reflector }: NativeIpIntent): [Edge, Speaker][] {
  return [
    [source, reflector ?? destination],
    [destination, reflector ?? source],
  ];
}

/** In the order of RFC 9757 figure 2. A session that is unchanged keeps its instruction, and so stays up. */
export function designSessions(intent: NativeIpIntent, context: Context): Session[] {
  const { topology } = context.network;
  const [[source, first], [destination, second]] = pairs(intent) as [[Edge, Speaker], [Edge, Speaker]];
  const sides: [Speaker, Speaker][] = [[source, first]];
  if (intent.reflector) sides.push([first, source], [second, destination]);
  sides.push([destination, second]);

  return sides.map(([{ node, address: local }, far]) => {
    const peerAs = topology.node(far.node).asNumber ?? 0;
    const ettl = peerAs === topology.node(node).asNumber ? 0 : (intent.ebgpTtl ?? MAX_TTL);
    const session = { node, local, peer: far.address, peerAs, ettl, tunnel: intent.tunnel };
    const kept = context.previous?.detail.sessions.find((old) => isDeepStrictEqual(old, { id: old.id, ...session }));
    return kept ?? { id: context.newCcId(node), ...session };
  });
}

/**
 * An advertisement stays while all of its prefixes are wanted. One that has lost a prefix is made anew, and removed only
 * afterwards, so the others are advertised throughout.
 */
export function designAdvertisements(intent: NativeIpIntent, context: Context): Advertisement[] {
  return pairs(intent).flatMap(([{ node, address: local, prefixes }, { address: peer }]) => {
    const wanted = new Set(prefixes);
    const kept = (context.previous?.detail.advertisements ?? []).filter(
      (old) =>
        old.node === node && old.local === local && old.peer === peer && old.prefixes.every((p) => wanted.has(p)),
    );
    const covered = new Set(kept.flatMap((old) => old.prefixes));
    const rest = prefixes.filter((prefix) => !covered.has(prefix));
    const added: Advertisement[] = [];
    for (let at = 0; at < rest.length; at += MAX_PREFIXES_PER_PPA) {
      added.push({ id: context.newCcId(node), node, local, peer, prefixes: rest.slice(at, at + MAX_PREFIXES_PER_PPA) });
    }
    return [...kept, ...added];
  });
}
