import { describe, expect, test, vi } from 'vitest';
import { ReportedPath } from '../../src/engine/peers/reported-lsp.js';
import { TestNetwork } from '../support/network.js';
import { FULL_OPEN } from '../support/scripted-peer.js';
import {
  bandwidth,
  changeLink,
  connect,
  END_OF_SYNC,
  ero,
  hop,
  hopsOf,
  lsp,
  MEGABIT,
  object,
  report,
  reserved,
  sid,
  srp,
  start,
  threeWays,
  VIA_B,
  VIA_D,
  VIA_E,
} from './scripted-router.js';

const DELEGATED = 'delegate admin up';
const EXCLUDE_GROUP_1 = '09100014 00000001 00000000 00000000 07070000';
const updatesIn = (messages) => messages.flatMap(({ updates }) => updates);
const routesIn = (messages) => updatesIn(messages).map((update) => [update.lsp.plspId, hopsOf(update)]);
const delegated = (plspId, route, ...more) => report(lsp(plspId, DELEGATED), ero(route), ...more);
const obey = (update, ...more) =>
  report(
    srp(update.srp.id),
    lsp(update.lsp.plspId, update.ero.hops.length ? DELEGATED : 'delegate admin'),
    ero(hopsOf(update)),
    ...more,
  );

describe('bandwidth', () => {
  test.each([
    ['the addresses that it enters by', ero(VIA_D)],
    ['the addresses that it leaves by', ero(['10.0.3.1', '10.0.4.1'])],
    ['both', ero(['10.0.3.1', '10.0.3.2', '10.0.4.1', '10.0.4.2'])],
    ['router IDs', ero(['192.0.2.4', '192.0.2.3'])],
    ['router IDs, each before its address', ero(['192.0.2.4', '10.0.3.2', '192.0.2.3', '10.0.4.2'])],
    ['unnumbered interfaces', object('0710', '040c0000 c0000204 00000020', '040c0000 c0000203 0000002a')],
    ['a loose hop', object('0710', hop('192.0.2.4', '81'))],
    [
      'an RRO that differs from its ERO',
      ero(VIA_B) + object('0810', hop(VIA_D[0]), '03080101 00000010', hop(VIA_D[1])),
    ],
    ['node SIDs', object('0710', sid(900004), sid(900003))],
    ['adjacency SIDs', object('0710', sid(24031), sid(24041))],
    ['NAIs alone', object('0710', '240c3004 0a000301 0a000302', '24081004 c0000203')],
  ])('counts on the links of an LSP that gives %s', async (_, route) => {
    const { net } = await start({ reports: [report(lsp(1, 'sync up'), route, bandwidth(4))] });
    expect(reserved(net)).toEqual({ 'A-D': 4, 'D-C': 4 });
  });

  test('counts on every path of equal cost, and follows the IGP', async () => {
    const { net } = await start({
      reports: [report(srp(0, 1), lsp(1, 'sync up'), object('0710', sid(900003)), bandwidth(4))],
    });
    expect(reserved(net)).toEqual({ 'A-B': 4, 'B-C': 4 });
    await changeLink(net, 'A-D', { metric: 5 });
    await net.settle();
    expect(reserved(net)).toEqual({ 'A-B': 4, 'B-C': 4, 'A-D': 4, 'D-C': 4 });
  });

  test('is shared by the paths of one LSP, and freed with each', async () => {
    const { net, a } = await start({ reports: [report(lsp(1, 'sync up'), ero(VIA_B), bandwidth(4))] });
    await a.say(report(lsp(1, 'up', { lspId: 2 }), ero(VIA_B), bandwidth(6)));
    await a.say(report(lsp(1, 'goingUp', { lspId: 3 }), ero(VIA_D), bandwidth(5)));
    expect(reserved(net)).toEqual({ 'A-B': 6, 'B-C': 6, 'A-D': 5, 'D-C': 5 });
    await a.say(...[1, 2].map((lspId) => report(lsp(1, 'remove', { lspId }), ero([]))));
    expect(reserved(net)).toEqual({ 'A-D': 5, 'D-C': 5 });
    await a.say(report(lsp(1, 'remove', { lspId: 3 }), ero([])));
    expect(reserved(net)).toEqual({});
  });

  test('counts once the topology has the link', async () => {
    const { net } = await start({ reports: [report(lsp(1, 'sync up'), ero(['10.9.9.2']), bandwidth(4))] });
    expect(reserved(net)).toEqual({});
    await net.put('/topology/link[name=new]', { a: { node: 'A' }, z: { node: 'C', address: '10.9.9.2' } });
    await net.settle();
    expect(reserved(net)).toEqual({ new: 4 });
  });

  test('an LSP that holds nothing and is not delegated is never decoded', async () => {
    const { net, a } = await start();
    const decoded = vi.spyOn(ReportedPath.prototype, 'report', 'get');
    await a.say(report(lsp(1, 'up'), ero(VIA_B)));
    await changeLink(net, 'A-B', { enabled: false });
    await net.settle();
    expect(net.engine.network.peers.ofNode('A').lsps.byId.size).toBe(1);
    expect(decoded).not.toHaveBeenCalled();
    decoded.mockRestore();
  });
});

