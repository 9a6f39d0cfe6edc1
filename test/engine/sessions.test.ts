import { describe, expect, test } from 'vitest';
import { SYSTEM } from '../../src/datastore/access/principal.js';
import * as wire from '../pcc/bytes.js';
import { TestNetwork } from '../support/network.js';
import { connectScripted, END_OF_SYNC, receive } from './scripted.js';
import { A_TO_D, GOLD, square, withGold } from './square.js';

const { A, GOING_UP, R, SYNC, UP, PCErr, PCRpt, PCUpd, STATEFUL, dbVersion, ero, lsp, name, srp } = wire;
const ADDRESS = '192.0.2.1';
const ids = (lspId = 1) => wire.identifiers(ADDRESS, '192.0.2.3', 7, lspId);
const report = (plspId, flags, ...tlvs) =>
  PCRpt(lsp(plspId, flags | A | UP, name(`lsp-${plspId}`), ids(), ...tlvs), ero('10.0.1.2'));
const marker = (version) => PCRpt(lsp(0, 0, dbVersion(version)), ero());
const names = (net) => net.session('A').lsp?.map((entry) => entry.name) ?? [];
const start = (speaker) => TestNetwork.start(square(), { absent: 'all', speaker });
const offering = (flags, version) => ({ stateful: STATEFUL.U | STATEFUL.I | flags, version });

async function drop(net, router) {
  router.close();
  await net.settle(10);
}

describe('admission', () => {
  test('only a node or an address in accept gets a session, and loses it when that ends', async () => {
    const net = await start({ accept: ['198.51.100.0/24'] });
    expect(await net.wire.scriptedRouter('203.0.113.1').rest()).not.toContainEqual(
      expect.objectContaining({ kind: 'open' }),
    );
    const guest = await connectScripted(net, '198.51.100.7');
    expect(net.get('/speaker/session')).toMatchObject([{ address: '198.51.100.7', state: 'up', synchronized: true }]);
    await net.remove('/speaker/accept');
    expect(await guest.rest()).toMatchObject([{ kind: 'close' }]);
    await net.settle();
    expect(net.get('/speaker/session')).toEqual([]);
  });

  test('a peer’s overrides are in our Open', async () => {
    const net = await start({
      keepalive: 10,
      peer: [{ address: ADDRESS, 'dead-timer': 44, capabilities: { gmpls: false } }],
    });
    const { controllerOpen } = await connectScripted(net, 'A');
    expect(controllerOpen).toMatchObject({
      keepalive: 10,
      deadTimer: 44,
      speakerEntityId: net.get('/speaker/entity-id'),
    });
    expect(controllerOpen.gmpls).toBeUndefined();
  });

  test('a certificate must name the node or its address, unless the peer has an identity or fingerprints', async () => {
    const fingerprints = ['ab'.repeat(32)];
    const peer = {
      address: '192.0.2.2',
      tls: 'optional',
      'tls-identity': 'b.example',
      'tls-fingerprint': fingerprints,
    };
    const { peers } = (await start({ tls: 'required', peer: [peer] })).engine.network;
    expect(peers.admit(ADDRESS).tls).toEqual({ policy: 'required', identities: [ADDRESS, 'A'] });
    expect(peers.admit(peer.address).tls).toEqual({ policy: 'optional', identities: ['b.example'], fingerprints });
  });

  test.each([
    [{ keepalive: 200 }, false],
    [{ 'dead-timer': 30 }, false],
    [{ keepalive: 9, 'dead-timer': 9 }, false],
    [{ keepalive: 200, 'dead-timer': 0 }, true],
    [{ keepalive: 5, 'dead-timer': 20 }, true],
    [{ keepalive: 100 }, true],
  ])('timers with which a peer would give us up are refused: %j', async (timers, valid) => {
    const written = (await start()).put(`/speaker/peer[address=${ADDRESS}]`, timers);
    expect(
      await written.then(
        () => true,
        ({ message }) => !message.includes('dead-timer must be longer'),
      ),
    ).toBe(valid);
  });

  test('a second router with the same SPEAKER-ENTITY-ID gets 20/7', async () => {
    const net = await start();
    await connectScripted(net, 'A');
    const twin = await connectScripted(net, 'B', { open: { id: 'A' }, reports: [] });
    expect(await twin.rest()).toMatchObject([{ errors: [{ codes: [{ type: 20, value: 7 }] }] }, { kind: 'close' }]);
  });

  test('a report past lsps-per-router gets notification 4/1, and ends the session', async () => {
    const net = await start({ limits: { 'lsps-per-router': 2 } });
    const router = await connectScripted(net, 'A', { reports: [1, 2, 3].map((id) => report(id, SYNC)) });
    expect(await router.rest()).toMatchObject([
      { notifications: [{ codes: [{ type: 4, value: 1 }] }] },
      { kind: 'close' },
    ]);
    await net.settle();
    expect(net.session('A')).toMatchObject({
      state: 'down',
      'lsp-count': 0,
      reason: expect.stringContaining('lsps-per-router, which is 2'),
    });
  });

  test('a reported instruction past instructions-per-router does too', async () => {
    const net = await start({ limits: { 'instructions-per-router': 1 } });
    const held = (id) => PCRpt(srp(0, wire.PST.pcecc), lsp(id, SYNC, ids()), wire.inLabel(id, 1000 + id));
    const router = await connectScripted(net, 'A', { reports: [held(1), held(2)] });
    expect(await router.rest()).toMatchObject([{ kind: 'notification' }, { kind: 'close' }]);
  });
});

