import { describe, expect, it } from 'vitest';
import { topologyOf } from '../../support/network.js';
import { dwdm, square, start } from './optical.js';

const SHORT = ['A', 'B', 'D'];
const LONG = ['A', 'C', 'D'];
const LAMBDA = { labelRequest: { encoding: 8, switchingType: 150, gpid: 37 } };
const label = (hex) => ({ kind: 'label', label: Buffer.from(hex, 'hex') });
const over = (address, hex) => [{ kind: 'address', address }, label(hex)];

describe('wavelengths', () => {
  it('takes the lowest channel that is free all along, only on links that switch wavelengths', async () => {
    const net = await start(square(dwdm(-1, 1), ['A-D']));
    await net.order('local', { source: 'B' });
    expect(await net.order('wave')).toMatchObject({
      status: 'up',
      route: SHORT,
      channel: 0,
      hop: [
        { node: 'A', link: 'A-B', label: '24000000' },
        { node: 'B', label: '24000000' },
      ],
    });
    expect(net.lab.trace('A', 'wave')).toMatchObject({ outcome: 'delivered', at: 'D' });
    expect(net.inUse()).toEqual({ 'A>B': [0], 'B>D': [-1, 0] });
  });

  it('goes the long way when the short one has no channel in common, and comes up by itself when one is freed', async () => {
    const net = await start(square(dwdm(0, 1)));
    await net.order('first', { destination: 'B', channel: 0 });
    await net.order('second', { source: 'B', channel: 1 });
    expect(await net.order('x')).toMatchObject({ route: LONG, channel: 0 });
    expect(await net.order('y')).toMatchObject({ route: LONG, channel: 1 });
    expect(await net.order('z')).toMatchObject({
      status: 'failed',
      reason: 'no route from A to D with the same channel free on every link',
    });
    await net.cancel('second');
    expect(net.state('z')).toMatchObject({ status: 'up', route: SHORT, channel: 1 });
  });

  it('books the two directions apart, and both for a bidirectional LSP', async () => {
    const net = await start(square(dwdm(0, 3)));
    await net.order('back', { source: 'D', destination: 'A' });
    expect(await net.order('both', { bidirectional: true })).toMatchObject({ channel: 1 });
    expect(await net.order('out')).toMatchObject({ channel: 0 });
    expect(net.inUse()).toEqual({ 'A>B': [0, 1], 'B>A': [0, 1], 'B>D': [0, 1], 'D>B': [0, 1] });
  });

  it('never joins links of different grids, and says what a link lacks', async () => {
    const net = await start(
      topologyOf([
        ['A-B', dwdm(0, 3, '100')],
        ['B-D', dwdm(0, 3)],
        ['D-E', dwdm(0, 8, '6.25')],
        ['E-F', { switching: 'lsc' }],
      ]),
    );
    expect((await net.order('mixed')).status).toBe('failed');
    expect((await net.order('wide', { destination: 'B' })).hop[0].label).toBe('22000000');
    expect((await net.order('e', { source: 'D', destination: 'E' })).reason).toMatch(
      'link D-E has a flexible grid, which needs a slot-width',
    );
    expect((await net.order('f', { source: 'E', destination: 'F' })).reason).toMatch('link E-F has no channels');
  });

  it('packs slots of the flexible grid side by side, with one centre for both directions', async () => {
    const net = await start(square(dwdm(-6, 10, '6.25')));
    expect((await net.order('a', { traffic: { 'slot-width': 3 } })).hop[1].label).toBe('6a00fffd00030000');
    const b = await net.order('b', {
      bidirectional: true,
      traffic: { 'slot-width': 2 },
      'reverse-traffic': { 'slot-width': 1 },
    });
    expect(b.hop[0]).toMatchObject({ label: '6a00000200020000', 'upstream-label': '6a00000200010000' });
    expect(await net.order('c', { traffic: { 'slot-width': 4 } })).toMatchObject({
      status: 'up',
      route: LONG,
      channel: -2,
    });
    expect(net.inUse()).toMatchObject({ 'A>B': [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3], 'B>A': [1, 2] });
  });

  it('keeps its channel through a reroute, even the last one of a shared link', async () => {
    const net = await start(square(dwdm(0, 1), [['D-E', dwdm(1, 1)]]));
    const before = await net.order('wave', { destination: 'E' });
    await net.change('A-B', { enabled: false });
    expect(net.state('wave')).toMatchObject({
      status: 'up',
      route: [...LONG, 'E'],
      channel: 1,
      'plsp-id': before['plsp-id'],
    });
    expect(net.inUse()).toEqual({ 'A>C': [1], 'C>D': [1], 'D>E': [1] });
  });

  it('builds the circuit to a new destination beside the old one, on another channel', async () => {
    const net = await start(square(dwdm(0, 1)));
    await net.order('wave');
    expect(await net.order('wave', { destination: 'B' })).toMatchObject({
      status: 'up',
      channel: 1,
      'symbolic-name': 'wave~2',
    });
    expect(net.inUse()).toEqual({ 'A>B': [1] });
  });

  it('moves when its channel leaves the link', async () => {
    const net = await start(square(dwdm(0, 3)));
    await net.order('wave');
    await net.change('B-D', dwdm(2, 3));
    expect(net.state('wave')).toMatchObject({ status: 'up', route: SHORT, channel: 2 });
  });

  it('tries another channel when a router refuses one that nobody has reported', async () => {
    const net = await start(square(dwdm(0, 3)), { absent: ['B'] });
    await net.lab.router('B').configureLsp({
      name: 'dark',
      destination: '192.0.2.3',
      setupType: 'rsvp-te',
      gmpls: LAMBDA,
      route: over('10.0.2.1', '24000000'),
    });
    expect(await net.order('wave')).toMatchObject({ status: 'failed', reason: expect.stringContaining('24/3') });
    await net.settle(2000);
    expect(net.state('wave')).toMatchObject({ status: 'up', channel: 1 });
    await net.invoke('pcegate-path:reoptimize');
    await net.settle();
    expect(net.state('wave').channel).toBe(1);
  });

  it('does the same when the refusal comes only after an update that got no answer', async () => {
    const net = await start(square(dwdm(0, 3)), { absent: ['C'] });
    const dark = {
      name: 'dark',
      destination: '192.0.2.3',
      setupType: 'rsvp-te',
      gmpls: LAMBDA,
      route: over('10.0.4.1', '24000000'),
    };
    await net.lab.router('C').configureLsp(dark);
    await net.order('wave');
    net.lab.ignoreNext('A');
    await net.change('A-B', { enabled: false });
    await net.settle(120_000);
    const { channel, ...state } = net.state('wave');
    expect(state).toMatchObject({ status: 'up', route: LONG, 'in-sync': true });
    expect(net.inUse()).toEqual({ 'A>C': [channel], 'C>D': [channel] });
  });

  it('has a channel on disk before the router hears of it, and holds it across a restart', async () => {
    const net = await start(square(dwdm(0, 3)));
    const stored = [];
    net.wire.tap(
      ({ message }) =>
        message?.kind === 'initiate' &&
        stored.push(net.engine.paths.registry.all()[Symbol.iterator]().next().value.layouts.length),
    );
    await net.order('wave');
    expect(stored).toEqual([1]);
    net.crash();
    await net.boot();
    expect(net.inUse()).toEqual({ 'A>B': [0], 'B>D': [0] });
    await net.settle(20_000);
    expect(net.state('wave')).toMatchObject({ status: 'up', channel: 0 });
    expect(net.sent('update')).toEqual([]);
    await net.lab.reboot('A');
    await net.settle(20_000);
    expect(net.state('wave')).toMatchObject({ status: 'up', channel: 0 });
    await net.cancel('wave');
    expect([net.inUse(), net.leftovers()]).toEqual([{}, []]);
  });

  it.each(['node', 'link'])('books the channel that the routers chose at %s granularity', async (granularity) => {
    const net = await start(square(dwdm(0, 3), ['A-B/packets']));
    expect(await net.order('wave', { granularity })).toMatchObject({ status: 'up', link: ['A-B', 'B-D'], channel: 3 });
    expect(net.get('/topology/link[name=A-B]/state/a-to-z')['channel-in-use']).toEqual([3]);
    net.crash();
    await net.boot();
    expect(net.inUse()['B>D']).toEqual([3]);
    await net.settle(20_000);
    expect(net.sent('update')).toEqual([]);
  });

  it('sends nothing to a head end that has not agreed to GMPLS', async () => {
    const net = await start(square(dwdm(0, 3)), { policy: { capabilities: { gmplsInstantiation: false } } });
    expect(await net.order('wave')).toMatchObject({
      status: 'failed',
      reason: 'A has not agreed to the GMPLS capabilities: instantiation',
    });
    expect(net.sent('initiate')).toEqual([]);
  });
});

