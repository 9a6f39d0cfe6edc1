import { describe, expect, test } from 'vitest';
import { message, PCERR, PCREQ } from '../pcep/bytes.js';
import { TestNetwork } from '../support/network.js';
import { FULL_OPEN } from '../support/scripted-peer.js';
import {
  bandwidth,
  changeLink,
  connect,
  ero,
  hopsOf,
  lsp,
  object,
  openWithDepth,
  report,
  reserved,
  sid,
  srp,
  start,
  threeWays,
  VIA_B,
  VIA_D,
} from './scripted-router.js';

const GOLD = '/mpls/lsp[name=gold]';
const RSVP = { source: 'A', destination: 'C', 'setup-type': 'rsvp-te' };
const SR = { ...RSVP, 'setup-type': 'sr-mpls' };
const state = (net) => net.get(`${GOLD}/state`);
const gold = (flags, options) => lsp(5, `create delegate admin ${flags}`, { name: 'gold', ...options });
const TO_C = object('0710', sid(900003));
const compact = (hex) => hex.replace(/\s/g, '');

/** Writes the LSP, and returns the PCInitiate that the router gets. */
async function create({ net, a }, intent) {
  await net.put(GOLD, intent);
  const [{ requests }] = await a.say();
  return requests[0];
}

describe('with lab routers', () => {
  test.each(['rsvp-te', 'sr-mpls'])('an %s LSP is created, moved, kept through a crash and removed', async (type) => {
    const net = await TestNetwork.start(threeWays());
    await net.put(GOLD, { ...RSVP, 'setup-type': type, 'binding-sid': 5555, constraints: { bandwidth: '4000000' } });
    await net.settle();
    expect(state(net)).toMatchObject({ status: 'up', route: ['A', 'B', 'C'], 'binding-label': 5555 });
    await changeLink(net, 'B-C', { enabled: false });
    await net.settle();
    net.crash();
    await net.boot();
    await net.settle(10_000);
    expect(state(net)).toMatchObject({ status: 'up', 'in-sync': true, route: ['A', 'D', 'C'] });
    expect(reserved(net)).toEqual({ 'A-D': 4, 'D-C': 4 });
    await net.remove(GOLD);
    await net.settle();
    expect([net.leftovers(), reserved(net), net.labelsInUse()]).toEqual([[], {}, 0]);
  });

  test('segments are changed when a link off the route changes where a node SID leads', async () => {
    const net = await TestNetwork.start(threeWays());
    await net.put(GOLD, SR);
    await net.settle();
    expect(state(net).segment).toEqual([900003]);
    await net.put('/topology/link[name=short]', { a: { node: 'A' }, z: { node: 'C' }, metric: 20 });
    await net.settle();
    expect(state(net)).toMatchObject({ status: 'up', route: ['A', 'B', 'C'], segment: [900002, 900003] });
  });

  test.each(['rsvp-te', 'sr-mpls'])(
    "a router's own %s LSP gets a route and a binding label, and is moved",
    async (setupType) => {
      const net = await TestNetwork.start(threeWays());
      const own = {
        name: 'own',
        destination: '192.0.2.3',
        setupType,
        delegate: true,
        bandwidth: 2_000_000,
        binding: 'pce',
      };
      await net.finish(net.lab.router('A').configureLsp(own));
      await net.settle();
      expect(reserved(net)).toEqual({ 'A-B': 2, 'B-C': 2 });
      await changeLink(net, 'B-C', { enabled: false });
      await net.settle();
      expect(reserved(net)).toEqual({ 'A-D': 2, 'D-C': 2 });
      expect(net.session('A').lsp).toMatchObject([{ operational: 'up', 'binding-label': [1000] }]);
    },
  );

  test("a router's own PCECC LSP keeps to its XRO", async () => {
    const net = await TestNetwork.start(threeWays());
    const xro = { exclusions: [{ kind: 'address', address: '192.0.2.2', attribute: 1 }] };
    await net.finish(
      net.lab
        .router('A')
        .configureLsp({ name: 'own', destination: '192.0.2.3', setupType: 'pcecc', attributes: { xro } }),
    );
    await net.settle();
    expect(net.get('/pcecc/delegated-lsp')).toMatchObject([{ state: { status: 'up', route: ['A', 'D', 'C'] } }]);
  });
});

