import { describe, expect, test } from 'vitest';
import { ERROR } from '../../src/pcep/index.js';
import { TestNetwork, topologyOf } from '../support/network.js';
import {
  A_TO_D,
  expectCarried,
  expectEmpty,
  GOLD,
  instructionCounts,
  LONG,
  SHORT,
  square,
  watchLosses,
  withGold,
} from './square.js';

/** Where a lab router starts to allocate its own labels. */
const FIRST_LOCAL_LABEL = 24000;
const GIGABITS = (count) => String(count * 1e9);
const reserved = (net, link) => net.get(`/topology/link[name=${link}]/state/a-to-z/reserved-bandwidth`);

describe('setting up', () => {
  test('an LSP comes up on the shortest route, with labels from each router’s range', async () => {
    const net = await withGold();
    expectCarried(net, SHORT);
    expect(net.get(GOLD).state).toMatchObject({
      'in-sync': true,
      link: ['A-B', 'B-D'],
      metric: '20',
      delay: '1800',
      hop: [
        { node: 'A', 'out-label': 2000, 'next-hop': '10.0.1.2' },
        { node: 'B', 'in-label': 2000, 'out-label': 3000, 'next-hop': '10.0.2.2' },
        { node: 'D', 'in-label': 3000 },
      ],
    });
  });

  test.each([
    [{ optimize: 'delay' }],
    [{ 'max-delay': 1000 }],
    [{ via: ['C'] }],
    [{ 'exclude-node': ['B'] }],
    [{ 'exclude-link': ['B-D'] }],
  ])('the constraint %j takes the long way', async (constraints) => {
    expectCarried(await withGold({}, { constraints }), LONG);
  });

  test.each([
    [{ 'exclude-srlg': [7] }, LONG],
    [{ 'exclude-any': 1 }, LONG],
    [{ 'include-any': 6 }, LONG],
    [{ 'include-all': 3 }, undefined],
    [{ optimize: 'hops', 'max-hops': 1 }, undefined],
  ])('groups and bounds are honoured: %j', async (constraints, route) => {
    const [red, blue] = [
      { 'admin-groups': 1, srlg: [7] },
      { 'admin-groups': 2, metric: 20 },
    ];
    const net = await TestNetwork.start(
      topologyOf([
        ['A-B', red],
        ['B-D', red],
        ['A-C', blue],
        ['C-D', blue],
      ]),
    );
    await net.put(GOLD, { ...A_TO_D, constraints });
    await net.settle();
    expect(net.get(GOLD).state.route).toEqual(route);
  });

  test.each([
    ['IPv6', { address: undefined }, { 'next-hop': '2001:db8:1::2' }],
    [
      'unnumbered',
      { address: undefined, 'ipv6-address': undefined, 'interface-id': 9 },
      { 'next-hop': '192.0.2.2', 'next-hop-interface-id': 9 },
    ],
    ['bare', { address: undefined, 'ipv6-address': undefined }, { 'next-hop': '192.0.2.2' }],
  ])('a next hop on a link that is %s is named so that the router finds it', async (_, z, hop) => {
    const net = await TestNetwork.start(topologyOf([['A-D', { z }]]));
    await net.put(GOLD, A_TO_D);
    await net.settle();
    expectCarried(net, ['A', 'D']);
    expect(net.get(GOLD).state.hop[0]).toMatchObject(hop);
  });

  test('routers with IPv6 router IDs carry an LSP, and one between two families is refused with the reason', async () => {
    const ids = { A: { 'router-id': '2001:db8::a' }, D: { 'router-id': '2001:db8::d' } };
    const net = await TestNetwork.start(square(ids));
    await net.put(GOLD, A_TO_D);
    await net.put('/pcecc/lsp[name=mixed]', { source: 'A', destination: 'B' });
    await net.settle();
    expectCarried(net, SHORT);
    expect(net.get('/pcecc/lsp[name=mixed]/state/reason')).toBe(
      'the router IDs of A and B are of different address families',
    );
  });

  test('an LSP waits for a router that is not connected yet', async () => {
    const net = await withGold({ absent: ['B'] });
    expect(net.get(GOLD).state).toEqual({ status: 'pending', reason: 'waiting for B to connect', 'in-sync': false });
    expectEmpty(net);
    await net.lab.start('B');
    await net.settle();
    expectCarried(net, SHORT);
  });

  test('after the hold time it goes around a transit router that has not come', async () => {
    const net = await withGold({ absent: ['B'], speaker: { 'router-hold-time': 10 } });
    await net.settle(8000);
    expect(net.get(GOLD).state.status).toBe('pending');
    await net.settle(2000);
    expectCarried(net, LONG);
  });

  test('a router without the capability, or without a label range, is no part of a route', async () => {
    const lacking = await withGold({ speaker: { peer: [{ address: '192.0.2.2', capabilities: { pcecc: false } }] } });
    expectCarried(lacking, LONG);
    expect(lacking.logs).toContainEqual(
      expect.objectContaining({ msg: 'capability mismatch', peer: 'B', controllerLacks: ['pcecc'] }),
    );

    const net = await TestNetwork.start(square({ B: { 'label-range': undefined } }));
    await net.put(GOLD, A_TO_D);
    await net.settle();
    expectCarried(net, LONG);
  });

  test('a head end without the capability fails the LSP, and is sent nothing', async () => {
    const net = await withGold({ policy: (node) => (node === 'A' ? { capabilities: { pcecc: false } } : {}) });
    expect(net.get(GOLD).state).toMatchObject({ status: 'failed', reason: 'A has not agreed to the PCECC capability' });
    expect(net.messages.filter(({ message }) => message.kind === 'initiate')).toEqual([]);
  });
});