describe('slots and bandwidth', () => {
  it('gives each link tributary slots of its own, and each direction what it needs', async () => {
    const net = await start(
      topologyOf([
        ['A-B', { switching: 'otn-tdm', odu: 'odu4' }],
        ['B-D', { switching: 'otn-tdm', odu: 'odu2' }],
      ]),
    );
    const otn = (signal, more) => ({ switching: 'otn-tdm', traffic: { signal }, ...more });
    await net.order('small', otn('odu0', { source: 'B' }));
    const flex = otn('oduflex-cbr', { bidirectional: true, 'reverse-traffic': { signal: 'odu0' } });
    flex.traffic.rate = '2500000000';
    expect(await net.order('flex', flex)).toMatchObject({
      status: 'up',
      hop: [
        { slot: [1, 2], 'upstream-slot': [1] },
        { slot: [2, 3, 4], label: '0020000870000000' },
      ],
    });
    expect((await net.order('big', otn('odu2'))).reason).toMatch('link B-D has no room for the signal');
    await net.cancel('small');
    await net.cancel('flex');
    expect(net.state('big')).toMatchObject({
      status: 'up',
      hop: [{ slot: [1, 2, 3, 4, 5, 6, 7, 8] }, { label: '00000000' }],
    });
  });

  it('grows an SDH circuit in place', async () => {
    const net = await start(square({ switching: 'tdm', 'stm-level': 4 }));
    const vc4 = (count) => ({ switching: 'tdm', traffic: { signal: 'vc-4', count, 'virtual-concatenation': true } });
    await net.order('pipe', vc4(3));
    expect(await net.order('pipe', vc4(4))).toMatchObject({ status: 'up', route: SHORT, 'plsp-id': 1 });
    expect(await net.order('other', vc4(1))).toMatchObject({
      status: 'up',
      route: LONG,
      hop: [{ slot: [1, 2, 3] }, {}],
    });
  });

  it('reserves the committed rate of Ethernet in each direction', async () => {
    const net = await start(square({ switching: 'l2sc', bandwidth: '1000000000' }));
    const line = {
      switching: 'l2sc',
      bidirectional: true,
      traffic: { rate: '100000000', 'excess-rate': '900000000' },
      'reverse-traffic': { rate: '700000000' },
    };
    await net.order('first', line);
    expect(net.inUse()).toEqual({ 'A>B': 1e8, 'B>A': 7e8, 'B>D': 1e8, 'D>B': 7e8 });
    expect(await net.order('second', line)).toMatchObject({ status: 'up', route: LONG });
    expect((await net.order('third', line)).reason).toMatch('700 Mb/s free in the reverse direction');
  });

  it.each([
    [{ switching: 'tdm' }, 'needs traffic/signal'],
    [{ switching: 'tdm', traffic: { signal: 'odu0' } }, 'tdm takes a VC'],
    [{ switching: 'otn-tdm', traffic: { signal: 'oduflex-gfp' } }, 'needs a rate'],
    [{ switching: 'otn-tdm', traffic: { signal: 'odu0', count: 16 } }, 'at most 15'],
    [{ traffic: { signal: 'vc-4' } }, 'signal'],
    [{ bidirectional: true, 'reverse-traffic': { 'slot-width': 2 } }, 'must both give'],
    [{ protection: {}, constraints: { diversity: { group: 'g' } } }, 'cannot be in a diversity group'],
    [{ 'exclude-lsp': [{ name: 'bad' }] }, 'cannot exclude itself'],
  ])('refuses %j', async (fields, words) => {
    const net = await start(square(dwdm(0, 1)), { absent: 'all' });
    await expect(net.order('bad', fields)).rejects.toThrow(words);
  });
});