describe('a delegated LSP', () => {
  test('is moved when its link fails, and no other is', async () => {
    const reports = [delegated(1, VIA_B, bandwidth(1)), delegated(2, VIA_E), report(lsp(3, 'up'), ero(VIA_B))];
    const { net, a } = await start({ reports });
    expect(await a.say()).toEqual([]);
    await changeLink(net, 'B-C', { enabled: false });
    expect(await a.nextHex()).toBe(
      '200b0034 2110000c 00000000 00000001 20100008 00001009 07100014 01080a00 03022000 01080a00 04022000 05100008 47f42400'.replaceAll(
        ' ',
        '',
      ),
    );
    expect(await a.say(report(srp(1), lsp(1, DELEGATED), ero(VIA_D), bandwidth(1)))).toEqual([]);
    expect(reserved(net)).toEqual({ 'A-D': 1, 'D-C': 1 });
  });

  test('is moved when its link is deleted', async () => {
    const { net, a } = await start({ reports: [delegated(1, VIA_B)] });
    await net.remove('/topology/link[name=B-C]');
    expect(routesIn(await a.say())).toEqual([[1, VIA_D]]);
  });

  test('gets an empty ERO once when there is no route, and a route once there is', async () => {
    const { net, a } = await start({ reports: [delegated(1, VIA_B)] });
    await net.write(
      ...['A-B', 'A-D', 'A-E'].map((name) => net.edit('merge', `/topology/link[name=${name}]`, { enabled: false })),
    );
    const [update] = updatesIn(await a.say());
    expect(update.ero.hops).toEqual([]);
    await a.say(obey(update));
    await net.settle(100_000);
    expect(a.take()).toEqual([]);
    await changeLink(net, 'A-E', { enabled: true });
    expect(routesIn(await a.say())).toEqual([[1, VIA_E]]);
  });

  test('gets a route when another LSP frees the bandwidth', async () => {
    const others = [VIA_B, VIA_D, VIA_E].map((route, i) => report(lsp(i + 2, 'up'), ero(route), bandwidth(8)));
    const { net, a } = await start({ reports: [...others, report(lsp(1, 'delegate admin'), ero([]), bandwidth(5))] });
    expect(await a.say(report(lsp(3, 'remove'), ero([])))).toEqual([]);
    await net.settle(1000);
    expect(routesIn(a.take())).toEqual([[1, VIA_D]]);
  });

  test('leaves a link that has shrunk only if it does not fit, and not for a gap that another was given', async () => {
    const { net, a } = await start({
      topology: threeWays({ 'A-B': { bandwidth: '18000000' }, 'B-C': { bandwidth: '18000000' } }),
      reports: [1, 2, 3].map((id) => delegated(id, VIA_B, bandwidth(6))),
    });
    await changeLink(net, 'A-B', { bandwidth: '7000000' });
    expect(routesIn(await a.say())).toEqual([
      [1, VIA_D],
      [2, VIA_E],
    ]);
  });

  test('is not updated before its router has synchronised', async () => {
    const { net, a } = await start({ reports: [delegated(1, VIA_B)], end: [] });
    await changeLink(net, 'A-B', { enabled: false });
    expect(await a.say()).toEqual([]);
    expect(routesIn(await a.say(END_OF_SYNC))).toEqual([[1, VIA_D]]);
  });

  test('keeps a route that the topology has never shown, and one that its router has outgrown', async () => {
    const { net, a } = await start({ reports: [delegated(1, ['10.9.9.2']), delegated(2, VIA_B, bandwidth(1))] });
    await a.say(report(lsp(2, DELEGATED), ero(VIA_B), bandwidth(1), object('0810'), bandwidth(50)));
    await changeLink(net, 'A-B', { metric: 11 });
    expect(await a.say()).toEqual([]);
  });

  test('with a node SID is moved when a link elsewhere draws the IGP onto what it must avoid', async () => {
    const { net, a } = await start({
      topology: threeWays({ 'A-D': { 'admin-groups': 1 } }),
      reports: [
        report(srp(0, 1), lsp(1, DELEGATED, { identified: false }), object('0710', sid(900003)), EXCLUDE_GROUP_1),
      ],
    });
    await changeLink(net, 'D-C', { metric: 5 });
    const [update] = updatesIn(await a.say());
    expect([update.srp.pathSetupType, hopsOf(update), update.attributes.lspa.excludeAny]).toEqual([
      1,
      [900002, 900003],
      1,
    ]);
  });

  test('gets an empty ERO when the route that is on its way fails, and there is no other', async () => {
    const { net, a } = await start({
      topology: threeWays({ 'A-E': { 'admin-groups': 1 } }),
      reports: [report(srp(0, 1), lsp(1, DELEGATED), object('0710', sid(900003)), EXCLUDE_GROUP_1)],
    });
    await changeLink(net, 'A-B', { 'admin-groups': 1 });
    expect(routesIn(await a.say())).toEqual([[1, [900004, 900003]]]);
    await changeLink(net, 'A-D', { enabled: false });
    expect(routesIn(await a.say())).toEqual([[1, []]]);
  });

  test('is asked again after a refusal, but not at once', async () => {
    const { net, a } = await start({ reports: [delegated(1, VIA_B)] });
    await changeLink(net, 'A-B', { enabled: false });
    await a.say();
    expect(await a.say('20060018', srp(1), '0d100008 00001801', delegated(1, VIA_B))).toEqual([]);
    await net.settle(60_000);
    expect(routesIn(a.take())).toEqual([[1, VIA_D]]);
  });

  test('moves on reoptimize only to a better route', async () => {
    const { net, a } = await start({ reports: [delegated(1, VIA_B), delegated(2, VIA_E)] });
    expect(await net.invoke('pcegate-path:reoptimize')).toEqual({ 'path-count': 2 });
    expect(routesIn(await a.say())).toEqual([[2, VIA_B]]);
  });

  test('takes the route and bandwidth of update-lsp', async () => {
    const { net, a } = await start({ reports: [delegated(1, VIA_B), report(lsp(2, 'up'), ero(VIA_B))] });
    const call = (input) => net.invoke('pcegate-speaker:update-lsp', { address: '192.0.2.1', 'plsp-id': 1, ...input });
    const stop = net.wire.tap(({ message }) => message.updates && a.send(obey(message.updates[0], bandwidth(3))));
    expect(await call({ via: ['E'], bandwidth: String(3 * MEGABIT) })).toEqual({ route: ['A', 'E', 'C'] });
    stop();
    expect(updatesIn(await a.say())).toMatchObject([{ attributes: { bandwidth: { bytesPerSecond: 375_000 } } }]);
    expect(reserved(net)).toEqual({ 'A-E': 3, 'E-C': 3 });
    await expect(call({ bandwidth: String(30 * MEGABIT) })).rejects.toThrow('the widest has 10 Mb/s');
    await expect(call({ 'plsp-id': 2 })).rejects.toThrow('LSP 2 of A is not delegated');
  });
});

