import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SYSTEM } from '../../src/datastore/access/principal.js';
import { patternOf } from '../../src/datastore/read/pattern.js';
import { ReportedPath } from '../../src/engine/peers/reported-lsp.js';
import { importTopology } from '../../src/files/topology/import.js';
import { pathId } from '../../src/yang/path.js';
import { schema, seededRandom, TestNetwork, topologyOf } from '../support/network.js';
import { parsePath } from '../support/parse-path.js';
import { KEEPALIVE } from '../support/scripted-peer.js';

const ROUTER = '192.0.2.1';
const PEER = `/pcep/entity/peers/peer[addr=${ROUTER}]`;
const NETWORK = '/networks/network[network-id=pcegate]';
const LSPS = '/pcep/entity/lsp-db/lsp';

const report = (lsp, lspId = 1, srp?) => {
  const identifiers = { sender: ROUTER, endpoint: '192.0.2.2', extendedTunnelId: '0.0.0.9', tunnelId: 7, lspId };
  return { kind: 'report', reports: [{ srp, lsp: { operational: 1, identifiers, ...lsp }, ero: { hops: [] } }] };
};
const END_OF_SYNC = { kind: 'report', reports: [{ lsp: { plspId: 0 }, ero: { hops: [] } }] };

async function scripted(net) {
  const router = net.wire.scriptedRouter(ROUTER);
  await router.open();
  router.send(END_OF_SYNC);
  await net.settle();
  return router;
}

const empty = () => TestNetwork.start(topologyOf(['A-B']), { absent: 'all' });

describe('ietf-pcep', () => {
  test('an LSP has an entry for each of its paths, with what the router reported', async () => {
    const net = await empty();
    const router = await scripted(net);
    router.send(report({ plspId: 5, name: 'a\0b', delegate: true, administrative: true }, 1, { id: 9 }));
    router.send(report({ plspId: 5, delegate: true, operational: 4, errorCode: 7 }, 2));
    await net.settle();
    expect(net.get(`${LSPS}[plsp-id=5][pcc-id=${ROUTER}][lsp-id=1]`)).toEqual({
      'plsp-id': 5,
      'pcc-id': ROUTER,
      'lsp-id': 1,
      source: ROUTER,
      destination: '192.0.2.2',
      'tunnel-id': 7,
      'extended-tunnel-id': '0.0.0.9',
      'admin-state': true,
      'operational-state': 'up',
      delegated: { enabled: true, peer: ROUTER, 'srp-id': 9 },
      initiation: { enabled: false },
      'symbolic-path-name': 'a\\u{0}b',
      pst: 'ietf-te-types:path-setup-rsvp',
    });
    expect(net.get(LSPS)).toMatchObject([
      { 'lsp-id': 2, 'operational-state': 'going-up', 'last-error': 'ietf-pcep:preempted-lsp-error' },
      { 'lsp-id': 1 },
    ]);
  });

  test('reading one LSP decodes that one, and a report decodes none while nobody subscribes', async () => {
    const net = await empty();
    const router = await scripted(net);
    const decodes = vi.spyOn(ReportedPath.prototype, 'report', 'get');
    onTestFinished(() => decodes.mockRestore());
    for (let plspId = 1; plspId <= 50; plspId++) router.send(report({ plspId, name: `lsp ${plspId}` }));
    await net.settle();
    expect(net.get(`${LSPS}[plsp-id=20][pcc-id=${ROUTER}][lsp-id=1]`)['symbolic-path-name']).toBe('lsp 20');
    expect(decodes).toHaveBeenCalledTimes(1);
  });

  test("a peer's counters go on across its sessions, and each session's start afresh", async () => {
    const net = await empty();
    const heard = [];
    const notifications = net.datastore.notifications(SYSTEM);
    onTestFinished(() => notifications.close());
    void (async () => {
      for await (const { node } of notifications) if (node.module.name === 'ietf-pcep') heard.push(node.name);
    })();

    const first = await scripted(net);
    first.send(KEEPALIVE, report({ plspId: 1, name: 'x' }));
    first.close();
    await net.settle();
    expect(net.get(PEER)).toMatchObject({ 'session-exists': false, description: 'A' });
    expect(net.get(PEER).sessions).toBeUndefined();
    net.wire.scriptedRouter(ROUTER).send(KEEPALIVE);
    await net.settle(10_000);
    await scripted(net);
    await net.settle(2000);

    const { sessions, 'ietf-pcep-stats:stats': stats, ...peer } = net.get(PEER);
    expect(stats).toMatchObject({
      'sess-setup-ok': 2,
      'sess-setup-fail': 1,
      'keepalive-rcvd': 4,
      'pcerr-sent': 1,
      stateful: { pcc: { 'pcrpt-rcvd': 3 } },
    });
    expect(sessions.session).toMatchObject([
      {
        'lspdb-sync': 'finished',
        'remote-id': 1,
        'ietf-pcep-stats:stats': { 'keepalive-rcvd': 1, 'pcerr-sent': 0, stateful: { pcc: { 'pcrpt-rcvd': 1 } } },
      },
    ]);
    expect(peer['session-fail-time']).toBeGreaterThan(peer['session-fail-up-time']);
    expect(peer['session-up-time'] - peer['session-fail-time']).toBeCloseTo(1000, -1);
    expect(heard).toEqual(['pcep-session-up', 'pcep-session-down', 'pcep-session-up']);
  });

  test('trigger-resync sends the PCUpd of RFC 8232 §6.2, and names a router that has no session', async () => {
    const net = await TestNetwork.start(topologyOf(['A-B']));
    net.messages.length = 0;
    await net.invoke('ietf-pcep:trigger-resync', { pcc: ROUTER });
    await net.settle();
    expect(net.messages[0]).toMatchObject({ node: 'A', message: { updates: [{ lsp: { plspId: 0, sync: true } }] } });
    await expect(net.invoke('trigger-resync', { pcc: '192.0.2.99' })).rejects.toThrow('no session with 192.0.2.99');
  });
});