describe('exclude-lsp', () => {
  it('waits for the other LSP, avoids its links and nodes, and follows when it moves', async () => {
    const net = await start(
      square(dwdm(0, 3), [
        ['A-B/2', dwdm(0, 3)],
        ['B-D/2', dwdm(0, 3)],
      ]),
    );
    expect((await net.order('spare', { 'exclude-lsp': [{ name: 'main' }] })).reason).toMatch(
      'A reports no LSP "main" to exclude',
    );
    await net.order('main');
    expect(net.state('spare')).toMatchObject({ status: 'up', route: LONG });
    await net.order('main', { constraints: { via: ['C'] } });
    expect(net.state('spare')).toMatchObject({ status: 'up', route: SHORT });
  });

  it('still finds an LSP that has been rebuilt under another symbolic name', async () => {
    const net = await start(square(dwdm(0, 3)));
    await net.order('main', { destination: 'C' });
    await net.order('spare', { 'exclude-lsp': [{ name: 'main' }] });
    expect((await net.order('main'))['symbolic-name']).toBe('main~2');
    expect(net.state('spare')).toMatchObject({ status: 'up', 'in-sync': true, route: LONG });
  });

  it('shares with the other LSP only if the exclusion is desired and there is no other way', async () => {
    const net = await start(square(dwdm(0, 3)));
    await net.change('A-C', dwdm(0, 0));
    await net.order('main');
    const avoiding = (desired) => ({ 'exclude-lsp': [{ name: 'main', desired }] });
    expect((await net.order('first', avoiding(true))).route).toEqual(LONG);
    expect(await net.order('second', avoiding(true))).toMatchObject({ status: 'up', route: SHORT });
    expect((await net.order('third', avoiding(false))).status).toBe('failed');
  });
});

