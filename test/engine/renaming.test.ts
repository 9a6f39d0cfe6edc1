import { describe, expect, test } from 'vitest';
import { TestNetwork } from '../support/network.js';
import { A_TO_D, expectEmpty, GOLD, square, watchLosses, withGold } from './square.js';

/** Gives a node another name in the topology and in these lists of paths, in one transaction. */
function rename(net, from, to, lists = {}) {
  const renamed = (value) => JSON.parse(JSON.stringify(value).replaceAll(`"${from}"`, `"${to}"`));
  const all = Object.entries({ '/topology': square(), ...lists });
  return net.write(...all.map(([path, value]) => net.edit('replace', path, renamed(value))));
}

const errorsOf = (net) => net.messages.filter(({ message }) => message.kind === 'error');
const lsps = (count, fields) => Array.from({ length: count }, (_, i) => ({ name: `lsp${i}`, ...A_TO_D, ...fields }));

describe('a node that is renamed', () => {
  test('keeps its labels taken until its router has let go of them', async () => {
    const net = await withGold();
    const losses = watchLosses(net);
    await rename(net, 'B', 'B2');
    await net.settle(2000);
    expect(errorsOf(net)).toEqual([]);
    expect(net.get(GOLD).state).toMatchObject({ status: 'up', 'in-sync': true, route: ['A', 'B2', 'D'] });
    expect(losses).toEqual([]);
    expect(net.labelsInUse()).toBe(2);
    await net.remove(GOLD);
    await net.settle();
    expectEmpty(net);
  });

  test.each([
    ['pcecc', {}],
    ['mpls', { 'setup-type': 'rsvp-te' }],
  ])('keeps the %s LSPs that start there, however many they are', async (kind, fields) => {
    const lsp = lsps(70, { ...fields, constraints: { bandwidth: '140000000', 'exclude-node': ['C'] } });
    const net = await TestNetwork.start(square());
    await net.put(`/${kind}`, { lsp });
    await net.settle();
    const losses = watchLosses(net, 'A', 'lsp69');
    await rename(net, 'A', 'A2', { [`/${kind}`]: { lsp } });
    await net.settle();
    expect(losses.length).toBe(0);
    expect(net.get(`/${kind}/lsp`).filter(({ state }) => state.status !== 'up' || !state['in-sync'])).toEqual([]);
    expect(net.get('/topology/link[name=B-D]/state/a-to-z/reserved-bandwidth')).toBe('9800000000');
    await net.remove(`/${kind}`);
    await net.settle();
    expectEmpty(net);
  });

  test('keeps an LSP that cannot be built again yet, across a restart, and removes it with its path', async () => {
    const net = await withGold();
    const losses = watchLosses(net);
    net.lab.stop('D');
    await rename(net, 'A', 'A2', { [GOLD]: A_TO_D });
    await net.settle();
    net.crash();
    await net.boot();
    await net.settle(5000);
    expect(losses).toEqual([]);
    await net.remove(GOLD);
    await net.lab.start('D');
    await net.settle(40_000);
    expectEmpty(net);
  });

  test.each(['A', 'B'])('%s costs a native IP path no packet', async (node) => {
    const path = '/native-ip/path[name=video]';
    const video = {
      source: { node: 'A', 'peer-address': '198.51.100.1', prefix: ['203.0.113.0/25'] },
      destination: { node: 'D', 'peer-address': '198.51.100.2', prefix: ['203.0.113.128/25'] },
    };
    const net = await TestNetwork.start(square());
    await net.put(path, video);
    await net.settle();
    const outcomes = new Set();
    net.lab.observe(() => outcomes.add(net.lab.traceIp('A', '203.0.113.200').outcome));
    await rename(net, node, 'X', { [path]: video });
    await net.settle(5000);
    expect(net.get(path).state).toMatchObject({ status: 'up', 'in-sync': true });
    expect([...outcomes]).toEqual(['delivered']);
    await net.remove(path);
    await net.settle();
    expectEmpty(net);
  });

  test('has the PCECC LSP that its router delegated built again', async () => {
    const net = await TestNetwork.start(square());
    await net.finish(net.lab.router('A').configureLsp({ name: 'own', destination: '192.0.2.3', setupType: 'pcecc' }));
    await net.settle();
    await rename(net, 'A', 'A2');
    await net.settle(5000);
    expect(net.get('/pcecc/delegated-lsp')).toMatchObject([{ source: 'A2', state: { status: 'up' } }]);
    expect(net.lab.trace('A', 'own').outcome).toBe('delivered');
  });

  test('leaves no grant of a binding label behind', async () => {
    const net = await TestNetwork.start(square());
    const own = { name: 'own', destination: '192.0.2.3', setupType: 'rsvp-te', delegate: true, binding: 'pce' };
    await net.finish(net.lab.router('A').configureLsp(own));
    await net.settle();
    const grants = () => [...net.store.records.keys()].filter((key) => key.startsWith('engine/binding/'));
    expect(grants()).toHaveLength(1);
    await rename(net, 'A', 'A2');
    await net.settle();
    expect(net.labelsInUse()).toBe(1);
    await net.finish(net.lab.router('A').removeLsp('own'));
    await net.settle();
    expect(grants()).toEqual([]);
  });
});

test('nodes that swap their PCEP addresses leave nothing behind', async () => {
  const net = await withGold({}, { 'label-allocation': 'pcc' });
  const address = (node, to) => net.edit('merge', `/topology/node[name=${node}]`, { 'pcep-address': to });
  await net.write(address('B', '192.0.2.4'), address('C', '192.0.2.2'));
  await net.settle();
  await net.remove(GOLD);
  await net.settle(40_000);
  expectEmpty(net);
});