test("a route must fit the head end's SID depth", async () => {
  const { net, a } = await start({ open: openWithDepth(1) });
  await net.put(GOLD, { ...SR, constraints: { via: ['D'] } });
  expect(await a.say()).toEqual([]);
  expect(state(net)).toMatchObject({ status: 'failed', reason: expect.stringContaining('within a depth of 1 SID') });
});

describe('colour and binding SID', () => {
  const COLOR_OPEN = openWithDepth(4).replace('00000005', '00000805');
  const [COLOR, BINDING] = ['00430004 00000007', '00370007 00000000 00457000'].map(compact);
  const [CISCO_COLOR, CISCO_BINDING] = ['22100010 00000009 00010004 00000007', 'ffe10006 00000045 70000000'].map(
    compact,
  );
  const overrides = { peer: [{ address: '192.0.2.1', 'color-encoding': 'cisco', 'binding-encoding': 'cisco' }] };

  test.each([
    ['a router with the colour capability', { open: COLOR_OPEN }, [COLOR, BINDING]],
    ['a router with PCECC', { open: FULL_OPEN }, [BINDING, CISCO_COLOR]],
    ['any other router', {}, [CISCO_COLOR, CISCO_BINDING]],
    ['a peer with overrides', { open: COLOR_OPEN, speaker: overrides }, [CISCO_COLOR, CISCO_BINDING]],
  ])('take the form of %s', async (_, options, forms) => {
    const { net, a } = await start(options);
    await net.put(GOLD, { ...SR, color: 7, 'binding-sid': 1111 });
    const hex = await a.nextHex();
    expect([COLOR, BINDING, CISCO_COLOR, CISCO_BINDING].filter((form) => hex.includes(form))).toEqual(forms);
  });

  test('a binding SID that the router uses already is refused', async () => {
    const { net } = await start({ reports: [report(lsp(1, 'up', { tlvs: CISCO_BINDING }), ero(VIA_B))] });
    await net.put(GOLD, { ...SR, 'binding-sid': 1111 });
    await net.settle();
    expect(state(net)).toMatchObject({ status: 'failed', reason: 'binding-sid 1111 is taken on A' });
  });
});

test.each(['admin', 'remove'])(
  'a failure to signal a new route shows, and the update is tried again (%s)',
  async (flag) => {
    const rig = await start();
    const { net, a } = rig;
    await create(rig, RSVP);
    await a.say(report(srp(1), gold('up'), ero(VIA_B)));
    await net.merge(GOLD, { constraints: { via: ['D'] } });
    await a.say();
    await a.say(report(srp(2), gold('goingUp', { lspId: 2 }), ero(VIA_D)));
    expect(state(net)).toMatchObject({ status: 'up', 'in-sync': false, route: ['A', 'B', 'C'] });
    await a.say(report(gold(flag, { lspId: 2, tlvs: '00140004 00000008' }), ero(VIA_D)));
    expect(state(net)).toMatchObject({
      status: 'up',
      'in-sync': false,
      route: ['A', 'B', 'C'],
      reason: 'A could not signal the route: RSVP signaling error (LSP error 8)',
    });
    const [update] = (await a.next()).updates;
    await a.say(report(srp(update.srp.id), gold('up', { lspId: 3 }), ero(hopsOf(update))));
    expect(state(net)).toEqual(expect.objectContaining({ status: 'up', 'in-sync': true, route: ['A', 'D', 'C'] }));
  },
);

test('an LSP that comes back from an outage on another route is updated, once', async () => {
  const rig = await start();
  const { net, a } = rig;
  await create(rig, RSVP);
  await a.say(report(srp(1), gold('up'), ero(VIA_B)));
  a.close();
  await net.settle();
  const back = await connect(net, { reports: [report(gold('up', { lspId: 2 }), ero(VIA_D))] });
  const [{ updates }] = back.take();
  expect(hopsOf(updates[0])).toEqual(VIA_B);
  expect(await back.say(report(srp(updates[0].srp.id), gold('up', { lspId: 2 }), ero(VIA_D)))).toEqual([]);
  expect(state(net)).toMatchObject({ status: 'pending', reason: 'A reports the LSP on another route' });
  await back.say(report(gold('up', { lspId: 3 }), ero(VIA_B)));
  expect(state(net)).toMatchObject({ status: 'up', 'in-sync': true });
});

