import { describe, expect, test } from 'vitest';
import { ERROR } from '../../src/pcep/index.js';
import { seededRandom, TestNetwork, topologyOf } from '../support/network.js';
import { expectEmpty, LONG, SHORT, square } from './square.js';

const VIDEO = '/native-ip/path[name=video]';
const [HERE, THERE, REFLECTOR] = ['198.51.100.1', '198.51.100.2', '198.51.100.99'];
const ENDS = {
  source: { node: 'A', 'peer-address': HERE, prefix: ['203.0.113.0/25'] },
  destination: { node: 'D', 'peer-address': THERE, prefix: ['203.0.113.128/25'] },
};

async function withVideo(fields = {}, { topology = square(), ...options } = {}) {
  const net = await TestNetwork.start(topology, { reflectors: [REFLECTOR], ...options });
  await net.put(VIDEO, { ...ENDS, ...fields });
  await net.settle();
  return net;
}

const traces = (net) => [net.lab.traceIp('A', '203.0.113.200'), net.lab.traceIp('D', '203.0.113.1')];
const routesOn = (net, node) => net.lab.entries(node).filter(({ kind }) => kind === 'route');

function expectPinned(net, route) {
  expect(net.get(VIDEO).state).toMatchObject({ status: 'up', route });
  expect(traces(net)).toMatchObject([
    { outcome: 'delivered', route },
    { outcome: 'delivered', route: route.toReversed() },
  ]);
}

/** Traces a packet from both ends after every single change on any router. */
function watchLosses(net) {
  const losses = [];
  net.lab.observe(() => losses.push(...traces(net).filter(({ outcome }) => outcome !== 'delivered')));
  return losses;
}

describe('sessions', () => {
  test('a direct iBGP path pins both directions, reserves both, and leaves nothing when deleted', async () => {
    const net = await withVideo({ constraints: { bandwidth: '5000' } });
    expectPinned(net, SHORT);
    expect(net.get(VIDEO).state['bgp-session']).toMatchObject([
      { node: 'A', 'local-address': HERE, 'peer-address': THERE, 'peer-as': 65000, status: 'established' },
      { node: 'D', 'local-address': THERE, 'peer-address': HERE, status: 'established' },
    ]);
    const reserved = { 'reserved-bandwidth': '5000' };
    expect(net.get('/topology/link[name=B-D]/state')).toEqual({
      'a-to-z': reserved,
      'z-to-a': reserved,
      'path-count': 1,
    });
    await net.remove(VIDEO);
    await net.settle();
    expectEmpty(net);
  });

  test.each([
    [undefined, 255, 'up'],
    [2, 2, 'up'],
    [1, 1, 'down'],
  ])('eBGP with ebgp-ttl %s has ETTL %i and is %s over two hops', async (ttl, ebgpTtl, status) => {
    const net = await withVideo({ 'ebgp-ttl': ttl }, { topology: square({ D: { 'as-number': 4200000000 } }) });
    expect(net.lab.bgpSessions('A')).toMatchObject([{ peerAs: 4200000000, ebgpTtl }]);
    expect(net.get(VIDEO).state.status).toBe(status);
  });

  test('paths share a reflector, and one outlives the other', async () => {
    const reflected = { 'route-reflector': { node: 'C', 'peer-address': REFLECTOR } };
    const net = await withVideo(reflected);
    const [source, destination] = [
      { node: 'A', 'peer-address': '198.51.100.3' },
      { node: 'B', 'peer-address': '198.51.100.4' },
    ];
    await net.put('/native-ip/path[name=voice]', { source, destination, ...reflected });
    await net.settle();
    expect(net.get('/native-ip/path[name=voice]/state/status')).toBe('up');
    await net.remove('/native-ip/path[name=voice]');
    await net.settle();
    expectPinned(net, SHORT);
    expect(net.lab.bgpSessions('C')).toHaveLength(2);
  });

  test('a session that goes down takes the path down, and back up', async () => {
    const net = await withVideo();
    net.lab.setBgpUp(HERE, false);
    await net.settle();
    expect(net.get(VIDEO).state).toMatchObject({
      status: 'down',
      'bgp-session': [{ status: 'down' }, { status: 'down' }],
    });
    net.lab.setBgpUp(HERE, true);
    await net.settle();
    expectPinned(net, SHORT);
  });

  test.each([
    ['the mode', { mode: 'tunnel' }, { tunnel: true, local: HERE }],
    ['a peer address', { source: { 'peer-address': '198.51.100.7' } }, { tunnel: false, local: '198.51.100.7' }],
  ])('a change of %s loses no packet', async (_, change, session) => {
    const net = await withVideo();
    const losses = watchLosses(net);
    await net.merge(VIDEO, change);
    await net.settle();
    expectPinned(net, SHORT);
    expect(net.lab.bgpSessions('A')).toMatchObject([session]);
    expect(losses).toEqual([]);
  });

  test('an end that becomes a transit router takes its routes under a second name', async () => {
    const net = await withVideo({ destination: { ...ENDS.destination, node: 'B', 'peer-address': '198.51.100.8' } });
    await net.put(VIDEO, ENDS);
    await net.settle();
    expectPinned(net, SHORT);
    expect(new Set(net.session('B').instruction.map(({ name }) => name))).toEqual(new Set(['video~2']));
  });

  test('an address goes to another path only once the first is off the routers', async () => {
    const net = await withVideo();
    net.lab.stop('B');
    await net.write(
      net.edit('remove', VIDEO),
      net.edit('replace', '/native-ip/path[name=next]', { ...ENDS, constraints: { via: ['C'] } }),
    );
    await net.settle();
    expect(net.get('/native-ip/path[name=next]/state/reason')).toBe(
      `peer address ${THERE} is still on routers for path "video"`,
    );
    await net.lab.start('B');
    await net.settle();
    expect(net.get('/native-ip/path[name=next]/state/status')).toBe('up');
  });
});