describe('ietf-network', () => {
  test('a link is two, each with its own metric and what is left of its bandwidth in bytes', async () => {
    const net = await TestNetwork.start(topologyOf([['A-B/ü', { bandwidth: '8000', z: { metric: 3 } }]]));
    await net.put('/pcecc/lsp[name=x]', { name: 'x', source: 'A', destination: 'B', constraints: { bandwidth: 800 } });
    await net.settle();
    const shown = ['a-to-z', 'z-to-a'].map((way) => {
      const { source, 'ietf-te-topology:te': te } = net.get(`${NETWORK}/link[link-id=A-B%2F%C3%BC/${way}]`);
      const { 'te-default-metric': metric, 'unreserved-bandwidth': left } = te['te-link-attributes'];
      return [source['source-node'], metric, left[7]['te-bandwidth'].generic];
    });
    expect(shown).toEqual([
      ['A', 10, '900'],
      ['B', 3, '1000'],
    ]);
    for (const id of ['%', '%41', 'A/a']) expect(net.get(`${NETWORK}/node[node-id=${id}]`)).toBeUndefined();
  });

  test('pcegate import reads the view back as the same network', async () => {
    const fields = { metric: 7, delay: 250, bandwidth: '8000', 'admin-groups': 258, srlg: [4, 5], enabled: false };
    const location = { latitude: '47.6', longitude: '-122.3' };
    const topology = topologyOf([['New York-B', fields], 'New York-B/2'], { B: { location } });
    const net = await TestNetwork.start(topology, { absent: 'all' });
    const { json } = importTopology(JSON.stringify({ networks: net.get('/networks') }), 'view.json');
    expect(JSON.parse(json)['pcegate-topology:topology']).toMatchObject({
      node: [
        { name: 'B', location },
        { name: 'New York', 'router-id': ROUTER },
      ],
      link: [{ name: 'New York-B', a: { address: '10.0.1.1' }, ...fields }, { name: 'New York-B/2' }],
    });
  });
});

test.each(['/pcep', '/networks'])('whatever happens, a subscriber to %s holds what a read gives', async (root) => {
  const net = await TestNetwork.start(topologyOf([['A-B'], ['B-C', { bandwidth: '8000' }]]), { absent: ['A'] });
  const query = { pattern: patternOf(schema, parsePath(schema, root)) };
  const apply = (held, { deletes, updates }) => {
    for (const gone of deletes.map(pathId)) {
      for (const id of held.keys()) if (id === gone || id.startsWith(`${gone}\x01`)) held.delete(id);
    }
    // Counters move without an event, and gNMI samples them.
    const changes = updates.filter(({ node }) => node.type.typedef?.name !== 'counter32');
    for (const { path, value } of changes) held.set(pathId(path), value);
  };
  const told = new Map();
  const subscription = net.datastore.subscribe(SYSTEM, [query]);
  onTestFinished(() => subscription.close());
  void (async () => {
    for await (const { batch } of subscription) if (batch) apply(told, batch);
  })();

  const random = seededRandom(6);
  const upTo = (count) => 1 + Math.floor(random() * count);
  let router = await scripted(net);
  const reports = () => {
    for (let i = 0; i < 4; i++) {
      const lsp = { plspId: upTo(2), name: `n${upTo(8) >> 3}`, operational: upTo(3) - 1, remove: upTo(4) === 1 };
      router.send(report(lsp, upTo(4) - 1));
    }
  };
  const constraints = { bandwidth: 80 };
  const steps = [
    ...Array(40).fill(reports),
    () => net.put('/pcecc/lsp[name=x]', { name: 'x', source: 'B', destination: 'C', constraints }),
    () => net.invoke('trigger-resync', { pcc: '192.0.2.2' }),
    () => net.remove('/pcecc/lsp[name=x]'),
    () => net.merge('/speaker', { keepalive: 5, capabilities: { gmpls: false } }),
    () => net.merge('/topology/link[name=A-B]', { name: 'A-B', z: { node: 'C' } }),
    () => net.remove('/topology/link[name=B-C]'),
    () => net.put('/topology/node[name=D]', { name: 'D', 'router-id': '2001:db8::4' }),
    () => net.remove('/topology/node[name=B]'),
    () => router.close(),
    async () => (router = await scripted(net)),
    reports,
    () => router.close(),
    () => net.settle(601_000),
  ];
  for (const step of steps) {
    await step();
    await net.settle();
    const read = new Map();
    for await (const batch of net.datastore.readLeaves(SYSTEM, query)) apply(read, batch);
    await vi.waitFor(() => expect(told).toEqual(read), { interval: 1, timeout: 20_000 });
  }
});