describe('what real routers send', () => {
  const shown = async (...reports) => {
    const { net, a } = await start({ reports });
    expect([a.take(), net.session('A').state]).toEqual([[], 'up']);
    return net.session('A').lsp;
  };
  const RRO = '08100014 01080a00 01022000 01080a00 02022000';
  const LSPA = '09100014 00000000 00000000 00000000 07070000';

  test('an LSP that is down has an empty ERO and RRO', async () => {
    expect(await shown(report(lsp(1, 'admin'), '07100004 08100004'))).toMatchObject([{ operational: 'down' }]);
  });

  test('attributes come before the RRO, after it, or twice', async () => {
    const layouts = [
      [LSPA, bandwidth(2), RRO],
      [RRO, LSPA, bandwidth(2)],
      [bandwidth(1), bandwidth(2, '0512'), RRO],
    ];
    const lsps = await shown(...layouts.map((objects, i) => report(lsp(i + 1, 'up'), ero(VIA_B), ...objects)));
    expect(lsps.map((each) => [each.bandwidth, each['actual-bandwidth']])).toEqual([
      ['2000000', undefined],
      ['2000000', undefined],
      ['2000000', '1000000'],
    ]);
  });

  test('the end of synchronisation has twelve bytes', async () => {
    const { net } = await start({ end: ['200a000c 20100008 00000000'] });
    expect(net.session('A').synchronized).toBe(true);
  });

  test('unknown TLVs, subobjects and objects are kept and shown', async () => {
    const tlvs = 'ffe10006 00000045 70000000 7f000004 deadbeef';
    const [{ attribute, route, 'binding-label': labels }] = await shown(
      report(lsp(1, 'up', { tlvs }), '0710000c 63080000 cafef00d', '05500008 0badcafe', '2210000c 00000a4c feedface'),
    );
    for (const bytes of ['deadbeef', '0badcafe', 'feedface', 'cafef00d'])
      expect(String([attribute, route])).toContain(bytes);
    expect(labels).toEqual([1111]);
  });

  test('a request has an LSP object or none', async () => {
    const { a } = await start();
    const ends = '0412000c c0000201 c0000203';
    const replies = await a.say(
      message(PCREQ, '0212000c 00000000 00000001', ends, '20100008 00007000', '0212000c 00000000 00000002', ends),
    );
    expect(replies.map(({ replies: [reply] }) => [reply.lsp?.plspId, hopsOf(reply.paths[0])])).toEqual([
      [7, VIA_B],
      [undefined, VIA_B],
    ]);
  });

  test.each([
    ['without its sub-TLV', '20010020 0110001c 20000001 00100004 00000005 00220008 00000001 01000000'],
    ['as TLV 26', '2001001c 01100018 20000001 00100004 00000005 001a0004 00000005'],
  ])('SR is offered %s, with segments as subobject 5', async (_, open) => {
    const draft = (plspId) => report(lsp(plspId, 'up'), '07100010 050c1001 dbba3000 c0000203', bandwidth(1));
    const rig = await start({ open, reports: [draft(1), draft(2)] });
    expect(reserved(rig.net)).toEqual({ 'A-B': 2, 'B-C': 2 });
    expect(rig.net.logs.filter(({ msg }) => /subobject 5|SR capability|SR-PCE/.test(msg))).toHaveLength(2);
    expect(hopsOf(await create(rig, SR))).toEqual([900003]);
  });

  test('an SR report has no LSP-IDENTIFIERS', async () => {
    const reports = ['admin', 'up'].map((flag) => report(srp(0, 1), lsp(1, flag, { identified: false }), TO_C));
    expect(await shown(...reports)).toMatchObject([{ 'plsp-id': 1, operational: 'up', route: ['sid 900003'] }]);
  });

  test('one request gets three reports, DOWN first', async () => {
    const rig = await start();
    await create(rig, SR);
    const seen = [];
    for (const flag of ['admin', 'goingUp', 'up']) {
      expect(await rig.a.say(report(srp(1, 1), gold(flag), TO_C))).toEqual([]);
      seen.push(state(rig.net).status);
    }
    expect(seen).toEqual(['down', 'pending', 'up']);
  });

  test('an error comes before its SRP', async () => {
    const rig = await start();
    await create(rig, SR);
    await rig.a.say(message(PCERR, '0d100008 00001801', srp(1)));
    expect(state(rig.net)).toMatchObject({
      status: 'failed',
      reason: expect.stringMatching(/A refused the LSP: .*24\/1/),
    });
  });

  test('an LSP is reported after the end of synchronisation', async () => {
    const rig = await start();
    const { net } = rig;
    await create(rig, SR);
    await rig.a.say(report(srp(1, 1), gold('up'), TO_C));
    net.crash();
    await net.boot();
    const a = await connect(net, { end: ['200a000c 20100008 00000000', report(srp(0, 1), gold('up'), TO_C)] });
    expect([a.take(), state(net).status]).toEqual([[], 'up']);
  });
});

