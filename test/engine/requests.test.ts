import { describe, expect, test } from 'vitest';
import { message, PCNTF, PCREQ } from '../pcep/bytes.js';
import { topologyOf } from '../support/network.js';
import {
  bandwidth,
  connect,
  ero,
  float,
  hop,
  hopsOf,
  lsp,
  object,
  openWithDepth,
  report,
  start,
  threeWays,
  VIA_B,
  VIA_D,
  VIA_E,
} from './scripted-router.js';

const word = (value) => value.toString(16).padStart(8, '0');
const A_TO_C = '0412000c c0000201 c0000203';
const rp = (id, flags = 0, tlv = '') => object('0212', word(flags), word(id), tlv);
const SR_RP = rp(1, 0, '001c0004 00000001');
const request = (id, ...objects) => rp(id) + A_TO_C + objects.join('');
const pcreq = (...objects) => message(PCREQ, ...objects);
const metric = (flagsAndType, value = 0, header = '0612') => object(header, `0000${flagsAndType}`, float(value));
const svec = (flags, ...ids) => object('0b12', word(flags), ...ids.map(word));
const iro = (...hops) => object('0a12', ...hops);
const xro = (...subobjects) => object('1112', '00000000', ...subobjects);
const exrs = (subobject) => `210c0000 ${subobject}`;
const [B, D, E] = ['192.0.2.2', '192.0.2.4', '192.0.2.5'];
const node = (address, first = '01') => hop(address, first, '01');

const repliesIn = (messages) => messages.flatMap(({ replies }) => replies);
const routesIn = (messages) => repliesIn(messages).map(({ paths }) => paths && hopsOf(paths[0]));
const TOPOLOGY = threeWays({
  'A-B': { 'admin-groups': 1, srlg: [7] },
  'A-D': { srlg: [7], bandwidth: '20000000' },
  'D-C': { bandwidth: '20000000' },
});
const ask = async (objects, options) => (await start({ topology: TOPOLOGY, ...options })).a.say(pcreq(...objects));

test('a stateless router gets its path, with the cost that it asked for', async () => {
  const { a } = await start({ open: '2001000c 01100008 20000001', end: [] });
  a.send(pcreq(request(9, metric('0202'))));
  expect(await a.nextHex()).toBe(
    '20040030 0212000c 00000000 00000009 07100014 01080a00 01022000 01080a00 02022000 0610000c 00000202 41a00000'.replaceAll(
      ' ',
      '',
    ),
  );
});

test.each([
  ['bandwidth', [bandwidth(15)], VIA_D],
  ['the least delay', [metric('000c')], VIA_E],
  ['a bound on delay', [metric('010c', 150)], VIA_D],
  ['affinities', ['09120014 00000001 00000000 00000000 07070000'], VIA_D],
  ['a loose IRO', [iro(hop(E, '81'))], VIA_E],
  ['a strict IRO of interfaces', [iro(...VIA_D.map((each) => hop(each)))], VIA_D],
  ['an excluded node', [xro(node(B))], VIA_D],
  ['an excluded interface', [xro(hop('10.0.2.1'))], VIA_D],
  ['an excluded prefix', [xro('0108 0a000000 1600')], VIA_E],
  ['an excluded SRLG', [xro('22080000 00070002')], VIA_E],
  ["an interface's SRLGs", [xro(hop('10.0.1.1', '01', '02'))], VIA_E],
  ['as many desired exclusions as it can', [xro(node(B, '81'), node(E, '81'), node(D, '81'))], VIA_D],
  ['an EXRS', [iro(exrs(node(B)), hop('192.0.2.3', '81'))], VIA_D],
  ['the most residual bandwidth', ['15120008 00030000'], VIA_D],
])('a path keeps to %s', async (_, objects, route) => {
  expect(routesIn(await ask([request(1, ...objects)]))).toEqual([route]);
});

test('an EXRS holds only between the hops beside it', async () => {
  // X is the best way to B, and the only way on from it but for the dear link.
  const topology = topologyOf(['A-B', ['B-C', { metric: 100 }], ['A-X', { metric: 1 }], ['X-B', { metric: 1 }], 'X-C']);
  const route = await ask([request(1, iro(exrs(node('192.0.2.4')), hop(B, '81')))], { topology });
  expect(routesIn(route)).toEqual([['10.0.1.2', '10.0.4.1', '10.0.5.2']]);
});