describe('protection', () => {
  it('makes a working and a disjoint protecting LSP of one tunnel and one association', async () => {
    const net = await start(square(dwdm(0, 3)));
    expect(await net.order('wave', { protection: {} })).toMatchObject({
      status: 'up',
      route: SHORT,
      protecting: { route: LONG, channel: 0, 'symbolic-name': 'wave~protecting' },
    });
    const [working, protecting] = net.lab.router('A').lsps();
    expect(working.associations).toMatchObject([{ type: 1, protection: { type: 0x08 } }]);
    expect(protecting.associations).toEqual([
      { ...working.associations[0], protection: { type: 0x08, protecting: true } },
    ]);
    expect(protecting.attributes.lspa.protection).toMatchObject({ lspFlags: 0x08, protecting: true });
    expect(protecting.lsp.identifiers.tunnelId).toBe(working.lsp.identifiers.tunnelId);
    expect(protecting.lsp.identifiers.lspId).not.toBe(working.lsp.identifiers.lspId);
    await net.cancel('wave');
    expect([net.inUse(), net.leftovers()]).toEqual([{}, []]);
  });

  it('stays up on one LSP, and moves only the one whose link has gone', async () => {
    const net = await start(square(dwdm(0, 3), [['A-D', { ...dwdm(0, 3), metric: 100 }]]));
    await net.order('wave', { protection: {} });
    net.lab.cutLink('B-D');
    await net.settle();
    expect(net.state('wave')).toMatchObject({
      status: 'up',
      reason: 'unprotected: A does not report the LSP "wave" up',
    });
    await net.change('B-D', { enabled: false });
    expect(net.state('wave')).toMatchObject({ status: 'up', route: ['A', 'D'], protecting: { route: LONG } });
    expect(net.state('wave').reason).toBeUndefined();
  });

  it('finds the pair that the shortest route would block, and says when there is none', async () => {
    const links = { 'A-B': 1, 'B-C': 1, 'C-D': 1, 'A-C': 5, 'B-D': 4 };
    const net = await start(
      topologyOf(Object.entries(links).map(([name, metric]) => [name, { ...dwdm(0, 0), metric }])),
    );
    expect(await net.order('wave', { protection: { diversity: 'node' } })).toMatchObject({
      route: SHORT,
      protecting: { route: LONG },
    });
    expect((await net.order('other', { source: 'B', destination: 'C', protection: {} })).status).toBe('failed');
  });

  it('adds and drops protection without a moment when no LSP is up', async () => {
    const net = await start(square(dwdm(0, 3)));
    await net.order('wave');
    const tunnels = [];
    net.lab.observe(() => tunnels.push(net.lab.entries('A').length));
    expect(await net.order('wave', { protection: {} })).toMatchObject({
      status: 'up',
      'in-sync': true,
      protecting: { route: LONG },
    });
    expect((await net.order('wave')).protecting).toBeUndefined();
    expect(tunnels).toEqual([2, 3, 2, 3, 2, 1]);
  });
});