describe('routes', () => {
  test('a reroute leaves the sessions alone and ends at the configured priority', async () => {
    const net = await withVideo({ 'route-priority': 7 });
    const sessions = net.get(VIDEO).state['bgp-session'];
    await net.merge('/topology/link[name=B-D]', { enabled: false });
    await net.settle();
    expectPinned(net, LONG);
    expect(net.get(VIDEO).state['bgp-session']).toEqual(sessions);
    expect(routesOn(net, 'A')).toEqual([{ kind: 'route', peer: THERE, nextHop: '10.0.3.2', priority: 7 }]);
    expect(routesOn(net, 'B')).toEqual([]);
  });

  test('with ecmp every best route carries, and the path narrows when one fails', async () => {
    const net = await withVideo(
      { ecmp: true },
      { topology: topologyOf(['A-B', 'B-D', 'A-C', 'C-D', ['A-D', { metric: 99 }]]) },
    );
    const branches = () => traces(net).map((trace) => trace.branches.map(({ route }) => route.join('')).sort());
    expect(branches()).toEqual([
      ['ABD', 'ACD'],
      ['DBA', 'DCA'],
    ]);
    await net.merge('/topology/link[name=C-D]', { enabled: false });
    await net.settle();
    expect(branches()).toEqual([['ABD'], ['DBA']]);
  });

  test('a router that leaves is gone around after the hold time, and cleaned when it returns', async () => {
    const net = await withVideo({}, { speaker: { 'router-hold-time': 5 } });
    const losses = watchLosses(net);
    net.lab.stop('B');
    await net.settle(4000);
    expect(net.get(VIDEO).state.route).toEqual(SHORT);
    await net.settle(2000);
    expectPinned(net, LONG);
    expect(net.get(VIDEO).state['in-sync']).toBe(true);
    expect(routesOn(net, 'A')).toMatchObject([{ priority: 101 }]);
    await net.lab.start('B');
    await net.settle();
    expect(net.lab.entries('B')).toEqual([]);
    expect(routesOn(net, 'A')).toMatchObject([{ priority: 100 }]);
    expect(losses).toEqual([]);
  });

  test('a refused route is undone in path order, and the reason has the RFC’s words', async () => {
    const net = await withVideo();
    const losses = watchLosses(net);
    net.lab.refuseNext('A', { error: ERROR.explicitPeerRouteError });
    await net.merge(VIDEO, { constraints: { via: ['C'] } });
    await net.settle();
    expectPinned(net, SHORT);
    expect(net.get(VIDEO).state.reason).toBe(
      `A refused the route to ${THERE}: Explicit Peer Route Error (PCEP error 33/3)`,
    );
    expect(routesOn(net, 'C')).toEqual([]);
    expect(losses).toEqual([]);
  });

  test.each(['A', 'B'])('%s gets its instructions back after a reboot', async (node) => {
    const net = await withVideo();
    const before = net.get(VIDEO);
    await net.lab.reboot(node);
    await net.settle(5000);
    expectPinned(net, SHORT);
    expect(net.get(VIDEO)).toEqual(before);
  });

  test('a restarted controller takes control of the instructions again, and changes none', async () => {
    const net = await withVideo({}, { policy: { redelegationTimeout: 1000, stateTimeout: 100_000 } });
    const changes = [];
    net.lab.observe((change) => changes.push(change));
    net.crash();
    await net.settle(5000);
    await net.boot();
    await net.settle(200_000);
    expectPinned(net, SHORT);
    expect(changes).toEqual([]);
  });

  test.each(Array.from({ length: 25 }, (_, seed) => seed + 1))(
    'random reroutes on random graph %i never loop or drop a packet',
    async (seed) => {
      const random = seededRandom(seed);
      const pick = (list) => list[Math.floor(random() * list.length)];
      const nodes = [...'ABCDEFGH'];
      const names = nodes.flatMap((a, i) =>
        nodes.slice(i + 1).flatMap((z, j) => (j === 0 || random() < 0.4 ? `${a}-${z}` : [])),
      );
      const metrics = () => names.map((name) => ({ name, metric: pick([1, 1, 2, 30]) }));
      const topology = topologyOf(metrics().map(({ name, metric }) => [name, { metric }]));
      const net = await withVideo({ ecmp: seed % 2 === 0 }, { topology, record: false });
      const losses = watchLosses(net);
      const routes = new Set();
      for (let round = 0; round < 10; round++) {
        await net.merge('/topology', { link: metrics() });
        await net.put(`${VIDEO}/constraints`, { via: random() < 0.5 ? [pick([...'BCEFGH'])] : [] });
        await net.invoke('reoptimize');
        // Some reroutes are refused half way, or overtaken by the next.
        if (random() < 0.3) net.lab.refuseNext(pick(nodes));
        await net.settle(pick([3, 9, 200, 200]));
        routes.add(net.get(VIDEO).state.route.join());
      }
      await net.settle(120_000);
      expect(losses).toEqual([]);
      expect(routes.size).toBeGreaterThan(1);
      const priorities = nodes.flatMap((node) => routesOn(net, node)).map(({ priority }) => priority);
      expect(priorities).toEqual(net.get(VIDEO).state['explicit-route'].map(() => 100));
    },
  );
});

