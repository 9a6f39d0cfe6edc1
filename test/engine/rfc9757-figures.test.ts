import { describe, expect, test } from 'vitest';
import { bpi, epr, lsp, name, nativeCci, PCInitiate, PCRpt, ppa, PST, speaker, srp, SRP_R } from '../pcc/bytes.js';
import { topologyOf } from '../support/network.js';
import { expectSilence, receive, scriptedNetwork } from './scripted.js';

const PATH = '/native-ip/path[name=Class A]';
const [ESTABLISHED, IN_PROGRESS, DOWN] = [1, 2, 3];
const LINKS = ['R1-R2', 'R2-R4', 'R4-R7', 'R1-R3', 'R3-R7', 'R1-R5', 'R5-R6', 'R6-R7'];

describe.each([
  ['IPv4', (n) => `198.51.100.${n}`, (n) => `203.0.${n}.0/24`],
  ['IPv6', (n) => `2001:db8::${n}`, (n) => `2001:db8:${n}00::/48`],
])('the seven routers of RFC 9757 in %s', (_, address, prefix) => {
  const [R1_A, R2_A, R3_A, R4_A, R7_A] = [1, 2, 3, 4, 7].map(address);

  /** As in the figures, each router has one address, which is also the next hop toward it. */
  async function example() {
    const bare = { address: undefined, 'ipv6-address': undefined };
    const nodes = [1, 2, 3, 4, 5, 6, 7].map((n) => [`R${n}`, { 'router-id': address(n), 'as-number': 65001 }]);
    const topology = topologyOf(
      LINKS.map((link) => [link, { a: bare, z: bare }]),
      Object.fromEntries(nodes),
    );
    const { net, routers, entityId } = await scriptedNetwork(topology);
    const plspIds = {};

    /** One stage: each router gets its message, nobody gets more until all have answered, and then all answer. */
    async function stage(messages, flags = 0) {
      const received = [];
      for (const [node, object] of messages) {
        const subject = lsp(plspIds[node] ?? 0, 0, name('Class A'), speaker(entityId));
        const expected = (id, cc) =>
          PCInitiate(srp(id, PST.nativeIp, flags), subject, nativeCci(cc, 'Class A'), object);
        received.push(await receive(routers[node], expected));
      }
      await expectSilence(net, routers);
      messages.forEach(([node, object, answer = object], i) => tell(node, ...received[i], answer, flags));
      return received.map(([, ccId]) => ccId);
    }

    function tell(node, srpId, ccId, object, flags) {
      plspIds[node] = Number(node[1]) + 40;
      routers[node].send(
        PCRpt(
          srp(srpId, PST.nativeIp, flags),
          lsp(plspIds[node], 0, name('Class A')),
          nativeCci(ccId, 'Class A'),
          object,
        ),
      );
    }

    await net.put(PATH, {
      source: { node: 'R1', 'peer-address': R1_A, prefix: [prefix(1)] },
      destination: { node: 'R7', 'peer-address': R7_A, prefix: [prefix(7)] },
      'route-reflector': { node: 'R3', 'peer-address': R3_A },
      constraints: { via: ['R2'] },
    });
    return { net, routers, stage, tell };
  }

  const SESSIONS = [
    ['R1', R1_A, R3_A],
    ['R3', R3_A, R1_A],
    ['R3', R3_A, R7_A],
    ['R7', R7_A, R3_A],
  ];
  /** Figure 4 beside figure 6: the two directions do not wait for each other. */
  const ROUTES = [
    [
      ['R4', epr(R7_A, R7_A)],
      ['R2', epr(R1_A, R1_A)],
    ],
    [
      ['R2', epr(R7_A, R4_A)],
      ['R4', epr(R1_A, R2_A)],
    ],
    [
      ['R1', epr(R7_A, R2_A)],
      ['R7', epr(R1_A, R4_A)],
    ],
  ];
  const PREFIXES = [
    ['R1', ppa(R3_A, prefix(1))],
    ['R7', ppa(R3_A, prefix(7))],
  ];

  test('figures 2, 4, 6 and 8: sessions, routes in reverse path order, prefixes; and the clean-up in path order', async () => {
    const { net, routers, stage, tell } = await example();
    const sessionIds = await stage(
      SESSIONS.map(([node, local, peer]) => [node, bpi(local, peer), bpi(local, peer, { status: IN_PROGRESS })]),
    );
    for (const routes of ROUTES) await stage(routes);
    await stage(PREFIXES);

    const report = async (i, status, cause) => {
      const [node, local, peer] = SESSIONS[i];
      tell(node, 0, sessionIds[i], bpi(local, peer, { status, cause }));
      await expectSilence(net, routers);
      return net.get(PATH).state;
    };
    for (const i of [0, 1, 2]) expect((await report(i, ESTABLISHED)).status).toBe('pending');
    expect(await report(3, ESTABLISHED)).toMatchObject({ status: 'up', route: ['R1', 'R2', 'R4', 'R7'] });
    const down = await report(0, DOWN, 1);
    expect(down).toMatchObject({
      status: 'down',
      reason: `R1 reports its BGP session with ${R3_A} down: ASes do not match`,
    });
    expect(down['bgp-session'][0]).toMatchObject({ status: 'down', 'error-code': 'as-mismatch' });
    expect((await report(0, ESTABLISHED)).status).toBe('up');

    await net.remove(PATH);
    await stage(PREFIXES, SRP_R);
    for (const routes of ROUTES.toReversed()) await stage(routes, SRP_R);
    expect(
      await stage(
        SESSIONS.map(([node, local, peer]) => [node, bpi(local, peer)]),
        SRP_R,
      ),
    ).toEqual(sessionIds);
    await expectSilence(net, routers);
    expect(net.get('/native-ip/teardown')).toEqual([]);
  });
});