test.each([
  ['bandwidth', [bandwidth(50), metric('0103', 9)], { bandwidth: { bytesPerSecond: 6_250_000 } }],
  [
    'a bound',
    [bandwidth(1), metric('0103', 1), metric('010c', 999)],
    { metrics: [{ type: 3, value: 1, bound: true, mandatory: true }] },
  ],
  ['an IRO', [iro(hop('10.9.9.9'))], { iro: expect.anything() }],
  ['an XRO', [xro(node(B), node(D), node(E))], { xro: expect.anything() }],
])('NO-PATH names %s that cannot be met', async (_, objects, attributes) => {
  const [reply] = repliesIn(await ask([request(1, ...objects)]));
  expect([reply.noPath, reply.attributes]).toEqual([{ unsatisfiedConstraints: true }, attributes]);
});

test('NO-PATH says which end is unknown', async () => {
  const replies = repliesIn(await ask([rp(1), '0412000c c0000201 0a090909', rp(2), '0412000c 0a090908 0a090909']));
  expect(replies.map(({ noPath }) => noPath.reasons)).toEqual([
    { unknownDestination: true },
    { unknownSource: true, unknownDestination: true },
  ]);
});

test.each([
  ['an unknown object', [request(1, 'fa120008 00000000')], 3, 1],
  ['an unknown metric', [request(1, metric('0063'))], 4, 4],
  ['packet loss', [request(1, metric('010e'))], 4, 5],
  ['an unknown objective', [request(1, '15120008 00630000')], 4, 4],
  ['a reoptimisation without its RRO', [rp(1, 0x8), A_TO_C, bandwidth(1)], 6, 2],
  ["more SIDs than the session's limit", [SR_RP, A_TO_C, metric('010b', 5)], 10, 9],
  ['an unknown EXRS subobject', [request(1, iro(exrs('63080000 00000000')))], 11, 99],
  ['257 exclusions', [request(1, xro(node(B).repeat(257)))], 4, 4],
  ['a disjoint association', [request(1, '28120010 00000000 00020001 c0000201')], 26, 1],
])('a request that insists on %s is refused', async (_, objects, type, value) => {
  expect(await ask(objects)).toMatchObject([{ errors: [{ codes: [{ type, value }], rps: [{ id: 1 }] }] }]);
});

test('what is optional and unknown comes back with the I flag, and the objective is named on request', async () => {
  const [reply] = repliesIn(
    await ask([rp(1, 0x80), A_TO_C, metric('0063', 0, '0610'), '15100008 00630000', 'fa100008 00000000']),
  );
  expect(reply.paths[0].attributes).toEqual({
    metrics: [{ type: 99, value: 0, ignored: true }],
    objectiveFunctions: [{ code: 1 }, { code: 99, ignored: true }],
  });
});

test("a reoptimisation does not count the LSP's own bandwidth against it", async () => {
  const { a } = await start({ reports: [report(lsp(1, 'up'), ero(VIA_B), bandwidth(8))] });
  const rro = object('0810', ...VIA_B.map((each) => hop(each)));
  const replies = await a.say(
    pcreq(
      request(1, bandwidth(9)),
      rp(2, 0x8),
      A_TO_C,
      bandwidth(9),
      rro,
      bandwidth(8, '0520'),
      request(3, lsp(1, 'up'), bandwidth(9)),
    ),
  );
  expect(routesIn(replies)).toEqual([VIA_D, VIA_B, VIA_B]);
});

test('a bidirectional path needs its bandwidth both ways', async () => {
  const { net, a } = await start();
  const back = report(
    lsp(1, 'up').replace('c0000201', 'c0000202').replace('c0000203', 'c0000201'),
    ero(['10.0.1.1']),
    bandwidth(8),
  );
  await connect(net, { node: 'B', reports: [back] });
  expect(routesIn(await a.say(pcreq(request(1, bandwidth(5)), rp(2, 0x10), A_TO_C, bandwidth(5))))).toEqual([
    VIA_B,
    VIA_D,
  ]);
});

test('an SR path fits the SID depth', async () => {
  const objects = [SR_RP, A_TO_C, xro(node(B)), metric('020b')];
  const [reply] = repliesIn(await ask(objects));
  expect([reply.rp.pathSetupType, hopsOf(reply.paths[0]), reply.paths[0].attributes.metrics[0].value]).toEqual([
    1,
    [900004, 900003],
    2,
  ]);
  expect(routesIn(await ask(objects, { open: openWithDepth(1) }))).toEqual([undefined]);
  expect(routesIn(await ask([...objects, metric('010b', 1)]))).toEqual([undefined]);
});

