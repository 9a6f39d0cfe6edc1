import { describe, expect, it } from 'vitest';
import {
  A,
  C,
  D,
  PCInitiate,
  PCRep,
  PCRpt,
  PCUpd,
  UP,
  error,
  hex,
  identifiers,
  ip,
  lsp,
  name,
  object,
  speaker,
  squeeze,
  srp,
  tlv,
} from '../../pcc/bytes.js';
import { topologyOf } from '../../support/network.js';
import { FULL_OPEN } from '../../support/scripted-peer.js';
import { dwdm, square, start } from './optical.js';

const [HEAD, TAIL] = ['192.0.2.1', '192.0.2.3'];
/** G, then B, then two bits of granularity (RFC 9504 §6.2.3). */
const flags = (nibble) => tlv(64, `${nibble}0000000`);
const LAMBDA = '08960025';
const ends = (request = LAMBDA, ...sets) =>
  object(4, 5, '00000000', tlv(39, ip(HEAD)), request && tlv(42, request), ...sets, tlv(39, ip(TAIL)));
const hop = (address) => `0108${ip(address)}2000`;
const label = (value, head = '03', upstream = '00') =>
  `${head}${hex(4 + squeeze(value).length / 2, 1)}${upstream}02${value}`;
const path = (...subobjects) => object(7, 1, ...subobjects);
const viaB = (value) => [hop('10.0.1.1'), label(value), hop('10.0.2.1'), label(value)];
const viaC = (value) => [hop('10.0.3.1'), label(value), hop('10.0.4.1'), label(value)];
const report = (plspId, bits, text, route, id = 0) =>
  PCRpt(srp(id), lsp(plspId, bits, identifiers(HEAD, TAIL), name(text), flags('b')), ends(), route);

/** The head end A, scripted, and synchronised with these reports. */
async function headEnd(topology, { open = FULL_OPEN, reports = [] } = {}) {
  const net = await start(topology, { absent: 'all' });
  const peer = net.wire.scriptedRouter(HEAD);
  await peer.open(open);
  peer.send(...reports, PCRpt(lsp(0, 0), path()));
  await net.settle();
  const ask = (message) => (peer.send(message), peer.nextHex());
  return { net, peer, ask };
}

/** The objects of a message, each as hex. */
function objectsOf(message) {
  const objects = [];
  for (let at = 8; at < message.length; at += objects.at(-1).length)
    objects.push(message.slice(at, at + 2 * parseInt(message.slice(at + 4, at + 8), 16)));
  return objects;
}