describe('accounting', () => {
  test('bandwidth is reserved per direction, and a blocked LSP comes up when some is freed', async () => {
    const wide = { ...A_TO_D, constraints: { bandwidth: GIGABITS(6) } };
    const net = await withGold({}, wide);
    await net.put('/pcecc/lsp[name=second]', wide);
    await net.put('/pcecc/lsp[name=third]', wide);
    await net.put('/pcecc/lsp[name=back]', { ...wide, source: 'D', destination: 'A' });
    await net.settle();
    expectCarried(net, LONG, '/pcecc/lsp[name=second]', 'second');
    expectCarried(net, ['D', 'B', 'A'], '/pcecc/lsp[name=back]', 'back');
    expect(net.get('/pcecc/lsp[name=third]/state')).toMatchObject({
      status: 'failed',
      reason: 'no route from A to D with 6 Gb/s free; the widest has 4 Gb/s',
    });
    await net.remove(GOLD);
    await net.settle();
    expectCarried(net, SHORT, '/pcecc/lsp[name=third]', 'third');
    expect(reserved(net, 'A-B')).toBe(GIGABITS(6));
  });

  test('an LSP grows into its own bandwidth, and keeps its labels', async () => {
    const net = await withGold({}, { constraints: { bandwidth: GIGABITS(6) } });
    const { hop } = net.get(GOLD).state;
    await net.merge(GOLD, { constraints: { bandwidth: GIGABITS(9) } });
    await net.settle();
    expect(net.get(GOLD).state).toMatchObject({ status: 'up', 'in-sync': true, hop });
    expect(reserved(net, 'A-B')).toBe(GIGABITS(9));
    expect(net.session('A').lsp[0].bandwidth).toBe(GIGABITS(9));
  });

  test('a full label range blocks an LSP until a label is freed', async () => {
    const net = await TestNetwork.start(topologyOf(['A-D'], { D: { 'label-range': { min: 16, max: 16 } } }));
    await net.put(GOLD, A_TO_D);
    await net.put('/pcecc/lsp[name=next]', A_TO_D);
    await net.settle();
    expect(net.get('/pcecc/lsp[name=next]/state/reason')).toBe('D has no free label in 16 to 16');
    await net.remove(GOLD);
    await net.settle();
    expectCarried(net, ['A', 'D'], '/pcecc/lsp[name=next]', 'next');
  });

  test('a SID inside a label range is never handed out', async () => {
    const net = await TestNetwork.start(topologyOf(['A-D'], { A: { 'node-sid': 2000 } }));
    await net.put(GOLD, A_TO_D);
    await net.settle();
    expect(net.get(GOLD).state.hop[1]['in-label']).toBe(2001);
  });

  test('no more instructions go to a router than the limit', async () => {
    const net = await withGold({ speaker: { limits: { 'instructions-per-router': 3 } } });
    await net.put('/pcecc/lsp[name=next]', A_TO_D);
    await net.settle();
    expect(net.get('/pcecc/lsp[name=next]/state/reason')).toBe('B is at limits/instructions-per-router, which is 3');
    expect(instructionCounts(net)).toEqual({ A: 1, B: 1, C: 0, D: 1 });
  });

  test('deleting an LSP empties the routers and frees its labels and bandwidth', async () => {
    const net = await withGold({}, { constraints: { bandwidth: GIGABITS(1) } });
    await net.remove(GOLD);
    expect(net.get(GOLD)).toBeUndefined();
    expect(net.get('/pcecc/teardown')).toEqual([{ name: 'gold', reason: 'being removed' }]);
    await net.settle();
    expectEmpty(net);
    expect(net.get('/pcecc/teardown')).toEqual([]);
    expect(reserved(net, 'A-B')).toBe('0');
  });

  test('labels stay taken until a router that is away confirms their removal', async () => {
    const net = await withGold();
    net.lab.stop('B');
    await net.settle();
    await net.remove(GOLD);
    await net.settle();
    expect(net.get('/pcecc/teardown')).toEqual([{ name: 'gold', reason: 'waiting for B to connect' }]);
    expect(instructionCounts(net)).toEqual({ A: 0, B: 1, C: 0, D: 0 });
    expect(net.get('/topology/node[name=B]/state')).toEqual({ connected: false, 'labels-in-use': 1 });
    await net.lab.start('B');
    await net.settle();
    expectEmpty(net);
  });

  test('nothing is removed from under an ingress that is away and still sending', async () => {
    const net = await withGold();
    net.lab.stop('A');
    await net.settle();
    await net.remove(GOLD);
    await net.settle();
    expect(net.lab.trace('A', 'gold').outcome).toBe('delivered');
  });
});

