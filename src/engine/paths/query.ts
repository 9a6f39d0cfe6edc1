import type { Query } from '../../routing/index.js';
import { restrict } from '../network/constraints.js';
import type { Network } from '../network/network.js';
import type { Path } from './path.js';
import type { Intent } from './technology.js';

/** The search for a path's route. A router that is not connected is taken to be able, and is waited for. */
export function queryOf(network: Network, { technology, claims }: Path, intent: Intent): Query {
  const query = technology.query(intent, network, claims);
  if (!technology.needsTransit) return query;
  return restrict(query, ({ to }) => {
    const peer = network.peers.ofNode(to);
    return peer?.connected ? technology.objection(to, peer.capabilities) : undefined;
  });
}