describe('synchronisation', () => {
  test('nothing is sent before the marker, and what is not reported again is dropped at it', async () => {
    const net = await start();
    await drop(net, await connectScripted(net, 'A', { reports: [report(1, SYNC), report(2, SYNC), END_OF_SYNC] }));
    expect(net.session('A')).toMatchObject({ state: 'down', synchronized: false, 'lsp-count': 2 });
    const router = await connectScripted(net, 'A', { reports: [report(2, SYNC)] });
    await net.put(GOLD, A_TO_D);
    await net.settle();
    expect(net.get(GOLD).state.reason).toBe('waiting for A to synchronise');
    expect(names(net)).toEqual(['lsp-1', 'lsp-2']);
    router.send(END_OF_SYNC);
    await net.settle();
    expect(names(net)).toEqual(['lsp-2']);
  });

  test('half a synchronisation is dropped with its session, and a lost router’s reports after ten minutes', async () => {
    const net = await start();
    await drop(net, await connectScripted(net, 'A', { reports: [report(1, SYNC)] }));
    expect(names(net)).toEqual([]);
    await drop(net, await connectScripted(net, 'A', { reports: [report(1, SYNC), END_OF_SYNC] }));
    await net.settle(600_000);
    expect(net.session('A')).toBeUndefined();
  });

  async function versioned(flags) {
    const net = await start();
    const reports = [report(1, SYNC, dbVersion(42)), report(2, SYNC, dbVersion(42)), marker(42)];
    await drop(net, await connectScripted(net, 'A', { open: offering(flags), reports }));
    return net;
  }

  test('it is skipped when the versions match (RFC 8232 figure 1)', async () => {
    const net = await versioned(STATEFUL.S);
    const router = await connectScripted(net, 'A', { open: offering(STATEFUL.S, 42), reports: [] });
    expect(router.controllerOpen.dbVersion).toBe(42n);
    expect(net.session('A')).toMatchObject({ synchronized: true, 'lsp-count': 2, 'db-version': '42' });
  });

  test('it is in full when they differ (figure 2), and skipping it gets 20/2', async () => {
    const net = await versioned(STATEFUL.S);
    const open = offering(STATEFUL.S, 46);
    await drop(net, await connectScripted(net, 'A', { open, reports: [report(2, SYNC, dbVersion(46)), marker(46)] }));
    expect(names(net)).toEqual(['lsp-2']);
    const router = await connectScripted(net, 'A', {
      open: offering(STATEFUL.S, 50),
      reports: [report(2, 0, dbVersion(51))],
    });
    expect(await router.rest()).toMatchObject([{ errors: [{ codes: [{ type: 20, value: 2 }] }] }, { kind: 'close' }]);
  });

  test('an incremental one keeps what it leaves out (figure 7)', async () => {
    const flags = STATEFUL.S | STATEFUL.D;
    const net = await versioned(flags);
    const reports = [report(1, SYNC | R, dbVersion(46)), report(3, SYNC, dbVersion(46)), marker(46)];
    await connectScripted(net, 'A', { open: offering(flags, 46), reports });
    expect(names(net)).toEqual(['lsp-2', 'lsp-3']);
  });

  test('another router at the same address is not taken to have the old one’s LSPs', async () => {
    const net = await versioned(STATEFUL.S);
    const router = await connectScripted(net, 'A', { open: { ...offering(STATEFUL.S, 42), id: 'new' }, reports: [] });
    expect(await router.rest()).toMatchObject([{ kind: 'close' }]);
    await net.settle();
    expect(names(net)).toEqual([]);
  });

  test('a router that waits for the trigger gets it, and 20/3 for a report before it', async () => {
    const net = await start({ capabilities: { 'triggered-initial-sync': true } });
    const router = await connectScripted(net, 'A', { open: offering(STATEFUL.F), reports: [report(9, SYNC)] });
    await receive(router, () => PCErr(wire.error(20, 3)));
    await receive(router, (id) => PCUpd(srp(id), lsp(0, SYNC), ero()));
    router.send(report(1, SYNC), END_OF_SYNC);
    await net.settle();
    expect(names(net)).toEqual(['lsp-1']);
  });

  test.each([
    ['reports again', [report(2, SYNC), END_OF_SYNC], 10, ['lsp-2']],
    ['cannot (20/5)', [PCErr(wire.error(20, 5))], 10, ['lsp-1', 'lsp-2']],
    ['gives up half way (20/5)', [report(2, SYNC), PCErr(wire.error(20, 5))], 10, ['lsp-1', 'lsp-2']],
    ['stays silent', [], 30_000, ['lsp-1', 'lsp-2']],
  ])('resync ends synchronised when the router %s', async (_, answer, wait, left) => {
    const net = await start();
    const router = await connectScripted(net, 'A', {
      open: offering(STATEFUL.T),
      reports: [report(1, SYNC), report(2, SYNC), END_OF_SYNC],
    });
    await net.invoke('resync', { address: ADDRESS });
    await receive(router, (id) => PCUpd(srp(id), lsp(0, SYNC), ero()));
    expect(net.session('A').synchronized).toBe(false);
    router.send(...answer);
    await net.settle(wait);
    expect([net.session('A').synchronized, names(net)]).toEqual([true, left]);
  });
});

