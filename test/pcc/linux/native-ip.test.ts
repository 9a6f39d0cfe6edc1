import { describe, expect, test } from 'vitest';
import { FRR, FakeRouter } from './fake-router.js';

const [LOCAL, PEER] = ['192.0.2.1', '192.0.2.4'];
const route = (n, priority = 100) => ({ kind: 'route', peer: PEER, nextHop: `10.0.${n}.2`, priority });
const line = (n) => `ip route ${PEER}/32 10.0.${n}.2 eth${n} tag 4189 10`;
const session = (more) => ({
  kind: 'bgp-peer',
  local: LOCAL,
  peer: PEER,
  peerAs: 65001,
  ebgpTtl: 0,
  tunnel: false,
  ...more,
});
const prefix = (text) => ({ kind: 'advertisement', local: LOCAL, peer: PEER, prefix: text });
const open = (entries, settings) => new FakeRouter().open({ frr: { ...FRR, ...settings } }, entries);
const instance = (router) => router.bgp.get('router bgp 65001');

describe('explicit routes', () => {
  test('the highest priority wins over the whole 16 bits, and equals share', async () => {
    const router = await open([route(1, 0), route(2, 65535), route(3, 65535), route(4, 255)]);
    expect(router.statics).toEqual([line(2), line(3)]);
    await router.remove(route(2, 65535), route(3, 65535));
    expect(router.statics).toEqual([line(4)]);
  });

  test('a reroute adds before it removes, and coming back down in priority changes nothing', async () => {
    const router = await open([route(1)]);
    await router.install(route(2, 101));
    await router.remove(route(1));
    await router.install(route(2));
    await router.remove(route(2, 101));
    expect(router.changes).toEqual([line(1), line(2), `no ${line(1)}`]);
  });

  test('a route that zebra does not install fails, and the former one stays', async () => {
    const router = await open([route(1)]);
    router.deaf.add('zebra');
    await expect(router.install(route(2, 101))).rejects.toThrow('zebra has not installed the route via 10.0.2.2');
    expect(router.statics).toContain(line(1));
    router.deaf.clear();
    await router.remove(route(2, 101));
    expect(router.statics).toEqual([line(1)]);
  });

  test('a route that zebra has lost is configured anew', async () => {
    const router = await open([route(1)]);
    router.deaf.add('zebra');
    await router.check();
    expect(router.changes).toEqual([line(1), `no ${line(1)}`, line(1)]);
  });

  test('a lower priority stands in while the link of the best is down', async () => {
    const router = await open([route(1), route(2, 101)]);
    router.downLinks.add('eth2');
    await router.check();
    expect(router.statics).toEqual([line(1)]);
    router.downLinks.clear();
    await router.check();
    expect(router.statics).toEqual([line(2)]);
  });

  test("a manual route wins and stays, and one that FRR would merge with the agent's is not touched", async () => {
    const router = await open();
    const manual = [`ip route ${PEER}/32 10.0.1.2 1`, `ip route ${PEER}/32 10.0.2.2 eth2 200`];
    router.statics = manual;
    await router.install(route(1));
    await expect(router.install(route(2))).rejects.toThrow(`FRR would merge it with "${manual[1]}"`);
    await router.remove(route(1), route(2));
    expect(router.statics).toEqual(manual);
  });

  test('a staticd that comes back empty gets its routes, but not one that was refused meanwhile', async () => {
    const router = await open([route(1)]);
    router.stopped.add('staticd');
    await expect(router.install(route(2))).rejects.toThrow("FRR's staticd");
    await expect(router.remove(route(2))).rejects.toThrow("FRR's staticd");
    router.stopped.clear();
    router.statics = [];
    await router.check();
    expect(router.statics).toEqual([line(1)]);
  });
});