describe('what the controller sends', () => {
  it('has the flags, endpoints and labels in the PCInitiate and in every PCUpd', async () => {
    const { net, peer } = await headEnd(square(dwdm(-3, 3)));
    await net.order('wave', { bidirectional: true });
    const both = (...addresses) =>
      path(addresses.map((address) => hop(address) + label('2400fffd') + label('2400fffd', '03', '80')));
    const creator = speaker(net.engine.network.entityId);
    expect(await peer.nextHex()).toBe(
      PCInitiate(srp(1), lsp(0, D | A, name('wave'), creator, flags('f')), ends(), both('10.0.1.1', '10.0.2.1')),
    );
    peer.send(
      PCRpt(
        srp(1),
        lsp(5, D | A | UP | C, identifiers(HEAD, TAIL), name('wave'), flags('f')),
        ends(),
        both('10.0.1.1', '10.0.2.1'),
      ),
    );
    await net.change('A-B', { enabled: false });
    expect(await peer.nextHex()).toBe(PCUpd(srp(2), lsp(5, D | A, flags('f')), ends(), both('10.0.3.1', '10.0.4.1')));
  });

  it("has them in the return of a router's own LSP too", async () => {
    const { net, peer } = await headEnd(square(dwdm(0, 3)), {
      reports: [report(5, D | A | UP, 'theirs', path(viaB('24000001')))],
    });
    net.invoke('pcegate-speaker:return-delegation', { address: HEAD, 'plsp-id': 5 }).catch(() => {});
    expect(await peer.nextHex()).toBe(PCUpd(srp(1), lsp(5, 0, flags('b')), ends(), path()));
  });

  const unnumbered = (id) => ({ address: undefined, 'ipv6-address': undefined, 'interface-id': id });
  const stm4 = { switching: 'tdm', 'stm-level': 4 };
  const odu2 = { switching: 'otn-tdm', odu: 'odu2' };
  const link = hop('10.0.1.1');
  it.each([
    ['nodes only', dwdm(0, 3), { granularity: 'node' }, '9', ends(), [hop(TAIL)]],
    ['links only', dwdm(0, 3), { granularity: 'link' }, 'a', ends(), [link]],
    [
      'unnumbered links and endpoints',
      { ...dwdm(0, 3), a: unnumbered(7), z: unnumbered(8) },
      { 'source-interface-id': 1, 'destination-interface-id': 2 },
      'b',
      object(4, 5, '00000000', tlv(41, ip(HEAD), '00000001'), tlv(42, LAMBDA), tlv(41, ip(TAIL), '00000002')),
      [`040c0000 ${ip(HEAD)} 00000007`, label('24000000')],
    ],
    [
      'a flexible slot',
      dwdm(0, 8, '6.25'),
      { traffic: { 'slot-width': 4 } },
      'b',
      ends(),
      [link, label('6a000004 00040000')],
      '00040000 08000000 00040000',
    ],
    [
      'a VC-4-4c',
      stm4,
      { traffic: { signal: 'vc-4-4c' }, gpid: 31 },
      'b',
      ends('0564001f'),
      [link, label('00010000')],
      '00100000 04000000 06010004 00000001 00000000 00000000',
    ],
    [
      'a VC-3-2v',
      stm4,
      { traffic: { signal: 'vc-3', count: 2, 'virtual-concatenation': true } },
      'b',
      ends('05640000'),
      [link, label('00011000 00012000')],
      '00100000 04000000 05000000 00020001 00000000 00000000',
    ],
    [
      'an ODU1 out and an ODU0 back',
      odu2,
      { bidirectional: true, traffic: { signal: 'odu1' }, 'reverse-traffic': { signal: 'odu0' } },
      'f',
      ends('0c6e0000'),
      [link, label('00100008 c0000000'), label('00100008 80000000', '03', '80')],
      '000c000c 07000000 01000000 00000001 00000000 0a000000 00000001 00000000',
    ],
    [
      'an ODUflex(GFP), rounded up to one slot',
      odu2,
      { traffic: { signal: 'oduflex-gfp', rate: '1000000000' } },
      'b',
      ends('0c6e0000'),
      [link, label('00100008 80000000')],
      '000c0000 07000000 16000000 00000001 4d14f0f5',
    ],
    [
      'Ethernet, which has no labels',
      { switching: 'l2sc' },
      { constraints: { bandwidth: '8000000' } },
      'a',
      ends('02330021'),
      [link],
      '001c0000 06000000 000205dc 00020018 00000000 49742400 44be4000 00000000 00000000',
    ],
  ])('asks for %s', async (_, fields, order, nibble, endpoints, route, traffic) => {
    const { net, peer } = await headEnd(topologyOf([['A-D', fields]], { D: { 'router-id': TAIL } }));
    await net.order('x', { switching: fields.switching, ...order });
    const [, object32, ...rest] = objectsOf(await peer.nextHex());
    expect(object32.slice(-16)).toBe(flags(nibble));
    expect(rest).toEqual([endpoints, path(route), ...(traffic ? [object(5, 3, traffic)] : [])]);
  });

  it('names IPv6 endpoints with their own TLV', async () => {
    const nodes = { A: { 'router-id': '2001:db8::a', 'pcep-address': HEAD }, D: { 'router-id': '2001:db8::d' } };
    const { net, peer } = await headEnd(topologyOf([['A-D', dwdm(0, 3)]], nodes));
    await net.order('x');
    expect(objectsOf(await peer.nextHex())[2]).toBe(
      object(4, 5, '00000000', tlv(40, ip('2001:db8::a')), tlv(42, LAMBDA), tlv(40, ip('2001:db8::d'))),
    );
  });
});