describe('changing', () => {
  test('disabling a link moves the LSPs on it without losing a packet, and leaves the others alone', async () => {
    const net = await withGold();
    await net.put('/pcecc/lsp[name=other]', { source: 'A', destination: 'B' });
    await net.settle();
    const other = net.get('/pcecc/lsp[name=other]');
    const losses = watchLosses(net);
    await net.merge('/topology/link[name=B-D]', { enabled: false });
    await net.settle();
    expectCarried(net, LONG);
    expect(losses).toEqual([]);
    expect(net.get('/pcecc/lsp[name=other]')).toEqual(other);
    expect(instructionCounts(net)).toEqual({ A: 2, B: 1, C: 1, D: 1 });
  });

  test('a better route moves nothing until reoptimize asks', async () => {
    const net = await withGold();
    await net.merge('/topology/link[name=A-B]', { metric: 100 });
    await net.settle();
    expectCarried(net, SHORT);
    expect(await net.invoke('reoptimize', { name: 'gold' })).toEqual({ 'path-count': 1 });
    await net.settle();
    expectCarried(net, LONG);
  });

  test('a change that no route meets leaves the old LSP up, with the reason', async () => {
    const net = await withGold();
    await net.merge(GOLD, { constraints: { bandwidth: GIGABITS(40) } });
    await net.settle();
    expectCarried(net, SHORT);
    expect(net.get(GOLD).state).toMatchObject({
      'in-sync': false,
      'change-failed': true,
      reason: 'no route from A to D with 40 Gb/s free; the widest has 10 Gb/s',
    });
  });

  test('with every route disabled the LSP has failed but stays installed, and recovers with its labels', async () => {
    const net = await withGold();
    const before = net.get(GOLD).state;
    await net.merge('/topology', { link: ['A-B', 'A-C'].map((name) => ({ name, enabled: false })) });
    await net.settle();
    expect(net.get(GOLD).state).toMatchObject({ status: 'failed', reason: expect.stringContaining('is disabled') });
    await net.merge('/topology/link[name=A-B]', { enabled: true });
    await net.settle();
    expect(net.get(GOLD).state).toEqual(before);
  });

  test('a new destination gets an LSP of its own before the old one goes', async () => {
    const net = await withGold();
    const gaps = [];
    const delivered = (name) => net.lab.trace('A', name).outcome === 'delivered';
    net.lab.observe(() => delivered('gold') || delivered('gold~2') || gaps.push('gap'));
    await net.merge(GOLD, { destination: 'C' });
    await net.settle();
    expectCarried(net, ['A', 'C'], GOLD, 'gold~2');
    expect(gaps).toEqual([]);
    expect(net.session('A').lsp.map(({ name }) => name)).toEqual(['gold~2']);
  });

  test('an LSP that is deleted and written again at once comes up', async () => {
    const net = await withGold();
    await net.remove(GOLD);
    await net.put(GOLD, { ...A_TO_D, constraints: { via: ['C'] } });
    await net.settle();
    expectCarried(net, LONG);
    expect(instructionCounts(net)).toEqual({ A: 1, B: 0, C: 1, D: 1 });
  });

  test('deleting a dead router from the topology moves the LSP, and waits for no clean-up there', async () => {
    const net = await withGold();
    net.lab.stop('B');
    await net.write(
      ...['link[name=A-B]', 'link[name=B-D]', 'node[name=B]'].map((each) => net.edit('remove', `/topology/${each}`)),
    );
    await net.settle();
    expectCarried(net, LONG);
    expect(JSON.parse(net.store.records.get('path/pcecc/configured/gold')).layouts).toHaveLength(1);
  });

  test('a head end that reports the LSP down, and up again, is followed', async () => {
    const net = await withGold();
    net.lab.setLspUp('A', 'gold', false);
    await net.settle();
    expect(net.get(GOLD).state).toMatchObject({
      status: 'down',
      reason: expect.stringMatching(/^A reports the LSP down/),
    });
    net.lab.setLspUp('A', 'gold', true);
    await net.settle();
    expectCarried(net, SHORT);
  });
});