describe('what FRR needs', () => {
  test('a PCInitiate has END-POINTS and one request, and a removal has the D flag', async () => {
    const { net, a } = await start();
    await net.write(
      net.edit('replace', GOLD, SR),
      net.edit('replace', '/mpls/lsp[name=iron]', { ...SR, destination: 'D' }),
    );
    const messages = await a.say();
    expect(messages.map(({ requests }) => requests.map(({ endpoints }) => endpoints.destination))).toEqual([
      ['192.0.2.3'],
      ['192.0.2.4'],
    ]);
    await a.say(report(srp(1, 1), gold('up'), TO_C));
    await net.remove(GOLD);
    expect(await a.nextHex()).toBe(compact('200c0020 21100014 00000001 00000003 001c0004 00000001 20100008 00005001'));
  });

  test('no update names an LSP that the router has not reported in this session', async () => {
    const { net, a } = await start({ reports: [report(lsp(1, 'delegate admin up'), ero(VIA_B))] });
    a.close();
    await changeLink(net, 'A-B', { enabled: false });
    await net.settle();
    expect((await connect(net)).take()).toEqual([]);
  });

  test('no CCI goes to a router that did not agree to PCECC', async () => {
    const { net, a } = await start();
    await net.put('/pcecc/lsp[name=gold]', { source: 'A', destination: 'B' });
    await connect(net, { node: 'B', open: FULL_OPEN });
    expect(await a.say()).toEqual([]);
    expect(net.get('/pcecc/lsp[name=gold]/state/reason')).toContain('A has not agreed to the PCECC capability');
  });

  test("the C flag on the router's own path does not make it ours to remove", async () => {
    const { net, a } = await start({ reports: [report(srp(0, 1), lsp(1, 'create delegate admin up'), TO_C)] });
    await net.settle(100_000);
    expect(a.take()).toEqual([]);
  });

  test('a PCInitiate that is answered with another LSP fails, and leaves that LSP alone', async () => {
    const first = (id) => report(srp(id, 1), lsp(1, 'create delegate admin up'), TO_C);
    const rig = await start({ reports: [first(0)] });
    await create(rig, SR);
    await rig.a.say(first(1));
    expect(state(rig.net)).toMatchObject({
      status: 'failed',
      reason: 'A made no LSP, and answered with its LSP "lsp1" instead',
    });
    await rig.net.remove(GOLD);
    expect(await rig.a.say()).toEqual([]);
  });

  test('an LSP that the router had all along, on other segments, is updated', async () => {
    const rig = await start();
    await create(rig, { ...SR, constraints: { via: ['D'] } });
    const messages = await rig.a.say(report(srp(1, 1), gold('admin'), TO_C));
    expect(messages.map(({ updates }) => hopsOf(updates[0]))).toEqual([[900004, 900003]]);
  });

  test('a delegated LSP that got NO-PATH gets an update once there is a route', async () => {
    const topology = threeWays(Object.fromEntries(['A-B', 'A-D', 'A-E'].map((name) => [name, { enabled: false }])));
    const { net, a } = await start({ topology });
    const asked = await a.say(
      message(PCREQ, '02120014 00000000 00000001 001c0004 00000001 0412000c c0000201 c0000203'),
    );
    expect(asked).toMatchObject([{ replies: [{ noPath: {} }] }]);
    await a.say(report(srp(0, 1), lsp(1, 'create delegate admin'), '07100004'));
    await changeLink(net, 'A-D', { enabled: true });
    expect((await a.say()).map(({ updates }) => hopsOf(updates[0]))).toEqual([[900003]]);
  });
});
