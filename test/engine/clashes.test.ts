import { describe, expect, test } from 'vitest';
import { TestNetwork } from '../support/network.js';
import { A_TO_D, expectCarried, GOLD, SHORT, square, watchLosses, withGold } from './square.js';

describe('a head end that comes back with an LSP of its own under the name of ours', () => {
  const MPLS = '/mpls/lsp[name=gold]';

  async function withNamesake(fields) {
    const net = await TestNetwork.start(square());
    await net.put(MPLS, { ...A_TO_D, 'setup-type': 'rsvp-te' });
    await net.settle();
    const reconnect = net.wire.isolate(net.addresses.get('A'));
    await net.finish(net.lab.reboot('A'));
    const own = { name: 'gold', destination: net.addresses.get('D'), bandwidth: 5e9, ...fields };
    await net.finish(net.lab.router('A').configureLsp(own));
    reconnect();
    await net.settle(60_000);
    return net;
  }

  test('fails the path, and has its own bandwidth counted', async () => {
    const route = ['10.0.1.2', '10.0.2.2'].map((address) => ({ kind: 'address', address }));
    const net = await withNamesake({ setupType: 'rsvp-te', route });
    expect(net.get(MPLS).state).toMatchObject({
      status: 'failed',
      reason: 'A already has an LSP named "gold" that this controller did not create',
    });
    expect(net.get('/topology/link[name=A-B]/state/a-to-z/reserved-bandwidth')).toBe('5000000000');
    await net.remove(MPLS);
    await net.settle();
    expect(net.lab.trace('A', 'gold').outcome).toBe('delivered');
  });

  test('gets both if its own is a path too, and the state of each is its own', async () => {
    const net = await withNamesake({ setupType: 'pcecc' });
    expect(net.get(MPLS).state.status).toBe('up');
    expect(net.lab.trace('A', 'gold~2').outcome).toBe('delivered');
    await net.remove(MPLS);
    await net.settle();
    net.lab.setLspUp('A', 'gold', false);
    await net.settle();
    expect(net.get('/pcecc/delegated-lsp')).toMatchObject([{ state: { status: 'down' } }]);
  });
});

describe('a SID', () => {
  test('that is given the value of a label in use moves the LSP off it', async () => {
    const net = await withGold();
    const losses = watchLosses(net);
    const label = () => net.get(GOLD).state.hop[1]['in-label'];
    const sid = label();
    await net.merge('/topology/node[name=C]', { 'node-sid': sid });
    await net.settle();
    expect(label()).not.toBe(sid);
    expectCarried(net, SHORT);
    expect(losses).toEqual([]);
  });

  test('is not sent as a binding label', async () => {
    const net = await TestNetwork.start(square({ C: { 'node-sid': 1005 } }));
    await net.put(GOLD, { ...A_TO_D, binding: { label: 1005 } });
    await net.settle();
    expect(net.get(GOLD).state.reason).toBe('binding label 1005 is a node or adjacency SID on A');
  });
});
