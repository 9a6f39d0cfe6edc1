import { formatEndpoint } from '../../src/net/endpoint.js';
import { decodeMessage, DecodeError, Framer } from '../../src/pcep/index.js';
import { Connector } from '../../src/session/connector.js';
import { inlineWorker } from '../../src/session/pool/inline-worker.js';
import { Pool } from '../../src/session/pool/pool.js';
import { linkPair } from './memory-link.js';
import { ScriptedPeer } from './scripted-peer.js';

/** Where a controller listens unless a test says otherwise. */
export const CONTROLLER = { host: '192.0.2.254', port: 4189 };

/** How many delays a scripted peer waits for a message. To wait for a timer, advance the clock first. */
const PATIENCE = 1000;

/** Controllers and routers on a VirtualClock, with the real pool, connector and state machine, and real bytes. */
export class MemoryNetwork {
  #clock;
  #delay;
  #random;
  /** By endpoint, what takes a new connection. */
  #listeners = new Map();
  #connections = new Set();
  #unreachable = new Set();
  #taps = new Set();

  /** `delay` is one way, in milliseconds. `random` spreads the routers' back-off. */
  constructor(clock, { delay = 1, random = () => 0 } = {}) {
    this.#clock = clock;
    this.#delay = delay;
    this.#random = random;
  }

  /** A new controller's `Transport`. */
  listen(endpoint = CONTROLLER) {
    const pool = new Pool({
      clock: this.#clock,
      workers: [(listener) => inlineWorker(this.#clock, (link) => link, listener)],
      turnAway(link, lastWords) {
        if (lastWords) link.write(lastWords);
        link.end();
      },
    });
    this.#listeners.set(formatEndpoint(endpoint), pool);
    return pool;
  }

  /** As SIGKILL: the controller's connections fail, and its engine hears nothing more. `listen` starts the next. */
  crash(endpoint = CONTROLLER) {
    const name = formatEndpoint(endpoint);
    this.#each(
      ({ controller }) => controller === name,
      (link) => link.cut(),
    );
    this.#listeners.get(name)?.detach?.();
    this.#listeners.delete(name);
  }

  /** A router's `Client`. */
  client(address, { controllers = [CONTROLLER], backoff } = {}) {
    const dial = (endpoint, done) => {
      const timer = this.#clock.after(this.#delay, () =>
        done(this.#connect(address, endpoint) ?? 'cannot connect: ECONNREFUSED'),
      );
      return () => timer.cancel();
    };
    return new Connector({ controllers, dial, clock: this.#clock, random: this.#random, backoff });
  }

  /** A ScriptedPeer that has just connected from this address. */
  scriptedRouter(address, endpoint = CONTROLLER) {
    const link = this.#connect(address, endpoint);
    if (!link) throw new Error(`nothing listens on ${formatEndpoint(endpoint)}`);
    return new ScriptedPeer(link, (tries) => this.#wait(tries));
  }

  /** Listens in a controller's place. `await accepted()` gives the ScriptedPeer of each connection in turn. */
  scriptedController(endpoint = CONTROLLER) {
    const peers = [];
    const accept = (_address, link) => peers.push(new ScriptedPeer(link, (tries) => this.#wait(tries)));
    this.#listeners.set(formatEndpoint(endpoint), { accept });
    return {
      accepted: async () => {
        for (let tries = 0; peers.length === 0; tries++) await this.#wait(tries);
        return peers.shift();
      },
    };
  }

  /** Fails the router's connection at both ends, losing what was on its way. The router connects again. */
  cut(address) {
    this.#each(
      (connection) => connection.address === address,
      (link) => link.cut(),
    );
  }

  /** Cuts the router off until the result is called. */
  isolate(address) {
    this.#unreachable.add(address);
    this.cut(address);
    return () => void this.#unreachable.delete(address);
  }

  /** Holds up the router's present connection in both directions, losing nothing, until the result is called. */
  stall(address) {
    const links = [];
    const why = Symbol('stalled');
    this.#each(
      (connection) => connection.address === address,
      (link) => links.push(link),
    );
    for (const link of links) link.pause(why);
    return () => links.forEach((link) => link.resume(why));
  }

  /**
   * Calls `tap({ address, from, message, bytes })` as each message is written, until the result is called. `from` is
   * 'pce' or 'pcc'; `message` is undefined if the bytes do not decode.
   */
  tap(tap) {
    this.#taps.add(tap);
    return () => void this.#taps.delete(tap);
  }

  /** Sends a message on a router's connection as if `from` had, unseen by taps. Returns whether there is one. */
  inject(address, from, bytes) {
    const open = [...this.#connections].findLast(
      (each) => each.address === address && !each.links.some(({ gone }) => gone),
    );
    const link = open?.links[from === 'pcc' ? 0 : 1];
    if (!link) return false;
    const { onWrite } = link;
    link.onWrite = undefined;
    link.write(bytes);
    link.onWrite = onWrite;
    return true;
  }

  /** The router's end of a new connection, or undefined if there can be none. */
  #connect(address, endpoint) {
    const controller = formatEndpoint(endpoint);
    const listener = this.#listeners.get(controller);
    if (!listener || this.#unreachable.has(address)) return undefined;
    const [pcc, pce] = linkPair(this.#clock, this.#delay);
    pcc.onWrite = this.#tapper(address, 'pcc');
    pce.onWrite = this.#tapper(address, 'pce');
    for (const old of this.#connections) if (old.links.every(({ gone }) => gone)) this.#connections.delete(old);
    this.#connections.add({ address, controller, links: [pcc, pce] });
    listener.accept(address, pce);
    return pcc;
  }

  #each(matches, act) {
    for (const connection of this.#connections) if (matches(connection)) connection.links.forEach(act);
  }

  #tapper(address, from) {
    const framer = new Framer();
    return (chunk) => {
      if (this.#taps.size === 0) return;
      framer.push(chunk);
      for (let bytes; (bytes = unlessMalformed(() => framer.next()));) {
        const message = unlessMalformed(() => decodeMessage(bytes));
        for (const tap of this.#taps) tap({ address, from, message, bytes });
      }
    };
  }

  #wait(tries) {
    if (tries === PATIENCE) throw new Error('the scripted peer waited in vain');
    return this.#clock.advance(Math.max(1, this.#delay));
  }
}

function unlessMalformed(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}