test('LOAD-BALANCING splits what no one route has, into no more and no smaller parts than it allows', async () => {
  const shares = async (maxLsps, least) => {
    const [{ paths }] = repliesIn(
      await ask([request(1, bandwidth(32), object('0e12', word(maxLsps), float(least * 125_000)))]),
    );
    return paths?.map(({ attributes }) => attributes.bandwidth.bytesPerSecond / 125_000);
  };
  expect([await shares(3, 5), await shares(2, 5), await shares(3, 11)]).toEqual([[20, 7, 5], undefined, undefined]);
});

describe('a synchronised set', () => {
  test.each([
    ['link', 1, [VIA_B, VIA_D]],
    ['node', 2, [VIA_B, VIA_D]],
    ['SRLG', 4, [VIA_B, VIA_E]],
    ['node and SRLG', 6, [VIA_B, VIA_E]],
  ])('is %s diverse', async (_, flags, routes) => {
    expect(routesIn(await ask([svec(flags, 1, 2), request(1), request(2)])).sort()).toEqual(routes);
  });

  test('is found where the shortest path would block its partner', async () => {
    const topology = topologyOf([['A-B', { metric: 1 }], 'B-C', 'A-D', ['D-C', { metric: 1 }], ['B-D', { metric: 1 }]]);
    expect(routesIn(await ask([svec(2, 1, 2), request(1), request(2)], { topology })).sort()).toEqual([VIA_B, VIA_D]);
  });

  test('does not give the same bandwidth twice, and gets all its paths or none', async () => {
    expect(routesIn(await ask([svec(0, 1, 2), request(1, bandwidth(6)), request(2, bandwidth(6))]))).toEqual([
      VIA_B,
      VIA_D,
    ]);
    expect(routesIn(await ask([svec(4, 1, 2, 3), request(1), request(2), request(3)]))).toEqual(
      Array(3).fill(undefined),
    );
  });

  test('may come in several messages', async () => {
    const { a } = await start();
    expect(await a.say(pcreq(svec(1, 1, 2), request(1)))).toEqual([]);
    expect(routesIn(await a.say(pcreq(request(2)))).sort()).toEqual([VIA_B, VIA_D]);
  });

  test('ends with error 7 when a request never comes, or is refused', async () => {
    const { net, a } = await start();
    await a.say(pcreq(svec(1, 1, 2), request(1)));
    await net.settle(60_000);
    expect(a.take()).toMatchObject([{ errors: [{ codes: [{ type: 7, missingRequests: [2] }], rps: [{ id: 1 }] }] }]);
    const errors = await a.say(pcreq(svec(1, 3, 4), request(3, metric('0063')), request(4)));
    expect(errors.map(({ errors: [{ codes, rps }] }) => [codes[0].type, rps[0].id])).toEqual([
      [4, 3],
      [7, 4],
    ]);
    expect(net.engine.requests.backlog).toBe(0);
  });

  test('goes on without a request that is cancelled', async () => {
    const { a } = await start();
    await a.say(pcreq(svec(1, 1, 2, 3), request(1), request(2)));
    const replies = repliesIn(
      await a.say(message(PCNTF, '0210000c 00000000 00000002', '0210000c 00000000 00000003', '0c100008 00000101')),
    );
    expect(replies.map(({ rp }) => rp.id)).toEqual([1]);
  });
});

describe('the queue', () => {
  const many = (count) => pcreq(...Array.from({ length: count }, (_, i) => request(i + 1)));

  test('sheds what is past its limit, and says when there is room again', async () => {
    const { a } = await start({ speaker: { limits: { 'path-requests-per-router': 4 } } });
    const messages = await a.say(many(6));
    expect(messages.flatMap(({ notifications = [] }) => notifications)).toMatchObject([
      { codes: [{ type: 2, value: 1 }], rps: [{ id: 5 }, { id: 6 }] },
      { codes: [{ type: 2, value: 2 }] },
    ]);
    expect(messages.filter(({ kind }) => kind === 'reply')).toHaveLength(4);
  });

  test('serves routers in turn', async () => {
    const { net, a } = await start();
    const b = await connect(net, { node: 'B' });
    a.send(many(200));
    await b.say(many(1));
    const order = net.messages.filter(({ message }) => message.kind === 'reply').map(({ node }) => node);
    expect(order).toHaveLength(201);
    expect(order.indexOf('B')).toBeLessThan(40);
  });

  test('forgets the requests of a session that ends', async () => {
    const { net, a } = await start();
    await a.say(pcreq(svec(1, 1, 2), request(1)));
    a.close();
    await net.settle();
    expect(net.engine.requests.backlog).toBe(0);
  });
});