describe('what routers report', () => {
  it('takes the labels of the RRO before those of the ERO, whichever end names a link', async () => {
    const rro = object(8, 1, hop('192.0.2.2'), hop('10.0.1.2'), label('24000002'), hop('10.0.2.2'), label('24000003'));
    const reports = [
      report(5, A | UP, 'converted', path(viaB('24000001')) + rro),
      report(6, A, 'down', path(viaC('24000001'))),
    ];
    const { net } = await headEnd(square(dwdm(0, 3)), { reports });
    expect(net.inUse()).toEqual({ 'A>B': [2], 'B>D': [3] });
  });

  it('leaves alone a delegated LSP of a switching type that no link has', async () => {
    const fibre = report(5, D | A, 'fibre', path()).replace(LAMBDA, '09c80000');
    const { peer } = await headEnd(square({}), { reports: [fibre] });
    expect(peer.take()).toEqual([]);
  });

  it.each([
    [6, 3, [lsp(5, A, identifiers(HEAD, TAIL), flags('b')), path()]],
    [6, 3, [lsp(5, A, identifiers(HEAD, TAIL), flags('b')), path(viaB('24000001'))]],
    [6, 20, [lsp(5, A, identifiers(HEAD, TAIL), flags('b')), ends(''), path()]],
    [19, 28, [lsp(5, A, identifiers(HEAD, TAIL)), ends(), path()]],
    [19, 28, [lsp(5, A, identifiers(HEAD, TAIL), flags('3')), ends(), path()]],
  ])('answers a faulty report with %i/%i, and keeps nothing of it', async (type, value, objects) => {
    const { net, ask } = await headEnd(square(dwdm(0, 3)));
    expect(objectsOf(await ask(PCRpt(...objects))).at(-1)).toBe(error(type, value));
    expect(net.session('A')).toMatchObject({ state: 'up', 'lsp-count': 0 });
  });
});

