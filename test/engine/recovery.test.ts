import { describe, expect, test } from 'vitest';
import { MemoryStore } from '../support/memory-store.js';
import { TestNetwork } from '../support/network.js';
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

const RECONNECT = 40_000;
const requestsSince = (net, from) =>
  net.messages
    .slice(from)
    .filter(({ from: side, message }) => side === 'pce' && ['initiate', 'update'].includes(message.kind));

async function restart(net, downtime = 0, flushed = 0) {
  net.crash(flushed);
  await net.settle(downtime);
  await net.boot();
  await net.settle(RECONNECT);
}

describe('a controller that is killed', () => {
  test('comes back without a word to a working LSP', async () => {
    const net = await withGold();
    const [before, from] = [net.get(GOLD), net.messages.length];
    await restart(net);
    expect(net.get(GOLD)).toEqual(before);
    expect(requestsSince(net, from)).toEqual([]);
  });

  test('reclaims the LSP and its instructions once they are orphans, and they outlive the state time-out', async () => {
    const net = await withGold({ policy: { redelegationTimeout: 5000, stateTimeout: 100_000 } });
    const before = net.get(GOLD);
    const changes = [];
    net.lab.observe((change) => changes.push(change));
    await restart(net, 10_000);
    await net.settle(200_000);
    expect(net.get(GOLD)).toEqual(before);
    expect(net.session('A').lsp[0].delegated).toBe(true);
    expect(changes).toEqual([]);
  });

  test('builds an LSP again that the routers have timed out', async () => {
    const net = await withGold({ policy: { redelegationTimeout: 1000, stateTimeout: 2000 } });
    await restart(net, 10_000);
    expectCarried(net, SHORT);
    expect(net.labelsInUse()).toBe(2);
  });

  const instants = Array.from({ length: 22 }, (_, at) => [at, at % 2]);

  test.each(instants)('%i ms into a reroute finishes it, and loses no packet', async (at, flushed) => {
    const net = await withGold();
    const losses = watchLosses(net);
    await net.merge(GOLD, { constraints: { via: ['C'] } });
    await net.settle(at);
    await restart(net, 0, flushed);
    expectCarried(net, LONG);
    expect(losses).toEqual([]);
    expect(instructionCounts(net)).toEqual({ A: 1, B: 0, C: 1, D: 1 });
    expect(net.labelsInUse()).toBe(2);
  });

  test.each(instants.slice(0, 14))('%i ms into a set-up finishes it, and into a removal too', async (at, flushed) => {
    const net = await TestNetwork.start(square());
    await net.put(GOLD, A_TO_D);
    await net.settle(at);
    await restart(net, 0, flushed);
    expectCarried(net, SHORT);
    expect(instructionCounts(net)).toEqual({ A: 1, B: 1, C: 0, D: 1 });
    await net.remove(GOLD);
    await net.settle(at);
    await restart(net, 0, flushed);
    expectEmpty(net);
  });
});

describe('a router that reboots empty', () => {
  test.each(['B', 'D'])('gets its own labels back with no word to the others: %s', async (node) => {
    const net = await withGold();
    const [before, from] = [net.get(GOLD), net.messages.length];
    await net.lab.reboot(node);
    await net.settle(RECONNECT);
    expectCarried(net, SHORT);
    expect(net.get(GOLD)).toEqual(before);
    expect(requestsSince(net, from).map((request) => request.node)).toEqual([node]);
  });

  test('gets a new LSP if it is the ingress, and the old labels are cleaned up', async () => {
    const net = await withGold();
    await net.lab.reboot('A');
    await net.settle(RECONNECT);
    expectCarried(net, SHORT);
    expect(instructionCounts(net)).toEqual({ A: 1, B: 1, C: 0, D: 1 });
  });

  test('takes with it the old LSP that stood in for a change with no route, whose room is then free', async () => {
    const net = await withGold();
    await net.merge(GOLD, { constraints: { bandwidth: '40000000000' } });
    await net.lab.reboot('A');
    await net.settle(RECONNECT);
    expect(net.get(GOLD).state).toMatchObject({ status: 'failed', reason: expect.stringMatching(/^no route/) });
    expectEmpty(net);
  });

  test('is repaired after a refusal, although the change that the path waits for has no route', async () => {
    const net = await withGold();
    await net.merge(GOLD, { constraints: { bandwidth: '40000000000' } });
    net.lab.refuseNext('B');
    await net.lab.reboot('B');
    await net.settle(RECONNECT);
    expectCarried(net, SHORT);
  });

  test('and refuses its old label gets a new one', async () => {
    const net = await withGold();
    net.lab.refuseNext('B');
    await net.lab.reboot('B');
    await net.settle(RECONNECT);
    expectCarried(net, SHORT);
    expect(net.get(GOLD).state.hop[1]['in-label']).toBe(2001);
  });
});