describe('refusals and silence', () => {
  test('a refusal undoes what was installed, names the router and the error, and is tried again', async () => {
    const net = await TestNetwork.start(square());
    net.lab.refuseNext('B', { error: ERROR.labelOutOfRange });
    await net.put(GOLD, A_TO_D);
    await net.settle();
    expect(net.get(GOLD).state).toEqual({
      status: 'failed',
      reason: 'B refused label 2000: Label out of range (PCEP error 31/1)',
      'in-sync': false,
    });
    expectEmpty(net);
    expect(net.session('B')['last-error']).toMatchObject({ direction: 'received', 'error-type': 31, 'error-value': 1 });
    expect(net.logs).toContainEqual(expect.objectContaining({ msg: 'PCEP error received', peer: 'B' }));
    await net.settle(1000);
    expectCarried(net, SHORT);
  });

  test('retries back off', async () => {
    const net = await TestNetwork.start(square());
    net.lab.refuseNext('A', { count: Infinity });
    await net.put(GOLD, A_TO_D);
    await net.settle(40_000);
    // After 0, 1, 3, 7, 15 and 31 s, each up to a quarter sooner.
    expect(net.messages.filter(({ message }) => message.kind === 'error')).toHaveLength(6);
  });

  test('a time-out undoes what was installed, even what the silent router may have', async () => {
    const net = await TestNetwork.start(square(), { speaker: { 'request-timeout': 5 } });
    net.lab.ignoreNext('B');
    await net.put(GOLD, A_TO_D);
    await net.settle(5300);
    expect(net.get(GOLD).state).toMatchObject({ status: 'failed', reason: 'B did not answer label 2000 within 5 s' });
    expect(
      net.messages.findLast(({ node, from }) => node === 'B' && from === 'pce').message.requests[0].srp.remove,
    ).toBe(true);
    expectEmpty(net);
  });

  test('a head end that never answers is remembered to owe no more LSPs than it could hold', async () => {
    const net = await TestNetwork.start(square(), { speaker: { limits: { 'lsps-per-router': 2 } } });
    net.lab.ignoreNext('A', { count: Infinity });
    for (const name of ['one', 'two', 'three']) await net.put(`/pcecc/lsp[name=${name}]`, A_TO_D);
    await net.settle();
    expect([...net.engine.network.peers.ofNode('A').unanswered]).toEqual(['two', 'three']);
  });

  test('an LSP that a slow head end makes after we gave up is removed', async () => {
    const net = await TestNetwork.start(square(), { speaker: { 'request-timeout': 1 } });
    const resume = net.wire.stall('192.0.2.1');
    await net.put(GOLD, A_TO_D);
    await net.settle(1200);
    await net.remove(GOLD);
    await net.settle();
    resume();
    await net.settle();
    expectEmpty(net);
  });

  test.each([
    ['a transit router', 'C', () => true],
    ['the head end', 'A', (_, message) => message === 'update'],
  ])('when %s refuses a reroute, the old route goes on carrying', async (_, node, when) => {
    const net = await withGold();
    const losses = watchLosses(net);
    net.lab.refuseNext(node, { when });
    await net.merge(GOLD, { constraints: { via: ['C'] } });
    await net.settle();
    expectCarried(net, SHORT);
    expect(net.get(GOLD).state.reason).toMatch(`${node} refused`);
    expect(instructionCounts(net)).toEqual({ A: 1, B: 1, C: 0, D: 1 });
    await net.settle(1000);
    expectCarried(net, LONG);
    expect(losses).toEqual([]);
  });

  test('while an update has no answer, both routes stay', async () => {
    const net = await withGold({ speaker: { 'request-timeout': 2 } });
    net.lab.ignoreNext('A', { when: (_, message) => message === 'update' });
    await net.merge(GOLD, { constraints: { via: ['C'] } });
    await net.settle(2300);
    expect(instructionCounts(net)).toEqual({ A: 2, B: 1, C: 1, D: 2 });
    await net.settle(1000);
    expectCarried(net, LONG);
    expect(instructionCounts(net)).toEqual({ A: 1, B: 0, C: 1, D: 1 });
  });

  test('a router that is slow to clean up does not hold up the next reroute', async () => {
    const net = await withGold({}, {});
    net.wire.stall('192.0.2.2');
    await net.merge(GOLD, { constraints: { via: ['C'] } });
    await net.settle();
    await net.merge(GOLD, { constraints: { bandwidth: GIGABITS(2) } });
    await net.settle();
    expect(net.get(GOLD).state).toMatchObject({ status: 'up', 'in-sync': true });
  });

  test('a full disk refuses a write, stops no traffic, and later work goes on', async () => {
    const net = await withGold();
    await net.merge('/topology/link[name=B-D]', { enabled: false });
    net.store.full = true;
    await expect(net.put('/pcecc/lsp[name=next]', A_TO_D)).rejects.toMatchObject({ code: 'resource-exhausted' });
    await net.settle();
    expect(net.lab.trace('A', 'gold').outcome).toBe('delivered');
    net.store.full = false;
    await net.settle(2000);
    expectCarried(net, LONG);
  });
});