describe('path requests', () => {
  const [REOPTIMIZE, BIDIRECTIONAL, LINKS, LABELS] = [0x8, 0x10, 0x1_0000, 0x1_8000];
  const mandatory = (text) => text.slice(0, 3) + '2' + text.slice(4);
  const rp = (bits, ...tlvs) => object(2, 1, hex(bits, 4), '00000001', ...tlvs);
  const request = (bits, endpoints = ends(), ...objects) =>
    `2003${PCRpt(mandatory(rp(bits)), mandatory(endpoints), ...objects).slice(4)}`;
  const answer = async (ask, ...parts) => objectsOf(await ask(request(...parts))).slice(1);
  const noPath = (vector) => object(3, 1, '00000000', tlv(1, hex(vector, 4)));
  const xro = (...subobjects) => object(17, 1, '00000000', ...subobjects);
  const excluded = (head) => `${head}0c0000 77617665 2d320000`;
  const labelSet = (head, ...labels) => tlv(43, head, ...labels);
  const protection = (...words) => object(9, 1, '00000000 00000000 00000000 07070000', tlv(44, ...words));
  const WAVE_2 = report(5, A | UP, 'wave-2', path(viaB('24000000')));

  it('answers at the granularity that is asked for, with upstream labels if bidirectional', async () => {
    const { ask } = await headEnd(topologyOf([['A-D', dwdm(0, 3)]], { D: { 'router-id': TAIL } }));
    const both = path(hop('10.0.1.1'), label('24000000'), label('24000000', '03', '80'));
    expect(await ask(request(LABELS | BIDIRECTIONAL))).toBe(PCRep(mandatory(rp(LABELS | BIDIRECTIONAL)), both));
    expect(await ask(request(LINKS))).toBe(PCRep(mandatory(rp(LINKS)), path(hop('10.0.1.1'))));
  });

  it('says with a reserved granularity that Ethernet gets no labels', async () => {
    const { ask } = await headEnd(square({ switching: 'l2sc' }));
    expect(await ask(request(LABELS, ends('02330021')))).toBe(
      PCRep(mandatory(rp(0)), path(hop('10.0.1.1'), hop('10.0.2.1'))),
    );
  });

  it('takes the layer from SWITCH-LAYER', async () => {
    const { ask } = await headEnd(square(dwdm(0, 3)));
    expect(await answer(ask, 0, object(4, 1, ip(HEAD), ip(TAIL)), object(37, 1, '08960001'))).toEqual([
      path(viaB('24000000')),
    ]);
  });

  it('holds the channel of a reply for half a minute', async () => {
    const { net, ask } = await headEnd(square(dwdm(0, 0)));
    expect(await answer(ask, LABELS)).toEqual([path(viaB('24000000'))]);
    expect(await answer(ask, LABELS)).toEqual([path(viaC('24000000'))]);
    expect(await answer(ask, LABELS)).toEqual([noPath(0x4000)]);
    await net.settle(30_000);
    expect(net.inUse()).toEqual({});
  });

  it('avoids an excluded LSP, and shares with it only if the X bit is set and there is no other way', async () => {
    const { net, ask } = await headEnd(square(dwdm(0, 3)), { reports: [WAVE_2] });
    expect(await answer(ask, LABELS, ends(), xro(excluded('0b')))).toEqual([path(viaC('24000000'))]);
    expect(await answer(ask, LABELS, ends(), xro(excluded('8b')))).toEqual([path(viaC('24000001'))]);
    await net.change('A-C', { enabled: false });
    expect((await answer(ask, LABELS, ends(), xro(excluded('0b'))))[0]).toMatch(/^0310/);
    expect(await answer(ask, LABELS, ends(), xro(excluded('8b')))).toEqual([path(viaB('24000001'))]);
  });

  it('ignores the reserved byte and the flags of an LSP exclusion', async () => {
    const { ask } = await headEnd(square(dwdm(0, 3)), { reports: [WAVE_2] });
    expect(await answer(ask, LABELS, ends(), xro('0b0cffff 77617665 2d320000'))).toEqual([path(viaC('24000000'))]);
  });

  it('looks for an excluded LSP only at the head end that asks', async () => {
    const { net } = await headEnd(square(dwdm(0, 3)), { reports: [WAVE_2] });
    const other = net.wire.scriptedRouter('192.0.2.2');
    await other.open();
    other.send(PCRpt(lsp(0, 0), path()), request(0, object(4, 1, ip('192.0.2.2'), ip(TAIL)), xro(excluded('0b'))));
    expect(objectsOf(await other.nextHex()).at(-1)).toBe(error(19, 24));
  });

  it.each([
    ['a list', [ends(LAMBDA, labelSet('00000002', '24000003', '24000002'))], viaB('24000002')],
    [
      'a range less a list',
      [ends(LAMBDA, labelSet('02000002', '24000001', '24000003'), labelSet('01000002', '24000001'))],
      viaB('24000002'),
    ],
    ['a preference', [ends(LAMBDA, labelSet('00010002', '24000009', '24000003'))], viaB('24000003')],
    [
      'a label of the IRO',
      [ends(), object(10, 1, `8108${ip('10.0.4.1')}2000`, label('24000002', '0a'))],
      viaC('24000002'),
    ],
    ['a label of the XRO', [ends(), xro(hop('10.0.2.1'), label('24000000', '0a'))], viaB('24000001')],
    ['a desired label of the XRO', [ends(), xro(hop('10.0.2.1'), label('24000000', '8a'))], viaB('24000001')],
  ])('heeds %s', async (_, objects, route) => {
    const { ask } = await headEnd(square(dwdm(0, 3)));
    expect(await answer(ask, LABELS, ...objects)).toEqual([path(route)]);
  });

  it.each([
    ['no endpoint label', [ends(LAMBDA, labelSet('00000002', '24000009'))], 0x1_0000],
    ['no endpoint label in range', [ends(LAMBDA, labelSet('02000002', '24000008', '24000009'))], 0x2_0000],
    ['no label in range', [ends(), object(10, 1, hop('10.0.1.1'), label('24000009', '0a'))], 0x4_0000],
    ['a protection mismatch', [ends(), protection('00100000', '00000000')], 0x2000],
    ['an unknown destination', [ends().replace(ip(TAIL), ip('203.0.113.1'))], 0x2],
  ])('gives %s as the reason for NO-PATH', async (_, objects, vector) => {
    const { ask } = await headEnd(square(dwdm(0, 3)));
    expect((await answer(ask, LABELS, ...objects))[0]).toBe(noPath(vector));
  });

  it('reoptimises a reported LSP on its own channel, named by its LSP object, its RRO or its old label', async () => {
    const topology = square(dwdm(0, 0));
    const old = ends(LAMBDA, labelSet('00008002', '24000000'));
    for (const objects of [
      [ends(), lsp(5, 0)],
      [ends(), object(8, 1, viaB('24000000'))],
      [old, object(8, 1, hop('10.0.1.1'), hop('10.0.2.1'))],
    ]) {
      const { ask } = await headEnd(topology, { reports: [WAVE_2] });
      expect((await answer(ask, LABELS | REOPTIMIZE, ...objects)).at(-1)).toBe(path(viaB('24000000')));
    }
  });

  const vc4v = (count) => `06000000 ${hex(count, 2)}0001 00000000 00000000`;
  const bandwidth = (count) => object(5, 3, '00100000 04000000', vc4v(count));
  it('spreads a VC-4-6v over two routes, or says that it cannot', async () => {
    const { net, ask } = await headEnd(square({ switching: 'tdm', 'stm-level': 4 }));
    const balanced = (count, most) =>
      answer(ask, LINKS, ends('05640000'), bandwidth(count), object(14, 2, `00100000 04${hex(most, 1)}0000`, vc4v(3)));
    expect(await balanced(9, 5)).toEqual([noPath(0x8_4000)]);
    expect(net.inUse()).toEqual({});
    expect(await balanced(6, 2)).toEqual([
      path(hop('10.0.1.1'), hop('10.0.2.1')),
      bandwidth(3),
      path(hop('10.0.3.1'), hop('10.0.4.1')),
      bandwidth(3),
    ]);
  });

  const overSr = (bits, ...objects) =>
    `2003${PCRpt(mandatory(rp(bits, tlv(28, '00000001'))), mandatory(object(4, 1, ip(HEAD), ip(TAIL))), ...objects).slice(4)}`;
  it.each([
    [4, 6, 'generalized bandwidth for an SR path', overSr(0, bandwidth(1))],
    [4, 7, 'multipoint endpoints', request(0, object(4, 5, '00000001'))],
    [4, 8, 'an unknown TLV of the endpoints', request(0, ends(LAMBDA, tlv(999, '00000000')))],
    [4, 9, 'a granularity for an SR path', overSr(LABELS)],
    [10, 24, 'bandwidth of length 0', request(0, ends(), object(5, 3, '00000000 04000000'))],
    [10, 25, 'two protection types at once', request(0, ends(), protection('00180000', '00000000'))],
    [10, 26, 'a secondary LSP', request(0, ends(), protection('80020000', '00000000'))],
    [10, 27, 'dedicated link protection', request(0, ends(), protection('00000010', '00000000'))],
    [10, 28, 'an old label without the R bit', request(0, ends(LAMBDA, labelSet('00008002', '24000000')))],
    [10, 29, 'a loose old label', request(REOPTIMIZE, ends(LAMBDA, labelSet('00018002', '24000000')))],
    [10, 30, 'two old labels', request(REOPTIMIZE, ends(LAMBDA, labelSet('00008002', '24000000', '24000001')))],
    [19, 23, 'reoptimisation of an unknown LSP', request(REOPTIMIZE, ends(), lsp(9, 0))],
    [19, 23, 'reoptimisation of nothing', request(REOPTIMIZE)],
    [19, 24, 'exclusion of an unknown LSP', request(0, ends(), xro(excluded('0b')))],
    [29, 1, 'fibre switching', request(0, ends('09c80000'))],
    [29, 2, 'SDH traffic on a wavelength', request(0, ends(), bandwidth(1))],
    [
      29,
      2,
      'G.709 traffic',
      request(0, ends('0c640000'), object(5, 3, '000c0000 05000000 01000001 00000001 00000000')),
    ],
    [29, 3, 'a set of time slots', request(0, ends('05640000', labelSet('00000002', '00010000')), bandwidth(1))],
    [29, 4, 'a label after a node', request(0, ends(), object(10, 1, hop('192.0.2.2'), label('24000000', '0a')))],
  ])('answers with %i/%i to %s', async (type, value, _, message) => {
    const { ask } = await headEnd(square(dwdm(0, 3)));
    expect(objectsOf(await ask(message))).toContain(error(type, value));
  });

  it('answers with 10/31 if the router has not advertised GMPLS', async () => {
    const { ask } = await headEnd(square(dwdm(0, 3)), { open: '20010014 01100010 20000001 00100004 00000005' });
    expect(objectsOf(await ask(request(LABELS))).at(-1)).toBe(error(10, 31));
  });
});
