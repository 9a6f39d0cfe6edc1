import { EventEmitter } from 'node:events';
import type { Logger } from 'pino';
import type { IpAddress } from '../net/address.js';
import type { Clock } from '../session/clock.js';
import type { Transport } from '../session/transport.js';
import type { Store } from '../store/store.js';
import type { NetworkEvents } from './events.js';
import { GMPLS } from './gmpls/gmpls.js';
import { gmplsKind } from './gmpls/kind.js';
import { watchGmpls } from './gmpls/watch.js';
import { Lifetime } from './lifetime.js';
import { PACKET } from './mpls/kind.js';
import { MPLS } from './mpls/mpls.js';
import { watchMpls } from './mpls/watch.js';
import { NATIVE_IP } from './native-ip/native-ip.js';
import { Ledger } from './network/ledger.js';
import type { Network } from './network/network.js';
import { Topology } from './network/topology.js';
import { Paths } from './paths/paths.js';
import type { Technology } from './paths/technology.js';
import { watchDelegations } from './pcecc/delegations.js';
import { PCECC } from './pcecc/pcecc.js';
import { watchSids } from './pcecc/watch.js';
import { Peers } from './peers/peers.js';
import { PathRequests } from './requests/path-requests.js';
import { RouterLsps } from './router-lsps/router-lsps.js';
import { Settings, type SpeakerSettings } from './settings.js';

export const TECHNOLOGIES: readonly Technology[] = [PCECC, NATIVE_IP, MPLS, GMPLS];

const ENTITY_ID_KEY = 'engine/entity-id';
const ENTITY_ID_DIGITS = 16;

export interface EngineOptions {
  readonly store: Store;
  readonly transport: Transport;
  readonly clock: Clock;
  /** Uniform in [0, 1). */
  readonly random: () => number;
  readonly log: Logger;
  /** The address that the transport listens on; all of them if absent. */
  readonly address?: IpAddress;
}

/**
 * The controller. Its owner opens it, gives it the configuration, and starts it; from then on it makes the routers
 * match whatever it is given. A change of configuration is made in one turn, so that no work sees half of it.
 */
export class Engine {
  readonly network: Network;
  readonly paths: Paths;
  readonly routerLsps: RouterLsps;
  readonly requests: PathRequests;
  /** The owner keeps the configuration here, under keys that start with neither `engine/` nor `path/`. */
  readonly store: Store;
  readonly transport: Transport;
  readonly address: IpAddress;
  readonly #lifetime: Lifetime;

  /** Reads the store. Nothing happens until `start`. */
  static async open(options: EngineOptions, speaker: SpeakerSettings): Promise<Engine> {
    const engine = new Engine(options, speaker, await entityIdOf(options));
    await engine.paths.registry.load();
    await engine.routerLsps.bindings.load();
    return engine;
  }

  private constructor(
    { store, transport, random, log, ...options }: EngineOptions,
    speaker: SpeakerSettings,
    entityId: string,
  ) {
    const clock = (this.#lifetime = new Lifetime(options.clock));
    const events: NetworkEvents = new EventEmitter();
    // Listeners are added once, at the start, and there are more than Node expects.
    events.setMaxListeners(0);
    const shared = { topology: new Topology(), settings: new Settings(speaker), events, entityId, clock, log };
    const ledger = new Ledger((claim, freed) => events.emit('claim', claim, freed));
    this.network = { ...shared, ledger, random, peers: new Peers({ ...shared, transport }) };
    this.store = store;
    this.transport = transport;
    this.address = options.address ?? '0.0.0.0';
    this.paths = new Paths(this.network, store, TECHNOLOGIES);
    // For path requests and routers' own LSPs. The first that takes one has it.
    const kinds = [gmplsKind(this.network), PACKET];
    this.routerLsps = new RouterLsps(this.network, store, this.paths.holdings, kinds);
    this.requests = new PathRequests(this.network, this.routerLsps, kinds);
    watchDelegations(this.network, this.paths);
    watchSids(this.network, this.paths);
    watchMpls(this.network, this.paths);
    watchGmpls(this.network, this.paths);
  }

  /** Call once the stored configuration has been given: a stored path without intent is removed from the routers. */
  start(): void {
    for (const path of this.paths.registry.all()) if (!path.intent) this.paths.review(path, 'check');
    this.transport.attach(this.network.peers);
  }

  /** Ends every session. The routers keep what they hold. */
  stop(): void {
    this.#lifetime.end();
    this.transport.detach();
  }
}

/** Each store makes its own, so that we never take another controller's work for ours. */
async function entityIdOf({ store, random }: EngineOptions): Promise<string> {
  for await (const [, value] of store.scan(ENTITY_ID_KEY)) return value;
  const digits = Array.from({ length: ENTITY_ID_DIGITS }, () => Math.floor(random() * 16).toString(16));
  const value = `pcegate-${digits.join('')}`;
  await store.commit([{ key: ENTITY_ID_KEY, value }]);
  return value;
}