describe('labels that routers allocate', () => {
  const byRouters = { 'label-allocation': 'pcc' };

  test('each router picks its in-label, or gives the one that is asked for', async () => {
    const net = await withGold({}, { ...byRouters, 'requested-label': [{ node: 'D', label: 555 }] });
    expectCarried(net, SHORT);
    expect(net.get(GOLD).state.hop.map((hop) => hop['in-label'])).toEqual([undefined, FIRST_LOCAL_LABEL, 555]);
    await net.merge(GOLD, { constraints: { via: ['C'] } });
    await net.settle();
    expectCarried(net, LONG);
    await net.remove(GOLD);
    await net.settle();
    expectEmpty(net);
  });

  test.each(['changeLabel', 'withdrawLabel'])(
    'after %s on a router, the LSP is built anew and the old labels go',
    async (act) => {
      const net = await withGold({}, byRouters);
      const old = net.get(GOLD).state.hop[1]['in-cc-id'];
      await net.lab.router('B')[act](old);
      await net.settle();
      expectCarried(net, SHORT);
      expect(net.get(GOLD).state.hop[1]['in-cc-id']).not.toBe(old);
      expect(instructionCounts(net)).toEqual({ A: 1, B: 1, C: 0, D: 1 });
    },
  );

  test('a transit router that reboots is asked for the label that it had', async () => {
    const net = await withGold({}, { ...byRouters, 'requested-label': [] });
    const before = net.get(GOLD).state;
    await net.lab.reboot('B');
    await net.settle(3000);
    expect(net.get(GOLD).state).toEqual(before);
    expectCarried(net, SHORT);
  });
});