describe('binding labels', () => {
  const asking = (plspId) => report(lsp(plspId, `${DELEGATED} pce`, { tlvs: '00370004 00000000' }), ero(VIA_B));
  const LABEL_1000 = '00370007 00000000 003e8000';
  const labelsIn = (messages) => updatesIn(messages).map(({ lsp }) => lsp.pceAllocation && lsp.bindings[0].label);

  test.each([LABEL_1000, 'ffe10006 0000003e 80000000'])('of a router are not handed out (%s)', async (tlvs) => {
    const { a } = await start({ open: FULL_OPEN, reports: [report(lsp(2, 'up', { tlvs }), ero(VIA_B)), asking(1)] });
    expect(labelsIn(await a.say())).toEqual([1001]);
  });

  test('are allocated on request, kept through a crash, and freed when withdrawn', async () => {
    const { net, a } = await start({ open: FULL_OPEN, reports: [asking(1)] });
    const first = await a.say();
    expect([labelsIn(first), routesIn(first)]).toEqual([[1000], [[1, VIA_B]]]);
    net.crash();
    await net.boot();
    expect(net.labelsInUse()).toBe(1);
    const again = await connect(net, { open: FULL_OPEN, reports: [asking(1)] });
    expect(labelsIn(await again.say())).toEqual([1000]);
    await again.say(report(srp(1), lsp(1, `${DELEGATED} pce`, { tlvs: LABEL_1000 }), ero(VIA_B)), delegated(1, VIA_B));
    expect(net.labelsInUse()).toBe(1);
    await again.say(report(lsp(1, DELEGATED, { tlvs: '00370007 00800000 003e8000' }), ero(VIA_B)));
    expect(net.labelsInUse()).toBe(0);
  });

  test('are freed when the router comes back without the LSP', async () => {
    const { net } = await start({ open: FULL_OPEN, reports: [asking(1)] });
    net.crash();
    await net.boot();
    await connect(net, { open: FULL_OPEN });
    expect(net.labelsInUse()).toBe(0);
  });

  test('are refused with error 32/3 where the node has no range', async () => {
    const topology = threeWays();
    delete topology.node[0]['label-range'];
    const { a } = await start({ topology, open: FULL_OPEN, reports: [asking(1)] });
    expect(await a.say()).toMatchObject([{ errors: [{ codes: [{ type: 32, value: 3 }] }] }]);
  });
});

test('a binding label is granted at the very report that delegates the LSP', async () => {
  const net = await TestNetwork.start(threeWays());
  const lsp = { name: 'own', destination: '192.0.2.3', setupType: 'rsvp-te', delegate: true, binding: 'pce' };
  await net.finish(net.lab.router('A').configureLsp(lsp));
  await net.settle();
  expect(net.lab.entries('A')).toContainEqual({ kind: 'binding', inLabel: 1000, tunnel: 'own' });
});