describe('a transit router that stays away', () => {
  test('makes the LSP pending, then gone around, and is cleaned when it returns', async () => {
    const net = await withGold({ speaker: { 'router-hold-time': 20 } });
    const losses = watchLosses(net);
    net.lab.stop('B');
    await net.settle(19_000);
    expect(net.get(GOLD).state).toMatchObject({ status: 'pending', reason: 'waiting for B to connect', route: SHORT });
    await net.settle(2000);
    expectCarried(net, LONG);
    await net.lab.start('B');
    await net.settle();
    expect(instructionCounts(net)).toEqual({ A: 1, B: 0, C: 1, D: 1 });
    expect(losses).toEqual([]);
  });

  test.each(['clear-session', 'resync'])('has its whole hold time after %s', async (operation) => {
    const net = await withGold({ speaker: { 'router-hold-time': 20 } });
    await net.settle(100_000);
    const before = net.get(GOLD);
    await net.invoke(operation, { address: '192.0.2.2' });
    await net.settle(10_000);
    expect(net.get(GOLD)).toEqual(before);
  });

  test('is not given up on when all the routers were away', async () => {
    const net = await withGold({ speaker: { 'router-hold-time': 20 } });
    const before = net.get(GOLD);
    net.lab.stop();
    await net.settle(100_000);
    for (const node of ['A', 'C', 'D']) await net.lab.start(node);
    await net.settle(10_000);
    await net.lab.start('B');
    await net.settle();
    expect(net.get(GOLD)).toEqual(before);
  });
});

describe('what no path wants', () => {
  async function onEmptyStore() {
    const net = await withGold();
    net.crash();
    net.store = new MemoryStore(net.clock);
    await net.boot();
    await net.put('/topology', square());
    await net.settle(RECONNECT);
    return net;
  }

  test('stays if another store made it, and its labels and name are not used again', async () => {
    const net = await onEmptyStore();
    expect(net.lab.trace('A', 'gold').outcome).toBe('delivered');
    expect(net.session('B').instruction).toMatchObject([
      { foreign: true, 'in-label': 2000, source: '192.0.2.1' },
      { foreign: true, 'out-label': 3000 },
    ]);
    await net.put('/pcecc/lsp[name=new]', A_TO_D);
    await net.put(GOLD, A_TO_D);
    await net.settle();
    expect(net.get('/pcecc/lsp[name=new]/state').hop[1]['in-label']).toBe(2001);
    expect(net.get(GOLD).state.reason).toBe('A already has an LSP named "gold" that this controller did not create');
    await net.remove(GOLD);
    await net.settle();
    expect(net.lab.trace('A', 'gold').outcome).toBe('delivered');
  });

  test('goes on the operator’s word', async () => {
    const net = await onEmptyStore();
    await net.invoke('remove-foreign', { address: '192.0.2.1', 'plsp-id': net.session('A').lsp[0]['plsp-id'] });
    await net.invoke('remove-foreign', { address: '192.0.2.2', 'cc-id': net.session('B').instruction[0]['cc-id'] });
    for (const address of ['192.0.2.1', '192.0.2.3'])
      await net.invoke('remove-foreign', { address, 'all-instructions': [null] });
    expectEmpty(net);
  });

  test('is removed if it is ours, as after an older backup is restored', async () => {
    const net = await TestNetwork.start(square());
    const backup = new Map(net.store.records);
    await net.put(GOLD, A_TO_D);
    await net.settle();
    net.crash();
    net.store = new MemoryStore(net.clock, { records: backup });
    await net.boot();
    await net.settle(RECONNECT);
    expectEmpty(net);
  });
});

describe('an LSP that is configured on a router', () => {
  const OWN = { name: 'own', destination: '192.0.2.3', setupType: 'pcecc' };
  const stateOf = (net) => net.get('/pcecc/delegated-lsp')[0]?.state;

  async function withOwn(fields, options) {
    const net = await TestNetwork.start(square(), options);
    await net.lab.router('A').configureLsp({ ...OWN, ...fields });
    await net.settle();
    return net;
  }

  test('is routed within the constraints that it reports, also after a reroute', async () => {
    const attributes = { metrics: [{ type: 12, bound: true, value: 1000 }] };
    const net = await withOwn({ bandwidth: 2e9, attributes });
    expect(net.lab.trace('A', 'own')).toMatchObject({ outcome: 'delivered', route: LONG });
    expect(net.get('/topology/link[name=A-C]/state/a-to-z/reserved-bandwidth')).toBe('2000000000');
    await net.merge('/topology/link[name=A-C]', { enabled: false });
    await net.settle();
    expect(stateOf(net)).toMatchObject({ status: 'failed', route: LONG });
  });

  test('keeps its labels through a restart, and control of it is asked for again', async () => {
    const net = await withOwn({}, { policy: { redelegationTimeout: 1000 } });
    const before = stateOf(net);
    await restart(net, 10_000);
    expect(stateOf(net)).toEqual(before);
    expect(net.session('A').lsp[0].delegated).toBe(true);
  });

  test('is cleaned up if the router removed it while the controller was down', async () => {
    const net = await withOwn();
    net.crash();
    await net.lab.router('A').removeLsp('own');
    await net.boot();
    await net.settle(RECONNECT);
    expectEmpty(net);
    expect(net.get('/pcecc/delegated-lsp')).toEqual([]);
  });

  test('gets the binding label that it asks for, or 32/3 if there is none', async () => {
    const net = await withOwn({ binding: 'pce' });
    await restart(net);
    expect(stateOf(net)['binding-label']).toBe(1000);
    expect(net.lab.traceLabels('A', [1000])).toMatchObject({ outcome: 'delivered', route: SHORT });

    await net.merge('/topology/node[name=A]/label-range', { max: 1000 });
    await net.lab.router('A').configureLsp({ ...OWN, name: 'second', binding: 'pce' });
    await net.settle();
    expect(net.session('A')['last-error']).toMatchObject({ direction: 'sent', 'error-type': 32, 'error-value': 3 });
  });

  test('to an address that is no node fails with the reason', async () => {
    const net = await withOwn({ destination: '198.51.100.9' });
    expect(stateOf(net)).toMatchObject({ status: 'failed', reason: expect.stringContaining('198.51.100.9') });
  });
});
