import { seededRandom, TestNetwork, topologyOf } from '../support/network.js';

export const NODES = [...'ABCDEF'];
export const REFLECTOR = '198.51.100.250';
export const LINK_BANDWIDTH = 10;
/** So few that labels and channels are used again all the time, and sometimes run out. */
const LABELS = 14;
const CHANNELS = { first: -1, last: 1 };

/**
 * One seed's network, and what its operator has been told is stored. In a `gentle` world the routers and links never
 * fail, only the controller and its sessions do, so nothing excuses a lost packet.
 */
export class World {
  /** By path, such as `/pcecc/lsp[name=p1]`. */
  intents = new Map();
  /** By name, the head ends of the LSPs that are configured on routers. */
  routersOwn = new Map();
  /** What undoes each fault that is in force. */
  cures = [];
  story = [];

  static async create(seed) {
    const world = new World();
    world.random = seededRandom(seed);
    world.gentle = seed % 2 === 0;
    world.topology = world.#topology();
    const capabilities = () => ({ dbVersion: world.chance(0.7), incrementalSync: world.chance(0.5) });
    const policies = Object.fromEntries(NODES.map((node) => [node, { capabilities: capabilities() }]));
    const timeouts = { redelegationTimeout: 3000, stateTimeout: world.gentle ? Infinity : 25_000 };
    world.net = await TestNetwork.start(world.topology, {
      seed,
      record: false,
      reflectors: [REFLECTOR],
      policy: (node) => ({ ...timeouts, ...policies[node] }),
      speaker: { 'request-timeout': 2, 'router-hold-time': 8, limits: { 'requests-in-flight': world.pick([2, 256]) } },
    });
    return world;
  }

  pick(list) {
    return list[Math.floor(this.random() * list.length)];
  }

  chance(probability) {
    return this.random() < probability;
  }

  /** Different nodes, in a random order. */
  nodes(count) {
    const left = [...NODES];
    return Array.from({ length: count }, () => left.splice(Math.floor(this.random() * left.length), 1)[0]);
  }

  /** A ring with chords, and beside each packet link a fibre. */
  #topology() {
    const ring = NODES.map((node, i) => `${node}-${NODES[(i + 1) % NODES.length]}`);
    const spans = [...ring, ...['A-C', 'B-E', 'C-F', 'A-D'].filter(() => this.chance(0.6))];
    const sids = (i) => ({ a: { 'adjacency-sid': 950_000 + 2 * i }, z: { 'adjacency-sid': 950_001 + 2 * i } });
    const metric = () => this.pick([1, 1, 2, 9]);
    const packet = spans.map((span, i) => [
      span,
      { metric: metric(), bandwidth: String(LINK_BANDWIDTH * 1e9), ...sids(i) },
    ]);
    const fibres = spans.map((span) => [`${span}/fibre`, { metric: metric(), switching: 'lsc', channels: CHANNELS }]);
    // Every router has the same range, so a label that reaches the wrong router or LSP means something there.
    const range = { 'label-range': { min: 100, max: 99 + LABELS } };
    return topologyOf([...packet, ...fibres], Object.fromEntries(NODES.map((node) => [node, range])));
  }
}
