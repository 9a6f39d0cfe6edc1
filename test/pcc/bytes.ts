// PCEP as hexadecimal text, laid out from the RFCs' figures. Nothing here uses our codec.

export const hex = (value, bytes) => value.toString(16).padStart(bytes * 2, '0');
export const squeeze = (text) => text.replace(/\s/g, '');
const join = (parts) => squeeze(parts.flat().filter(Boolean).join(''));
const isV6 = (address) => address.includes(':');
const text = (value) => Buffer.from(value).toString('hex');
const family = (address) => (isV6(address) ? 2 : 1);

export function ip(address) {
  if (!isV6(address)) return join(address.split('.').map((octet) => hex(Number(octet), 1)));
  const [head, tail] = address
    .split('::')
    .map((part) => (part ? join(part.split(':').map((g) => g.padStart(4, '0'))) : ''));
  return head.padEnd(32 - tail.length, '0') + tail;
}

export function tlv(type, ...value) {
  const body = join(value);
  return hex(type, 2) + hex(body.length / 2, 2) + body.padEnd(Math.ceil(body.length / 8) * 8, '0');
}

const framed = (head, body) => head + hex(join(body).length / 2 + 4, 2) + join(body);
export const object = (objectClass, type, ...body) => framed(hex(objectClass, 1) + hex(type << 4, 1), body);
const message =
  (type) =>
  (...objects) =>
    framed(`20${hex(type, 1)}`, objects);

export const [PCRep, PCErr, PCRpt, PCUpd, PCInitiate] = [4, 6, 10, 11, 12].map(message);
export const PST = { rsvp: 0, sr: 1, pcecc: 2, nativeIp: 4 };
export const STATEFUL = { U: 0x1, S: 0x2, I: 0x4, T: 0x8, D: 0x10, F: 0x20 };
/** The flags of the LSP object, and the values of its O field. */
export const [D, SYNC, R, A, UP, GOING_UP, C, P] = [0x1, 0x2, 0x4, 0x8, 0x10, 0x40, 0x80, 0x800];
export const SRP_R = 0x1;
export const SRP_C = 0x2;

export const name = (value) => tlv(17, text(value));
export const speaker = (value) => tlv(24, text(value));
export const dbVersion = (version) => tlv(23, hex(version, 8));
export const lspError = (code) => tlv(20, hex(code, 4));

/** With no keepalives, so that time may pass. `pcecc` is the flags of the sub-TLV: L is 1 and N is 2. */
export function Open({
  stateful = STATEFUL.U | STATEFUL.I,
  types = [0, 1, 2, 4],
  pcecc = 3,
  id = 'pce-1',
  version,
} = {}) {
  const list = join(types.map((type) => hex(type, 1))).padEnd(8, '0');
  const subTlvs = [types.includes(1) && tlv(26, '00000000'), pcecc !== null && tlv(1, hex(pcecc, 4))];
  const tlvs = [stateful !== null && tlv(16, hex(stateful, 4)), tlv(34, hex(types.length, 4), list, ...subTlvs)];
  return message(1)(object(1, 1, '20000001', ...tlvs, speaker(id), version !== undefined && dbVersion(version)));
}

export const srp = (id, type, flags = 0) =>
  object(33, 1, hex(flags, 4), hex(id, 4), type !== undefined && tlv(28, hex(type, 4)));
export const rp = (id, type) => framed('0212', ['00000000', hex(id, 4), tlv(28, hex(type, 4))]);
export const lsp = (plspId, flags, ...tlvs) => object(32, 1, hex(plspId * 0x1000 + flags, 4), ...tlvs);
export const identifiers = (sender, endpoint, tunnelId = 1, lspId = 1) =>
  tlv(18, ip(sender), hex(lspId, 2), hex(tunnelId, 2), ip(sender), ip(endpoint));
export const endpoints = (source, destination) => object(4, family(source), ip(source), ip(destination));
const strictHops = (addresses) => addresses.map((address) => `0108${ip(address)}2000`);
export const ero = (...addresses) => object(7, 1, ...strictHops(addresses));
export const rro = (...addresses) => object(8, 1, ...strictHops(addresses));
export const segments = (...labels) => object(7, 1, ...labels.map((label) => `24080009${hex(label * 0x1000, 4)}`));
export const error = (type, value) => object(13, 1, '0000', hex(type, 1), hex(value, 1));
/** 8 Mb/s, as a float of bytes a second. */
export const BANDWIDTH = object(5, 1, '49742400');

const labelCci = (id, flags, label, ...tlvs) =>
  object(44, 1, hex(id, 4), hex(flags, 4), hex(label * 0x1000, 4), ...tlvs);
export const inLabel = (id, label) => labelCci(id, 0, label);
export const allocated = (id, label = 0) => labelCci(id, 0x2, label);
/** The next hop is an address, or a router ID and an interface ID. */
export function outLabel(id, label, address, interfaceId) {
  const nextHop = interfaceId
    ? tlv(41, ip(address), hex(interfaceId, 4))
    : address && tlv(isV6(address) ? 40 : 39, ip(address));
  return labelCci(id, 0x1, label, nextHop);
}
export function binding(label, { type = 0, remove = false } = {}) {
  const value = label !== undefined && hex(label * 0x1000, 4).slice(0, type === 0 ? 6 : 8);
  return tlv(55, hex(type, 1), remove ? '80' : '00', '0000', value);
}

export const nativeCci = (id, path) => object(44, 2, hex(id, 4), '00000000', path && name(path));
export const bpi = (local, peer, { as = 65001, ettl = 0, status = 0, cause = 0, tunnel = false } = {}) =>
  object(
    46,
    family(peer),
    hex(as, 4),
    ...[ettl, status, cause, +tunnel].map((byte) => hex(byte, 1)),
    ip(local),
    ip(peer),
  );
export const epr = (peer, nextHop, priority = 100) =>
  object(47, family(peer), hex(priority, 2), '0000', ip(peer), ip(nextHop));
export function ppa(peer, ...prefixes) {
  const list = prefixes
    .map((prefix) => prefix.split('/'))
    .map(([address, bits]) => `${ip(address)}${hex(+bits, 1)}000000`);
  return object(48, family(peer), ip(peer), hex(prefixes.length, 1), '000000', ...list);
}