describe('binding labels', () => {
  test.each([
    [{}, 1000],
    [{ label: 1500 }, 1500],
    [{ allocation: 'pcc' }, FIRST_LOCAL_LABEL],
    [{ allocation: 'pcc', label: 77 }, 77],
  ])('%j steers label %i into the LSP, through a reroute, until it is taken away', async (binding, label) => {
    const net = await withGold({}, { binding });
    await net.merge(GOLD, { constraints: { via: ['C'] } });
    await net.settle();
    expect(net.get(GOLD).state['binding-label']).toBe(label);
    expect(net.lab.traceLabels('A', [label])).toMatchObject({ outcome: 'delivered', route: LONG });
    await net.remove(`${GOLD}/binding`);
    await net.settle();
    expect(net.get(GOLD).state['binding-label']).toBeUndefined();
    expect(net.lab.traceLabels('A', [label]).outcome).toBe('dropped');
    expect(net.get('/topology/node[name=A]/state/labels-in-use')).toBe(0);
  });

  test.each([
    [{}, 1001],
    [{ label: 1500 }, 1500],
    [{ allocation: 'pcc', label: 77 }, 77],
  ])('with %j, an LSP to a new destination has label %i', async (binding, label) => {
    const net = await withGold({}, { binding });
    await net.merge(GOLD, { destination: 'C' });
    await net.settle();
    expect(net.get(GOLD).state).toMatchObject({ status: 'up', 'in-sync': true, 'binding-label': label });
    expect(net.lab.traceLabels('A', [label])).toMatchObject({ outcome: 'delivered', route: ['A', 'C'] });
  });

  test('a label outside the range, or one that is taken, is refused with the reason', async () => {
    const net = await withGold({}, { binding: { label: 1500 } });
    await net.put('/pcecc/lsp[name=taken]', { ...A_TO_D, binding: { label: 1500 } });
    await net.put('/pcecc/lsp[name=outside]', { ...A_TO_D, binding: { label: 99 } });
    await net.settle();
    expect(net.get('/pcecc/lsp[name=taken]/state/reason')).toBe('binding label 1500 is taken on A');
    expect(net.get('/pcecc/lsp[name=outside]/state/reason')).toBe('binding label 99 is not in the label-range of A');
  });
});
