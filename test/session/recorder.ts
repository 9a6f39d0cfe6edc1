import { FULL_CAPABILITIES } from '../../src/session/capabilities.js';
import { DEFAULT_TIMERS } from '../../src/session/settings.js';
import { MemoryNetwork } from '../support/memory-network.js';
import { VirtualClock } from '../support/virtual-clock.js';

export const ROUTER = '192.0.2.1';

/** Settings with every capability but LSP-DB versions, changed as given. */
export function settingsWith({ capabilities, ...rest } = {}) {
  return { timers: DEFAULT_TIMERS, capabilities: { ...FULL_CAPABILITIES, dbVersion: false, ...capabilities }, ...rest };
}

/** Stands for the engine or for a router, and keeps all that the session layer tells it. */
export class Recorder {
  maxSessions = 100;
  ups = [];
  downs = [];
  refusals = [];
  indexed = [];
  messages = [];
  errors = [];
  notices = [];
  /** The names of the calls, in order. */
  calls = [];

  constructor(settings) {
    this.given = settingsWith(settings);
  }

  admit = () => this.given;
  settings = () => this.given;
  refused = (peer, reason) => this.refusals.push({ peer, reason });
  up = (peer, info) => this.#note('up', this.ups, { peer, ...info });
  down = (peer, reason) => this.#note('down', this.downs, { peer, reason });
  reports = (_peer, reports) => this.#note('reports', this.indexed, ...reports);
  message = (...args) => this.#note('message', this.messages, args.at(-1));
  errorSent = (...args) => this.errors.push(args.at(-1));
  notice = (...args) => this.notices.push(args.at(-1));

  #note(call, list, ...items) {
    this.calls.push(call);
    list.push(...items);
  }
}

export function memoryPce(settings) {
  const clock = new VirtualClock();
  const network = new MemoryNetwork(clock);
  const transport = network.listen();
  const engine = new Recorder(settings);
  transport.attach(engine);
  return { clock, network, transport, engine };
}

/** A PCE, and a scripted router whose session with it is up. */
export async function openPce(settings, open) {
  const pce = memoryPce(settings);
  const peer = pce.network.scriptedRouter(ROUTER);
  await peer.open(open);
  await pce.clock.advance(5);
  return { ...pce, peer, owner: pce.engine };
}

/** A PCC that has connected to a scripted controller. */
export async function memoryPcc(settings) {
  const clock = new VirtualClock();
  const network = new MemoryNetwork(clock);
  const controller = network.scriptedController();
  const client = network.client(ROUTER);
  const owner = new Recorder(settings);
  client.start(owner);
  return { clock, network, controller, client, owner, peer: await controller.accepted() };
}

/** A message in short, such as "error 19/16" or "close 1". */
export function brief(message) {
  if (message.kind === 'close') return `close ${message.close.reason}`;
  if (message.kind !== 'error') return message.kind;
  const [{ type, value }] = message.errors[0].codes;
  return `error ${type}/${value}`;
}

const word = (number, digits) => number.toString(16).padStart(digits, '0');
const sized = (head, parts) => {
  const body = parts.join('').replace(/\s/g, '');
  return head + word(4 + body.length / 2, 4) + body;
};

/** Hexadecimal by the RFCs' figures, with only the lengths worked out. */
export const message = (type, ...objects) => sized(`20${word(type, 2)}`, objects);
export const object = (objectClass, ...body) => sized(`${word(objectClass, 2)}12`, body);
export const openWith = (...tlvs) => message(1, object(1, '20 1e 78 01', ...tlvs));
export const srp = (id, type) => object(33, '00000000', word(id, 8), type ? `001c0004 000000${word(type, 2)}` : '');
export const lsp = (plspId, flags = 0, ...tlvs) => object(32, word(plspId, 5), word(flags, 3), ...tlvs);
export const EMPTY_ERO = object(7);
export const STATEFUL = '00100004 00000005';
export const report = (plspId) => message(10, lsp(plspId), EMPTY_ERO);