describe('BGP', () => {
  test('a new neighbour is shut down until it has its filter', async () => {
    const { changes } = await open([session({ peerAs: 65002, ebgpTtl: 5 })]);
    const at = (words) => changes.indexOf(words.replace('N', `neighbor ${PEER}`));
    const order = [`ip prefix-list PCEGATE-${PEER} deny 224.0.0.0/4`, 'N remote-as 65002', 'N shutdown', 'N activate'];
    const places = [...order, 'N ebgp-multihop 5', `N prefix-list PCEGATE-${PEER} out`, 'no N shutdown'].map((words) =>
      words.startsWith('ip ') ? changes.indexOf(words) : at(words),
    );
    expect(places).not.toContain(-1);
    expect(places).toEqual(places.toSorted((a, b) => a - b));
  });

  test("a prefix is let out to its own peer only, and an operator's network statement outlasts it", async () => {
    const router = await open([session(), session({ peer: '192.0.2.5' })]);
    instance(router).push('network 203.0.113.0/24');
    await router.install(prefix('203.0.113.0/24'), prefix('203.0.114.0/24'));
    expect(router.bgp.get('').filter((each) => each.includes('permit'))).toEqual([
      `ip prefix-list PCEGATE-${PEER} permit 203.0.113.0/24`,
      `ip prefix-list PCEGATE-${PEER} permit 203.0.114.0/24`,
    ]);
    await router.remove(prefix('203.0.113.0/24'), prefix('203.0.114.0/24'), session(), session({ peer: '192.0.2.5' }));
    expect([...router.bgp.values()].flat()).toEqual(['network 203.0.113.0/24']);
  });

  test('a prefix that bgpd would not send is a failure', async () => {
    const router = await open([session()]);
    await expect(router.install(prefix('198.51.100.0/24'))).rejects.toThrow('FRR needs a route to it');
    router.sessions = { [PEER]: { bgpState: 'Established' } };
    await expect(router.install(prefix('203.0.113.0/24'))).rejects.toThrow('bgpd does not advertise it');
  });

  test("an operator's neighbour is listed, and is neither taken over nor removed", async () => {
    const router = await open();
    router.bgp.set('router bgp 65001', [`neighbor ${PEER} remote-as 65009`]);
    router.sessions = { [PEER]: { bgpState: 'Active', updateSource: LOCAL }, eth1: { bgpState: 'Idle' } };
    expect(await router.plane.otherBgpSessions()).toEqual([{ local: LOCAL, peer: PEER }]);
    await expect(router.install(session())).rejects.toThrow("is not the agent's");
    await router.remove(session());
    expect(router.changes).toEqual([]);
  });

  test.each([
    [{ local: '192.0.2.77', peer: '192.0.2.5' }, '192.0.2.77 is not an address of this router'],
    [{ local: '192.0.2.11' }, `FRR allows one session with ${PEER}, and has it from ${LOCAL}`],
    [{ peer: '192.0.2.5', peerAs: 0 }, 'AS 0 is reserved'],
    [{ peer: '192.0.2.5\nno router bgp' }, 'not a plain address'],
  ])('a session with %j is refused, and nothing changes', async (fields, words) => {
    const router = await open([session()]);
    router.changes = [];
    await expect(router.install(session(fields))).rejects.toThrow(words);
    await router.remove(session(fields));
    expect(router.changes).toEqual([]);
  });

  test('an agent whose AS is not that of bgpd does not start', async () => {
    const router = await open([session()]);
    await expect(router.open({ frr: { ...FRR, asNumber: 65002 } })).rejects.toThrow('FRR runs BGP in AS 65001');
  });

  test("a restart changes nothing, an operator's password included, and an empty bgpd gets all back", async () => {
    const entries = [session(), prefix('203.0.113.0/24')];
    const router = await open(entries);
    const configured = structuredClone(router.bgp);
    instance(router).push(`neighbor ${PEER} password example`);
    router.changes = [];
    await router.open({ frr: FRR }, entries);
    expect(router.changes).toEqual([]);
    router.bgp = new Map([['', []]]);
    await router.check();
    expect(router.bgp).toEqual(configured);
  });

  test('each change of status is told once, with its cause', async () => {
    const peer = '10.0.1.2';
    const router = await open();
    await router.install(session({ peer }));
    for (const [neighbor, step] of [
      [{ bgpState: 'Connect' }],
      [{ bgpState: 'Idle', lastErrorCodeSubcode: '0202' }],
      [{ bgpState: 'Established' }],
      [{ bgpState: 'Established' }],
      [{ bgpState: 'Active', connectionsDropped: 1, lastErrorCodeSubcode: '0400' }],
      [{ bgpState: 'Active', connectionsDropped: 1 }, () => router.downLinks.add('eth1')],
      [{}, () => router.stopped.add('bgpd')],
    ]) {
      router.sessions = { [peer]: neighbor };
      step?.();
      await router.check();
    }
    const states = router.events.map(({ state }) => state);
    expect(states).toEqual(['in-progress', 'as-mismatch', 'established', 'down', 'unreachable', 'down']);
  });
});

describe('tunnel mode', () => {
  test.each([
    [LOCAL, PEER, '203.0.113.0/24', 'type ipip mode ipip'],
    ['2001:db8::1', '2001:db8::4', '2001:db8:4::/48', 'type ip6tnl mode ip6ip6'],
  ])("routes the peer's best prefixes into a tunnel from %s to %s", async (local, peer, learned, type) => {
    const router = await open();
    const entry = session({ local, peer, tunnel: true });
    await router.install(entry);
    const [{ ifname }] = router.links;
    router.learned = { [learned]: [{ bestpath: true }], '198.51.100.0/24': [{ valid: true }] };
    await router.check();
    await router.install({ ...entry, tunnel: false });
    expect(router.changes.filter((change) => /^(link|route) /.test(change))).toEqual([
      `link add name ${ifname} ${type} local ${local} remote ${peer}`,
      `link set dev ${ifname} up`,
      `route add ${learned} dev ${ifname} proto 209 metric 11`,
      `link del dev ${ifname}`,
    ]);
  });

  test('is refused before BGP hears of it, where the kernel lacks IP-in-IP or the peer is a reflector', async () => {
    const router = await open([], { reflectors: new Set(['192.0.2.2']) });
    await expect(router.install(session({ peer: '192.0.2.2', tunnel: true }))).rejects.toThrow('route reflector');
    router.hasIpInIp = false;
    await expect(router.install(session({ tunnel: true }))).rejects.toThrow('load the module ipip, or use raw mode');
    expect(router.changes).toEqual([]);
  });
});
