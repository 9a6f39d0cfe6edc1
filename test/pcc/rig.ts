import { pino } from 'pino';
import { Lab } from '../../src/pcc/lab/lab.js';
import { decodeMessage } from '../../src/pcep/index.js';
import { MemoryNetwork } from '../support/memory-network.js';
import { bytesOf, hexOf } from '../support/scripted-peer.js';
import { VirtualClock } from '../support/virtual-clock.js';
import { A, D, Open, PCErr, PCInitiate, PCUpd, PST, SRP_R, endpoints, ero, error, identifiers } from './bytes.js';
import { lsp, name, outLabel, speaker, srp } from './bytes.js';

export const id = (n) => `192.0.2.${n}`;
/** Router `to`'s address on its link with router `from`. */
export const via = (from, to) => `10.${Math.min(from, to)}.${Math.max(from, to)}.${to}`;
export const via6 = (from, to) => `2001:db8:${Math.min(from, to)}${Math.max(from, to)}::${to}`;

function end(near, far) {
  const number = near * 10 + far;
  const addresses = { address: via(far, near), ipv6Address: via6(far, near) };
  return { node: `R${near}`, ...addresses, interfaceId: number, adjacencySid: 15000 + number };
}

/** The network of RFC 9757's figures. Rn has the labels from n00000 to n99999. R6 is in another AS. */
export const SEVEN_ROUTERS = {
  nodes: [1, 2, 3, 4, 5, 6, 7].map((n) => ({
    name: `R${n}`,
    routerId: id(n),
    labelRange: { min: n * 100_000, max: n * 100_000 + 99_999 },
    asNumber: n === 6 ? 65006 : 65001,
    nodeSid: 16000 + n,
    bgpSessions: [{ local: id(n), peer: '198.51.100.99' }],
  })),
  links: ['12', '24', '47', '15', '56', '67', '25', '13', '37'].map(([a, z]) => ({
    name: `R${a}-R${z}`,
    a: end(+a, +z),
    z: end(+z, +a),
  })),
};

/** Long enough for a message to go there and back. */
const ROUND_TRIP = 4;
/** Longer than a router's longest back-off. */
const RECONNECT = 10_000;

/** The scripted PCE of one router. Messages go in and come out as hexadecimal text. */
export class Pce {
  #read = 0;

  constructor(clock, listener) {
    this.clock = clock;
    this.listener = listener;
  }

  /** Takes the router's next connection, and returns what it says after its Open and Keepalive. */
  async accept(open) {
    this.peer = await this.listener.accepted();
    this.routerOpen = await this.peer.open(Open(open));
    this.#read = 2;
    return this.heard();
  }

  /** Drops the session, and takes the next after at least this long. */
  async reconnect(open, milliseconds = 0) {
    this.peer.close();
    await this.clock.advance(Math.max(milliseconds, RECONNECT));
    return this.accept(open);
  }

  /** What the router has sent since the last call, without keepalives. */
  async heard() {
    await this.clock.advance(ROUND_TRIP);
    const messages = this.peer.received.slice(this.#read).map(hexOf);
    this.#read += messages.length;
    return messages.filter((message) => message !== '20020004');
  }

  ask(...messages) {
    this.peer.send(...messages);
    return this.heard();
  }

  /** The errors that a request gets, as `type/value`. */
  async errors(message) {
    return errorsIn(decoded(await this.ask(message)));
  }

  async reports(message) {
    return reportsIn(await (message ? this.ask(message) : this.heard()));
  }
}

export const decoded = (messages) => messages.map((message) => decodeMessage(bytesOf(message)));
const errorsIn = (messages) =>
  messages.flatMap(({ errors = [] }) => errors[0]?.codes.map(({ type, value }) => `${type}/${value}`) ?? []);
export const reportsIn = (messages) => decoded(messages).flatMap((message) => message.reports ?? message);

export function recordingLog() {
  const logs = [];
  return { logs, log: pino({ base: undefined }, { write: (line) => logs.push(JSON.parse(line)) }) };
}

/** The seven routers. `await connect(n)` starts Rn and gives its scripted PCE. */
export function rig(options) {
  const clock = new VirtualClock();
  const network = new MemoryNetwork(clock);
  const { log, logs } = recordingLog();
  const controllerOf = (address) => ({ host: address, port: 4189 });
  const client = (address) => network.client(address, { controllers: [controllerOf(address)] });
  const lab = new Lab(SEVEN_ROUTERS, { connect: client, clock, log, ...options });
  async function connect(n, open) {
    const pce = new Pce(clock, network.scriptedController(controllerOf(id(n))));
    await lab.start(`R${n}`);
    pce.synchronization = await pce.accept(open);
    return pce;
  }
  async function connectAll(...numbers) {
    const pces = [];
    for (const n of numbers) pces.push(await connect(n));
    return pces;
  }
  /** Offers Rn an Open that it must refuse, and waits for it to close the session. */
  async function errorsOnOpen(n, open) {
    const listener = network.scriptedController(controllerOf(id(n)));
    await lab.start(`R${n}`);
    const peer = await listener.accepted();
    peer.send(Open(open));
    return errorsIn(await peer.rest());
  }
  return { clock, network, lab, logs, connect, connectAll, errorsOnOpen };
}

/** The LSP "gold" from R1 to R7, which has PLSP-ID 1 when it is R1's first. */
export const GOLD = identifiers(id(1), id(7));
export const create = (type, route, ...tlvs) =>
  PCInitiate(srp(1, type), lsp(0, A, name('gold'), speaker('pce-1'), ...tlvs), endpoints(id(1), id(7)), route);
export const createGold = create(PST.pcecc, ero());
export const download = (...ccis) => PCInitiate(srp(7, PST.pcecc), lsp(1, 0, GOLD), ...ccis);
export const cleanUp = (...ccis) => PCInitiate(srp(9, PST.pcecc, SRP_R), lsp(1, 0, GOLD), ...ccis);
export const update = (type, flags, route = ero(), ...tlvs) => PCUpd(srp(8, type), lsp(1, flags, ...tlvs), route);
export const refusal = (request, type, value) => [PCErr(request, error(type, value))];

/** Has R1 push label 200001 toward R2, with CC-ID 1. */
export const raiseGold = (r1) =>
  r1.ask(createGold, download(outLabel(1, 200_001, via(1, 2))), update(PST.pcecc, D | A));
