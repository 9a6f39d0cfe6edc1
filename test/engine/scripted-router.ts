import { message, PCRPT } from '../pcep/bytes.js';
import { TestNetwork, topologyOf } from '../support/network.js';

export const MEGABIT = 1_000_000;

/**
 * A to C: through B costs 20, through D 30, through E 40. Nodes are 192.0.2.1 to .5 with SIDs from 900001, in the order
 * A B C D E. The n-th link has 10.0.n.1 and 10.0.n.2, interface IDs n1 and n2, and adjacency SIDs 240n1 and 240n2.
 */
export function threeWays(changes = {}) {
  const links = { 'A-B': 10, 'B-C': 10, 'A-D': 15, 'D-C': 15, 'A-E': 20, 'E-C': 20 };
  const end = (n) => ({ 'interface-id': n, 'adjacency-sid': 24000 + n });
  return topologyOf(
    Object.entries(links).map(([name, metric], i) => [
      name,
      {
        metric,
        delay: (1000 / metric) | 0,
        bandwidth: String(10 * MEGABIT),
        a: end(10 * i + 11),
        z: end(10 * i + 12),
        ...changes[name],
      },
    ]),
  );
}

export const [VIA_B, VIA_D, VIA_E] = [1, 3, 5].map((n) => [`10.0.${n}.2`, `10.0.${n + 1}.2`]);

/** Keepalive 0; stateful with U and I; path setup types 0 and 1, with this SID depth. */
export const openWithDepth = (depth) =>
  `20010028 01100024 20000001 00100004 00000005 00220010 00000002 00010000 001a0004 0000000${depth}`;
export const END_OF_SYNC = '200a0010 20100008 00000000 07100004';

const word = (value) => value.toString(16).padStart(8, '0');
const ipv4 = (address) => Buffer.from(address.split('.').map(Number)).toString('hex');

/** An object, from its class, type and flags in hex, and its body. Only the length is computed. */
export function object(header, ...body) {
  const digits = body.join('').replace(/\s/g, '');
  return header + word(digits.length / 2 + 4).slice(4) + digits;
}
export const hop = (address, first = '01', last = '00') => `${first}08 ${ipv4(address)} 20${last}`;
export const sid = (label) => `24080009 ${word(label * 4096)}`;
export const ero = (addresses) => object('0710', ...addresses.map((address) => hop(address)));
export function float(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeFloatBE(value);
  return bytes.toString('hex');
}
export const bandwidth = (megabits, header = '0510') => object(header, float((megabits * MEGABIT) / 8));
export const srp = (id, type = 0) => object('2110', '00000000', word(id), type ? `001c0004 ${word(type)}` : '');

export const FLAGS = {
  delegate: 0x1,
  sync: 0x2,
  remove: 0x4,
  admin: 0x8,
  up: 0x10,
  goingUp: 0x40,
  create: 0x80,
  pce: 0x800,
};

/** An LSP object from A to C, with flags by name. Its name is `lspN` unless one of four letters is given. */
export function lsp(plspId, flags, { lspId = 1, name = `lsp${plspId}`, tlvs = '', identified = true } = {}) {
  const bits = flags.split(' ').reduce((sum, flag) => sum | FLAGS[flag], 0);
  const identifiers = identified ? `00120010 c0000201 ${word(lspId * 0x10000 + plspId)} c0000201 c0000203` : '';
  return object('2010', word(plspId * 4096 + bits), identifiers, '00110004', Buffer.from(name).toString('hex'), tlvs);
}
export const report = (...objects) => message(PCRPT, ...objects);

/** The addresses or labels of an ERO. */
export const hopsOf = ({ ero: { hops } }) => hops.map(({ address, label }) => address ?? label);

/** A controller, and a scripted router A that has sent these reports and the end of its synchronisation. */
export async function start({ topology = threeWays(), speaker, ...session } = {}) {
  const net = await TestNetwork.start(topology, { absent: 'all', speaker });
  return { net, a: await connect(net, session) };
}

export async function connect(net, { open = openWithDepth(4), reports = [], end = [END_OF_SYNC], node = 'A' } = {}) {
  const router = net.wire.scriptedRouter(net.addresses.get(node));
  await router.open(open);
  /** Sends, and returns all that the controller has said since the last time. */
  router.say = async (...parts) => {
    if (parts.length > 0) router.send(...parts);
    await net.settle();
    return router.take();
  };
  router.send(...reports, ...end);
  await net.settle();
  return router;
}

/** The megabits reserved from each link's first end, for the links that have any. */
export function reserved(net) {
  const amounts = net
    .get('/topology/link')
    .map(({ name, state }) => [name, state['a-to-z']['reserved-bandwidth'] / MEGABIT]);
  return Object.fromEntries(amounts.filter(([, amount]) => amount > 0));
}

export const changeLink = (net, name, change) => net.merge(`/topology/link[name=${name}]`, change);