describe('reported LSPs', () => {
  test('a router’s own make-before-break shows two paths under one PLSP-ID, then one', async () => {
    const net = await start();
    const router = await connectScripted(net, 'A', { reports: [report(1, SYNC), END_OF_SYNC] });
    const send = async (flags, lspId, hop) => {
      router.send(PCRpt(lsp(1, flags, ids(lspId)), ero(hop)));
      await net.settle(10);
      return net.session('A').lsp?.[0];
    };
    expect(await send(GOING_UP, 2, '10.0.3.2')).toMatchObject({
      name: 'lsp-1',
      'lsp-id': 2,
      operational: 'going-up',
      route: ['10.0.3.2'],
      'other-path': [{ 'lsp-id': 1, operational: 'up', route: ['10.0.1.2'] }],
    });
    expect(await send(R, 2, '10.0.3.2')).toMatchObject({ 'lsp-id': 1, route: ['10.0.1.2'] });
    await send(UP, 3, '10.0.3.2');
    expect(await send(R, 1, '10.0.1.2')).toEqual(expect.not.objectContaining({ 'other-path': expect.anything() }));
    await send(UP, 4, '10.0.1.2');
    expect(await send(R, 0, '10.0.1.2')).toBeUndefined();
  });

  test('a name that is not printable text is shown escaped', async () => {
    const net = await start();
    await connectScripted(net, 'A', { reports: [PCRpt(lsp(1, SYNC, wire.tlv(17, '611b5cff'), ids()), ero())] });
    expect(names(net)).toEqual(['a\\u{1b}\\\\\\u{dcff}']);
  });
});

