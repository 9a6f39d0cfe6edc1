import type { Logger } from 'pino';
import type { Clock } from '../../session/clock.js';
import type { NetworkEvents } from '../events.js';
import type { Ledger } from './ledger.js';
import type { Topology } from './topology.js';
import type { Peers } from '../peers/peers.js';
import type { Settings } from '../settings.js';

/** All that the engine knows of the network, apart from its own paths. */
export interface Network {
  readonly topology: Topology;
  readonly ledger: Ledger;
  readonly peers: Peers;
  readonly settings: Settings;
  readonly events: NetworkEvents;
  /** Our SPEAKER-ENTITY-ID, which marks what we install. */
  readonly entityId: string;
  readonly clock: Clock;
  /** Uniform in [0, 1). */
  readonly random: () => number;
  readonly log: Logger;
}