describe("routers' own LSPs", () => {
  const own = (name, more) => ({ name, destination: '192.0.2.3', setupType: 'rsvp-te', gmpls: LAMBDA, ...more });
  const viaB = (hex) => [...over('10.0.1.1', hex), ...over('10.0.2.1', hex)];
  const recorded = (net, name) =>
    net.lab
      .router('A')
      .lsps()
      .find(({ lsp }) => lsp.name === name)
      .rro.hops.map((hop) => hop.address ?? Buffer.from(hop.label).toString('hex'));

  it('counts their channels as taken, until they are removed', async () => {
    const net = await start(
      topologyOf([
        ['A-B', dwdm(0, 0)],
        ['B-D', dwdm(0, 0)],
      ]),
    );
    await net.lab.router('A').configureLsp(own('theirs', { route: viaB('24000000') }));
    await net.settle();
    expect(net.inUse()).toEqual({ 'A>B': [0], 'B>D': [0] });
    expect((await net.order('ours')).status).toBe('failed');
    await net.lab.router('A').removeLsp('theirs');
    await net.settle();
    expect(net.state('ours').status).toBe('up');
  });

  it('gives requests that come together different channels', async () => {
    const net = await start(square(dwdm(0, 1)));
    await Promise.all(['x', 'y', 'z'].map((name) => net.lab.router('A').configureLsp(own(name))));
    await net.settle();
    expect(net.inUse()).toEqual({ 'A>B': [0, 1], 'B>D': [0, 1], 'A>C': [0], 'C>D': [0] });
    await Promise.all(['x', 'y', 'z'].map((name) => net.lab.router('A').removeLsp(name)));
    await net.settle();
    expect(net.inUse()).toEqual({});
  });

  it('leaves a delegated one where it is, moves it off a disabled link, and back on reoptimize', async () => {
    const net = await start(square(dwdm(0, 3)));
    await net.lab.router('A').configureLsp(own('theirs', { delegate: true, route: viaB('24000002') }));
    await net.settle();
    expect(net.sent('update')).toEqual([]);
    await net.change('B-D', { enabled: false });
    expect(recorded(net, 'theirs')).toEqual(['10.0.3.1', '24000002', '10.0.4.1', '24000002']);
    await net.change('B-D', { enabled: true });
    expect(await net.invoke('pcegate-path:reoptimize', { kind: 'gmpls' })).toEqual({ 'path-count': 1 });
    await net.settle();
    expect(net.inUse()).toEqual({ 'A>B': [2], 'B>D': [2] });
  });

  it('brings a delegated one up when a channel is freed', async () => {
    const net = await start(
      topologyOf([
        ['A-B', dwdm(0, 0)],
        ['B-D', dwdm(0, 0)],
      ]),
    );
    await net.order('ours');
    await net.lab.router('A').configureLsp(own('theirs', { delegate: true }));
    await net.settle();
    await net.cancel('ours');
    await net.settle(2000);
    expect(recorded(net, 'theirs')).toEqual(['10.0.1.1', '24000000', '10.0.2.1', '24000000']);
  });

  it('lets one that asks for reoptimisation use its own channel again', async () => {
    const net = await start(square(dwdm(0, 0), [['D-E', dwdm(0, 0)]]));
    const route = ['10.0.3.1', '10.0.4.1', '10.0.5.1'].flatMap((address) => over(address, '24000000'));
    await net.lab.router('A').configureLsp(own('theirs', { destination: '192.0.2.5', route }));
    await net.settle();
    await net.lab.router('A').reoptimizeLsp('theirs');
    await net.settle();
    expect(net.inUse()).toEqual({ 'A>B': [0], 'B>D': [0], 'D>E': [0] });
  });

  it('keeps a protecting LSP off the links of its working one', async () => {
    const net = await start(square(dwdm(0, 3)));
    for (const protecting of [false, true]) {
      const associations = [{ type: 1, id: 7, source: '192.0.2.1', protection: { type: 0x08, protecting } }];
      await net.lab.router('A').configureLsp(own(`p-${protecting}`, { associations }));
      await net.settle();
    }
    expect(net.inUse()).toEqual({ 'A>B': [0], 'B>D': [0], 'A>C': [0], 'C>D': [0] });
  });
});