describe('operations', () => {
  const OWN = {
    name: 'own',
    destination: '192.0.2.3',
    setupType: 'rsvp-te',
    route: [
      { kind: 'address', address: '10.0.1.2' },
      { kind: 'address', address: '10.0.2.2' },
    ],
  };

  test('request-control and return-delegation move an LSP’s delegation', async () => {
    const net = await TestNetwork.start(square());
    const input = { address: ADDRESS, 'plsp-id': await net.lab.router('A').configureLsp(OWN) };
    await net.settle();
    await net.invoke('request-control', input);
    await net.settle();
    expect(net.session('A').lsp[0].delegated).toBe(true);
    await net.invoke('return-delegation', input);
    expect(net.session('A').lsp[0].delegated).toBe(false);
    await net.invoke('resync', input);
    expect(net.messages.at(-1)).toMatchObject({ from: 'pcc', message: { reports: [{ lsp: { name: 'own' } }] } });
  });

  test('clear-session and resync disturb no LSP', async () => {
    const net = await withGold();
    const before = net.get(GOLD);
    await net.invoke('clear-session', { address: ADDRESS });
    await net.invoke('resync', { address: '192.0.2.2' });
    await net.settle(5000);
    expect(net.logs).toContainEqual(expect.objectContaining({ msg: 'session down', reason: 'cleared by an operator' }));
    expect(net.get(GOLD)).toEqual(before);
  });

  test.each([
    ['clear-session', { address: '203.0.113.1' }, 'no session with 203.0.113.1 is up'],
    ['return-delegation', { address: ADDRESS, 'plsp-id': 9 }, 'A reports no LSP 9'],
    ['return-delegation', { address: ADDRESS, 'plsp-id': 1 }, 'LSP 1 of A belongs to the pcecc path "gold"'],
    ['remove-foreign', { address: ADDRESS, 'cc-id': 5 }, 'A holds no foreign instruction 5'],
    ['reoptimize', { name: 'silver' }, 'no path "silver"'],
  ])('%s with %j is refused with the cause', async (operation, input, cause) => {
    await expect((await withGold()).invoke(operation, input)).rejects.toThrow(cause);
  });

  test('compute-path answers with the bandwidth that is free, and changes nothing', async () => {
    const net = await withGold({}, { constraints: { bandwidth: '6000000000' } });
    const ask = (bandwidth) => net.invoke('compute-path', { ...A_TO_D, constraints: { bandwidth } });
    const records = new Map(net.store.records);
    expect(await ask('5000000000')).toEqual({
      route: ['A', 'C', 'D'],
      link: ['A-C', 'C-D'],
      metric: '40',
      delay: '200',
    });
    expect(await ask('40000000000')).toEqual({
      reason: 'no route from A to D with 40 Gb/s free; the widest has 10 Gb/s',
    });
    expect(net.store.records).toEqual(records);
  });

  test('a path’s status, a session’s state and a PCEP error are notified', async () => {
    const net = await TestNetwork.start(square(), { absent: ['B'] });
    const seen = [];
    const stream = net.datastore.notifications(SYSTEM);
    const reading = (async () => {
      for await (const { node, content } of stream) seen.push({ ...content, type: node.name });
    })();
    net.lab.refuseNext('B');
    await net.put(GOLD, A_TO_D);
    await net.lab.start('B');
    await net.settle(2000);
    stream.close();
    await reading;
    const statuses = seen.filter(({ type }) => type === 'path-status').map(({ status }) => status);
    expect(statuses.filter((status, i) => status !== statuses[i - 1])).toEqual(['pending', 'failed', 'up']);
    expect(seen).toContainEqual(
      expect.objectContaining({ type: 'session-state', node: 'B', state: 'up', synchronized: true }),
    );
    expect(seen).toContainEqual(
      expect.objectContaining({ type: 'pcep-error', node: 'B', 'error-type': 31, 'error-value': 2 }),
    );
  });
});

describe('rules beyond YANG', () => {
  test.each([
    [`/pcecc/lsp[name=${'é'.repeat(101)}]`, A_TO_D, 'the name is 202 bytes long; the limit is 200'],
    [
      '/topology/node[name=E]',
      { 'router-id': '192.0.2.9', 'pcep-address': ADDRESS },
      `its PCEP session would come from ${ADDRESS}`,
    ],
    [
      '/pcecc/lsp[name=b]',
      { ...A_TO_D, constraints: { diversity: { group: 'g', type: 'node' } } },
      'the other paths of group "g" have type link',
    ],
  ])('%s is refused', async (path, value, cause) => {
    const net = await withGold({}, { constraints: { diversity: { group: 'g' } } });
    await expect(net.put(path, value)).rejects.toThrow(cause);
  });
});