describe('prefixes', () => {
  const many = Array.from({ length: 600 }, (_, i) => `10.${100 + (i >> 8)}.${i & 255}.0/24`);

  test('600 go in PPAs of at most 255, and adding or removing one leaves the others advertised throughout', async () => {
    const net = await withVideo({ source: { ...ENDS.source, prefix: many } });
    const learned = () => net.lab.learnedRoutes('D').length;
    const sizes = net
      .get(VIDEO)
      .state.advertisement.filter(({ node }) => node === 'A')
      .map(({ prefix }) => prefix.length);
    expect([sizes, learned()]).toEqual([[255, 255, 90], 600]);
    let fewest = Infinity;
    net.lab.observe(() => (fewest = Math.min(fewest, learned())));
    await net.put(`${VIDEO}/source/prefix`, many.slice(1));
    await net.settle();
    await net.merge(`${VIDEO}/source/prefix`, ['10.99.0.0/16']);
    await net.settle();
    expect([fewest, learned()]).toEqual([599, 600]);
    expect(net.lab.learnedRoutes('D').map(({ prefix }) => prefix)).not.toContain(many[0]);
  });
});

describe('what cannot work is refused when it is written', () => {
  const other = (source, more) => ({
    source: { node: 'A', 'peer-address': '198.51.100.3', ...source },
    destination: { node: 'D', 'peer-address': '198.51.100.4' },
    ...more,
  });
  const reflector = (node, address) => ({ 'route-reflector': { node, 'peer-address': address } });

  test.each([
    [
      other({ 'peer-address': THERE }),
      `source/peer-address: ${THERE} is already the destination address of path "video"`,
    ],
    [other({ 'peer-address': '198.51.100.4' }), 'is already the source address of path "other"'],
    [other({}, reflector('B', HERE)), `${HERE} is already the source address`],
    [other({ 'peer-address': '192.0.2.2' }), '192.0.2.2 is an address of node "B"'],
    [other({ 'peer-address': '224.0.0.5' }), '224.0.0.5 is not a unicast address'],
    [other({ 'peer-address': '2001:db8::1' }), 'destination/peer-address: 198.51.100.4 is not IPv6'],
    [other({ prefix: ['2001:db8::/32'] }), 'source/prefix: 2001:db8::/32 is not IPv4'],
    [other({ node: 'C' }), 'source/node: the node has no as-number'],
    [other({}, reflector('A', REFLECTOR)), 'the reflector is one of the ends'],
    [other({}, { ...reflector('B', REFLECTOR), mode: 'tunnel' }), 'tunnel mode needs a direct session'],
  ])('%j', async (path, cause) => {
    const net = await withVideo({}, { topology: square({ C: { 'as-number': undefined } }), absent: 'all' });
    await expect(net.put('/native-ip/path[name=other]', path)).rejects.toThrow(cause);
  });

  test('and so is a change of the topology that breaks a path', async () => {
    const net = await withVideo({}, { absent: 'all' });
    await expect(net.remove('/topology/node[name=A]/as-number')).rejects.toThrow('the node has no as-number');
    await expect(net.merge('/topology/node[name=B]', { 'router-id': HERE })).rejects.toThrow(
      'is an address of node "B"',
    );
  });
});
