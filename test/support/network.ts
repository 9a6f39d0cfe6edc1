import pino from 'pino';
import { labTopology } from '../../src/cli/lab-file.js';
import { SYSTEM } from '../../src/datastore/access/principal.js';
import { createDatastore } from '../../src/datastore/datastore.js';
import { patternOf } from '../../src/datastore/read/pattern.js';
import { Lab } from '../../src/pcc/lab/lab.js';
import { openBackend } from '../../src/translate/backend.js';
import { loadServedSchema } from '../../src/translate/schema.js';
import { decodeValue } from '../../src/yang/json/decode.js';
import { encodeJson } from '../../src/yang/json/encode.js';
import { nodeAt } from '../../src/yang/path.js';
import { MemoryNetwork } from './memory-network.js';
import { MemoryStore } from './memory-store.js';
import { parsePath } from './parse-path.js';
import { VirtualClock } from './virtual-clock.js';

export const schema = loadServedSchema();

/** Mulberry32. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/**
 * pcegate-topology data from links such as `'A-B'` or `['A-B', { metric: 5 }]`; `'A-B/2'` is a parallel link. The n-th
 * node to be named has router ID 192.0.2.n and labels n000 to n999. The n-th link has 10.0.n.1 and 10.0.n.2.
 */
export function topologyOf(links, nodeFields = {}) {
  const link = links.map((each, i) => {
    const [name, { a, z, ...fields } = {}] = [each].flat();
    const end = (node, host, more) => ({
      node,
      address: `10.0.${i + 1}.${host}`,
      'ipv6-address': `2001:db8:${i + 1}::${host}`,
      ...more,
    });
    const [from, to] = name.split(/[-/]/);
    return { name, a: end(from, 1, a), z: end(to, 2, z), ...fields };
  });
  const node = [...new Set(link.flatMap(({ a, z }) => [a.node, z.node]))].map((name, i) => ({
    name,
    'router-id': `192.0.2.${i + 1}`,
    'label-range': { min: (i + 1) * 1000, max: (i + 1) * 1000 + 999 },
    'as-number': 65000,
    'node-sid': 900_001 + i,
    ...nodeFields[name],
  }));
  return JSON.parse(JSON.stringify({ node, link }));
}

/** A real controller (datastore, engine, sessions) and lab routers, on a virtual clock and in memory. */
export class TestNetwork {
  clock = new VirtualClock();
  /** The controller's log lines, and every PCEP message as `{ node, from, message, bytes }` but keepalives. */
  logs = [];
  messages = [];

  /** `absent` routers are not started; `'all'` leaves every address to scripted peers. */
  static async start(topology, { speaker, absent = [], seed = 1, policy, reflectors, routerLog, record = true } = {}) {
    const net = new TestNetwork();
    net.random = seededRandom(seed);
    net.wire = new MemoryNetwork(net.clock, { random: net.random });
    net.store = new MemoryStore(net.clock);
    net.addresses = new Map(topology.node.map((node) => [node.name, node['pcep-address'] ?? node['router-id']]));
    const names = new Map([...net.addresses].map(([name, address]) => [address, name]));
    if (record) {
      net.wire.tap(({ address, ...seen }) => {
        if (seen.message?.kind !== 'keepalive') net.messages.push({ node: names.get(address) ?? address, ...seen });
      });
    }
    await net.boot();
    await net.put('/topology', topology);
    if (speaker) await net.put('/speaker', speaker);
    net.lab = new Lab(labTopology(topology), {
      connect: (address) => net.wire.client(address),
      clock: net.clock,
      log: routerLog ?? pino({ enabled: false }),
      policy,
      reflectors,
    });
    for (const node of absent === 'all' ? [] : net.lab.nodes) if (!absent.includes(node)) await net.lab.start(node);
    await net.settle();
    return net;
  }

  /** Starts a controller on `store`. */
  async boot() {
    const log = pino({ base: null, timestamp: false }, { write: (line) => this.logs.push(JSON.parse(line)) });
    const options = { store: this.store, transport: this.wire.listen(), clock: this.clock, random: this.random, log };
    const backend = await this.finish(openBackend(schema, options));
    this.engine = backend.engine;
    this.datastore = createDatastore({ schema, log });
    await this.finish(this.datastore.attach(backend));
  }

  /** As SIGKILL. The first `flushed` commits that were under way reach the disk. `boot` starts the next controller. */
  crash(flushed = 0) {
    this.store = this.store.crash(flushed);
    this.wire.crash();
    this.engine.stop();
    this.datastore.detach('crashed');
  }

  /** Paths are written as in errors, without modules: `/pcecc/lsp[name=gold]`. */
  put(path, value) {
    return this.write(this.edit('replace', path, value));
  }

  merge(path, value) {
    return this.write(this.edit('merge', path, value));
  }

  remove(path) {
    return this.write(this.edit('remove', path));
  }

  edit(operation, text, value) {
    const path = parsePath(schema, text);
    if (value === undefined) return { operation, path };
    const plain = JSON.parse(JSON.stringify(value));
    return { operation, path, value: decodeValue(nodeAt(schema, path), plain, { path, forgiving: true }) };
  }

  /** Resolves when the write is acknowledged. The routers follow as the clock moves: see `settle`. */
  write(...edits) {
    return this.finish(this.datastore.write(SYSTEM, { edits }));
  }

  /** Configuration and state as plain JSON; undefined if there is none. */
  get(text) {
    const path = parsePath(schema, text);
    const matches = [...this.datastore.read(SYSTEM, { pattern: patternOf(schema, path) })];
    const values = matches.map(({ value }) => JSON.parse([...encodeJson(value)].join('')));
    return nodeAt(schema, path).kind === 'list' && path.at(-1).key === undefined ? values : values[0];
  }

  session(node) {
    return this.get(`/speaker/session[address=${this.addresses.get(node)}]`);
  }

  invoke(name, input = {}) {
    return this.finish(this.datastore.invoke(SYSTEM, name, input));
  }

  /** Lets time pass. The default is long enough for any exchange, and shorter than the first retry. */
  async settle(milliseconds = 500) {
    await this.clock.advance(milliseconds);
    const bug = this.logs.find(({ msg }) => msg === 'internal error');
    if (bug) throw new Error(`the engine hit a bug: ${bug.err?.stack}`);
  }

  /** Moves the clock until a promise settles. */
  async finish(promise) {
    let done = false;
    promise.then(...Array(2).fill(() => (done = true)));
    for (let waited = 0; !done; waited++) await this.clock.advance(waited < 100 ? 1 : 100);
    return promise;
  }

  /** The routers that hold anything, with what they hold. */
  leftovers() {
    return this.lab.nodes.flatMap((node) => {
      const router = this.lab.router(node);
      const held = [...this.lab.entries(node), ...router.lsps(), ...router.instructions()];
      return held.length > 0 ? [{ node, held }] : [];
    });
  }

  labelsInUse() {
    return this.get('/topology/node').reduce((sum, { state }) => sum + state['labels-in-use'], 0);
  }
}
