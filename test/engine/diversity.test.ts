import { expect, test } from 'vitest';
import { TestNetwork, topologyOf } from '../support/network.js';
import { watchLosses } from './square.js';

/** The shortest route, S-A-B-T, leaves no second one. The pair is S-A-T and S-B-T. */
const TRAP = [['S-A', { metric: 1 }], ['A-B', { metric: 1 }], ['B-T', { metric: 1 }], 'S-B', 'A-T'];
const at = (name) => `/pcecc/lsp[name=${name}]`;
const member = (type = 'link') => ({
  source: 'S',
  destination: 'T',
  constraints: { diversity: { group: 'pair', type } },
});
const routes = (net) => ['one', 'two'].map((name) => net.lab.trace('S', name).route.join('-')).sort();

async function pair(links, type) {
  const net = await TestNetwork.start(topologyOf(links));
  await net.write(...['one', 'two'].map((name) => net.edit('replace', at(name), member(type))));
  await net.settle();
  return net;
}

test('a pair that is written together avoids the trap', async () => {
  expect(routes(await pair(TRAP))).toEqual(['S-A-T', 'S-B-T']);
});

test('a path in the trap is moved, without loss, to make room for its partner', async () => {
  const net = await TestNetwork.start(topologyOf(TRAP));
  await net.put(at('one'), member());
  await net.settle();
  expect(net.get(at('one')).state.route).toEqual(['S', 'A', 'B', 'T']);
  const losses = watchLosses(net, 'S', 'one');
  await net.put(at('two'), member());
  await net.settle();
  expect(routes(net)).toEqual(['S-A-T', 'S-B-T']);
  expect(losses).toEqual([]);
});

test.each([
  ['link', ['S-M-T', 'S-M-T']],
  ['node', ['S-M-T', 'S-X-T']],
  ['srlg', ['S-M-T', 'S-X-T']],
])('%s diversity keeps apart what it says', async (type, expected) => {
  const duct = { srlg: [5] };
  const net = await pair([['S-M', duct], ['S-M/2', duct], 'M-T', 'M-T/2', ['S-X', { metric: 50 }], 'X-T'], type);
  expect(routes(net)).toEqual(expected);
});

test('after a link fails only its path moves, and not onto its partner', async () => {
  const net = await pair(['S-A', 'A-T', 'S-B', 'B-T', ['S-C', { metric: 50 }], 'C-T']);
  const [moved, staying] = net.get(at('one')).state.route[1] === 'A' ? ['one', 'two'] : ['two', 'one'];
  const before = net.get(at(staying));
  await net.merge('/topology/link[name=A-T]', { enabled: false });
  await net.settle();
  expect(net.get(at(moved)).state).toMatchObject({ status: 'up', route: ['S', 'C', 'T'] });
  expect(net.get(at(staying))).toEqual(before);
});

test('where there is room for one, the other fails with the reason until its partner is deleted', async () => {
  const net = await pair(['S-T']);
  expect(net.get(at('one')).state.status).toBe('up');
  expect(net.get(at('two')).state).toMatchObject({
    status: 'failed',
    reason: expect.stringMatching(/diverse|disjoint|share/),
  });
  await net.remove(at('one'));
  await net.settle();
  expect(net.get(at('two')).state.status).toBe('up');
});

test('reoptimize computes the group together, and compute-path keeps clear of it', async () => {
  const net = await pair(['S-A', 'A-T', ['S-B', { metric: 50 }], 'B-T', ['S-C', { enabled: false }], 'C-T']);
  await net.merge('/topology/link[name=S-C]', { enabled: true });
  await net.invoke('reoptimize');
  await net.settle();
  expect(routes(net)).toEqual(['S-A-T', 'S-C-T']);
  expect((await net.invoke('compute-path', member())).route).toEqual(['S', 'B', 'T']);
});

test('two members do not push each other off the one route that avoids a router that is away', async () => {
  const net = await TestNetwork.start(topologyOf(['S-T', 'S-A', 'A-T']), {
    absent: ['A'],
    speaker: { 'router-hold-time': 1 },
  });
  await net.write(...['one', 'two'].map((name) => net.edit('replace', at(name), { source: 'S', destination: 'T' })));
  await net.settle(2000);
  await net.write(...['one', 'two'].map((name) => net.edit('replace', at(name), member())));
  await net.settle();
  expect(net.get('/pcecc/lsp').map(({ state }) => state.reason)).toContain('waiting for A to connect');
  await net.lab.start('A');
  await net.settle();
  expect(routes(net)).toEqual(['S-A-T', 'S-T']);
});
