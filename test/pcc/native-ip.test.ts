import { describe, expect, it } from 'vitest';
import { D, PCInitiate, PCRpt, PST, SRP_R, SYNC, bpi, epr, inLabel, lsp, name, nativeCci, ppa, srp } from './bytes.js';
import { download, id, refusal, reportsIn, rig, via, via6 } from './rig.js';

const { nativeIp } = PST;
const PATH = 'Class A';
const [R1_A, R3_A, R6_A, R7_A] = [1, 3, 6, 7].map((n) => `198.18.0.${n}`);
const [ESTABLISHED, IN_PROGRESS, DOWN] = [1, 2, 3];

const add = (ccId, object, path = PATH, plspId = 0) =>
  PCInitiate(srp(7, nativeIp), lsp(plspId, 0, name(path)), nativeCci(ccId, path), object);
const remove = (ccId, object) =>
  PCInitiate(srp(9, nativeIp, SRP_R), lsp(1, 0, name(PATH)), nativeCci(ccId, PATH), object);
const report = (srpId, ccId, object, flags = D) =>
  PCRpt(srp(srpId, nativeIp), lsp(1, flags, name(PATH)), nativeCci(ccId, PATH), object);
const removal = (ccId, object) => PCRpt(srp(9, nativeIp, SRP_R), lsp(1, 0, name(PATH)), nativeCci(ccId, PATH), object);
const routesOf = (trace) => trace.branches.map(({ route }) => route.join('-'));

/** A session between R1 and R7 by way of R2 and R4. */
async function direct(options1, options7 = options1) {
  const { connectAll, ...rest } = rig();
  const [r1, r2, r4, r7] = await connectAll(1, 2, 4, 7);
  await r1.ask(add(1, bpi(R1_A, R7_A, options1)), add(2, epr(R7_A, via(1, 2))));
  await r7.ask(add(1, bpi(R7_A, R1_A, options7)), add(2, epr(R1_A, via(7, 4))));
  await r2.ask(add(2, epr(R7_A, via(2, 4))), add(3, epr(R1_A, via(2, 1))));
  await r4.ask(add(2, epr(R7_A, via(4, 7))), add(3, epr(R1_A, via(4, 2))));
  return { ...rest, connectAll, r1, r2, r4, r7 };
}

describe.each([
  ['IPv4', (n) => `198.18.0.${n}`, via, (n) => [`203.0.${n}.0/24`, `203.0.${n}.9`]],
  ['IPv6', (n) => `2001:db8:a::${n}`, via6, (n) => [`2001:db8:f${n}::/48`, `2001:db8:f${n}::9`]],
])('the seven routers of RFC 9757, in %s', (_, peer, nextHop, customer) => {
  it('Figures 2, 4, 6 and 8: sessions through the reflector, routes both ways and prefixes, then their removal', async () => {
    const { lab, connectAll } = rig({ reflectors: [peer(3)] });
    const pces = await connectAll(1, 2, 3, 4, 5, 6, 7);
    const pce = (n) => pces[n - 1];
    const session = (near, far, status) => bpi(peer(near), peer(far), { status });
    for (const [client, ccId] of [
      [1, 31],
      [7, 37],
    ]) {
      expect(await pce(client).ask(add(10, session(client, 3)))).toEqual([
        report(7, 10, session(client, 3, IN_PROGRESS)),
      ]);
      expect(await pce(3).ask(add(ccId, session(3, client)))).toEqual([
        report(7, ccId, session(3, client, IN_PROGRESS)),
        report(0, ccId, session(3, client, ESTABLISHED)),
      ]);
      expect(await pce(client).heard()).toEqual([report(0, 10, session(client, 3, ESTABLISHED))]);
    }
    const routes = [
      [4, 7, 7],
      [2, 4, 7],
      [1, 2, 7],
      [2, 1, 1],
      [4, 2, 1],
      [7, 4, 1],
    ];
    const steps = [
      ...routes.map(([at, next, end]) => [at, 20 + end, epr(peer(end), nextHop(at, next))]),
      ...[
        [1, 7],
        [7, 1],
      ].map(([at, far]) => [at, 40, ppa(peer(far), customer(at)[0])]),
    ];
    for (const [at, ccId, object] of steps)
      expect(await pce(at).ask(add(ccId, object))).toEqual([report(7, ccId, object)]);
    expect(lab.traceIp('R1', customer(7)[1])).toMatchObject({ outcome: 'delivered', route: ['R1', 'R2', 'R4', 'R7'] });
    expect(lab.traceIp('R7', customer(1)[1])).toMatchObject({ outcome: 'delivered', route: ['R7', 'R4', 'R2', 'R1'] });

    for (const [at, ccId, object] of steps.toReversed())
      expect(await pce(at).ask(remove(ccId, object))).toEqual([removal(ccId, object)]);
    for (const [at, ccId, far] of [
      [1, 10, 3],
      [3, 31, 1],
      [3, 37, 7],
      [7, 10, 3],
    ])
      await pce(at).ask(remove(ccId, session(at, far)));
    expect(lab.nodes.flatMap((node) => [...lab.entries(node), ...lab.router(node).instructions()])).toEqual([]);
  });
});

describe('RFC 9757 requirements of a PCC', () => {
  it('§4.1: advertises path setup type 4 and the N flag', async () => {
    const r1 = await rig().connect(1);
    expect(Buffer.from(r1.peer.received[0]).toString('hex')).toMatch(/0000000400010204.*0001000400000003/);
  });

  it.each([
    ['§4.1: path setup type 4 without the N flag gets 10/39, and the session ends', { pcecc: 1 }, '10/39'],
    [
      '§4.1: path setup type 4 without the sub-TLV gets 10/33, and the session ends',
      { types: [4], pcecc: null },
      '10/33',
    ],
  ])('%s', async (_, open, code) => {
    expect(await rig().errorsOnOpen(1, open)).toEqual([code]);
  });

  it('§4.1: an operation that was not agreed gets 19/29, and the session ends', async () => {
    const r1 = await rig().connect(1, { types: [2], pcecc: 1 });
    expect(await r1.errors(add(1, bpi(R1_A, R7_A)))).toEqual(['19/29']);
    expect(r1.peer.closed).toBe(true);
  });

  it('§4.1: instructions are not reported to a PCE without native IP', async () => {
    const { r2 } = await direct();
    expect(reportsIn(await r2.reconnect({ types: [2], pcecc: 1 }))).toMatchObject([{ lsp: { plspId: 0 } }]);
  });

  const [SRP, LSP, CCI, EPR] = [srp(7, nativeIp), lsp(0, 0, name(PATH)), nativeCci(1, PATH), epr(R7_A, via(1, 2))];
  it.each([
    ['§5.1: a missing SRP gets 6/10', [LSP, CCI, EPR], '6/10'],
    ['§5.1: a missing LSP object gets 6/8', [SRP, CCI, EPR], '6/8'],
    ['§5.1: a missing CCI gets 6/17', [SRP, LSP, EPR], '6/17'],
    ['§5.1: a CCI without a BPI, EPR or PPA gets 6/19', [SRP, LSP, CCI], '6/19'],
    ['§5.1: a CCI with two of them gets 19/22', [SRP, LSP, CCI, EPR, bpi(R1_A, R7_A)], '19/22'],
    ['§7.1: a CCI without a name gets 10/8', [SRP, LSP, nativeCci(1), EPR], '10/8'],
  ])('%s', async (_, objects, code) => {
    const { lab, connect } = rig();
    expect(await (await connect(1)).errors(PCInitiate(...objects))).toEqual([code]);
    expect(lab.entries('R1')).toEqual([]);
  });

  it('§5.1: an EPR beside a label CCI is ignored', async () => {
    const { lab, connect } = rig();
    expect(await (await connect(7)).errors(download(inLabel(3, 700_001), EPR))).toEqual([]);
    expect(lab.entries('R7')).toMatchObject([{ kind: 'label' }]);
  });

  it.each([
    ['§6.1: a local address that another BGP session uses gets 33/1', add(5, bpi(id(1), R6_A)), 33, 1],
    ['§6.1: a peer address that another BGP session uses gets 33/2', add(5, bpi(R1_A, '198.51.100.99')), 33, 2],
    ["§6.1: another path's pair of addresses gets 33/1", add(5, bpi(R1_A, R7_A), 'Class B'), 33, 1],
    ['§7.2: a peer address that is not unicast gets 31/3', add(5, bpi(R1_A, '224.0.0.5')), 31, 3],
    ['§6.2: a next hop that is not reachable gets 33/3', add(5, epr(R7_A, via(4, 7))), 33, 3],
    ["§6.2: an EPR for another peer than the BPI's gets 33/4", add(5, epr(R6_A, via(1, 2))), 33, 4],
    ["§6.3: a PPA of another family than the BPI's gets 33/5", add(5, ppa('2001:db8::7', '2001:db8:f::/48')), 33, 5],
    ["§6.3: a PPA for another peer than the BPI's gets 33/6", add(5, ppa(R6_A, '203.0.113.0/24')), 33, 6],
    ['§6.3: a PPA without a BPI gets 33/6', add(5, ppa(R7_A, '203.0.113.0/24'), 'Class B'), 33, 6],
    ["a PLSP-ID that is not the path's gets 19/3", add(5, EPR, PATH, 2), 19, 3],
    ['a CC-ID that stands for something else gets 31/3', add(1, bpi(R1_A, R7_A, { tunnel: true })), 31, 3],
  ])('%s', async (_, request, type, value) => {
    const { lab, connect } = rig();
    const r1 = await connect(1);
    await r1.ask(add(1, bpi(R1_A, R7_A)));
    expect(await r1.ask(request)).toEqual(refusal(SRP, type, value));
    expect(lab.entries('R1')).toHaveLength(1);
  });

  it('§6.1: a session is reported established, down with its cause, and established again', async () => {
    const { lab, r1 } = await direct();
    const status = (status, cause) => [report(0, 1, bpi(R1_A, R7_A, { status, cause }))];
    expect(await r1.heard()).toEqual(status(ESTABLISHED));
    lab.cutLink('R2-R4');
    expect(await r1.heard()).toEqual(status(DOWN, 2));
    lab.restoreLink('R2-R4');
    expect(await r1.heard()).toEqual(status(ESTABLISHED));
    lab.setBgpUp(R7_A, false);
    expect(await r1.heard()).toEqual(status(DOWN, 0));
    lab.setBgpUp(R7_A, true);
    expect(await r1.heard()).toEqual(status(ESTABLISHED));
  });

  it('§6.1: AS numbers that do not match are reported at both ends', async () => {
    const { lab } = await direct({ as: 65_002 }, {});
    const status = (node) => lab.router(node).instructions()[0].ccis[0].instruction;
    expect([status('R1'), status('R7')]).toMatchObject([
      { status: DOWN, errorCode: 1 },
      { status: DOWN, errorCode: 1 },
    ]);
  });

  it('§6.1: removing a BPI tears the session down, and is reported', async () => {
    const { lab, r1, r7 } = await direct();
    await r1.heard();
    await r7.heard();
    expect(await r1.ask(remove(1, bpi(R1_A, R7_A)))).toEqual([removal(1, bpi(R1_A, R7_A, { status: ESTABLISHED }))]);
    expect(lab.bgpSessions('R1')).toEqual([]);
    expect(await r7.heard()).toEqual([report(0, 1, bpi(R7_A, R1_A, { status: DOWN, cause: 2 }))]);
  });

  it.each([
    [1, 'unreachable'],
    [2, 'established'],
  ])('§7.2: an eBGP session over two hops with ETTL %i is %s', async (ettl, state) => {
    const { lab, connectAll } = rig();
    const [r1, r5, r6] = await connectAll(1, 5, 6);
    await r1.ask(add(1, bpi(R1_A, R6_A, { as: 65_006, ettl })), add(2, epr(R6_A, via(1, 5))));
    await r6.ask(add(1, bpi(R6_A, R1_A, { ettl })), add(2, epr(R1_A, via(6, 5))));
    await r5.ask(add(1, epr(R6_A, via(5, 6))), add(2, epr(R1_A, via(5, 1))));
    expect(lab.bgpSessions('R1')).toMatchObject([{ state }]);
  });

  it('§6.2: equal priorities share the load, the higher wins, and removal restores the lower', async () => {
    const { lab, connectAll, r1 } = await direct();
    const [r3] = await connectAll(3);
    await r1.ask(add(5, epr(R7_A, via(1, 3))));
    expect(lab.traceIp('R1', R7_A)).toMatchObject({ outcome: 'dropped', at: 'R3' });
    await r3.ask(add(5, epr(R7_A, via(3, 7))));
    expect(routesOf(lab.traceIp('R1', R7_A))).toEqual(['R1-R2-R4-R7', 'R1-R3-R7']);
    await r1.ask(add(6, epr(R7_A, via(1, 3), 101)));
    expect(routesOf(lab.traceIp('R1', R7_A))).toEqual(['R1-R3-R7']);
    await r1.ask(remove(6, epr(R7_A, via(1, 3), 101)), remove(5, epr(R7_A, via(1, 3))));
    expect(routesOf(lab.traceIp('R1', R7_A))).toEqual(['R1-R2-R4-R7']);
  });

  it("§6.2: the next hop may be a neighbour's peer address, as in Figure 4, but not a farther router's", async () => {
    const { lab, r2, r4 } = await direct();
    expect(await r4.errors(add(5, epr(R7_A, R7_A)))).toEqual([]);
    await r4.ask(remove(2, epr(R7_A, via(4, 7))));
    expect(lab.traceIp('R1', R7_A)).toMatchObject({ outcome: 'delivered', route: ['R1', 'R2', 'R4', 'R7'] });
    expect(await r2.errors(add(5, epr(R7_A, R7_A)))).toEqual(['33/3']);
  });

  it('§6.3: a prefix is withdrawn when the last PPA that holds it is removed', async () => {
    const { lab, r7 } = await direct();
    const learned = () => lab.learnedRoutes('R1').map(({ prefix }) => prefix);
    const [both, one] = [ppa(R1_A, '203.0.113.0/25', '203.0.113.128/25'), ppa(R1_A, '203.0.113.0/25')];
    await r7.ask(add(5, both));
    const changes = [];
    lab.observe(({ action, entry }) => changes.push(`${action} ${entry.prefix}`));
    await r7.ask(add(6, one), remove(5, both));
    expect([changes, learned()]).toEqual([['remove 203.0.113.128/25'], ['203.0.113.0/25']]);
    await r7.ask(remove(6, one));
    expect(learned()).toEqual([]);
  });

  it('§7.4: a prefix is advertised only to the peer that the PPA names', async () => {
    const { lab, connectAll, r7 } = await direct();
    const [r3] = await connectAll(3);
    await r3.ask(add(1, bpi(R3_A, R7_A), 'Class B'), add(2, epr(R7_A, via(3, 7)), 'Class B'));
    await r7.ask(
      add(5, bpi(R7_A, R3_A), 'Class B'),
      add(6, epr(R3_A, via(7, 3)), 'Class B'),
      add(7, ppa(R1_A, '203.0.113.0/24')),
    );
    expect(lab.bgpSessions('R3')).toMatchObject([{ state: 'established' }]);
    expect([lab.learnedRoutes('R1').length, lab.learnedRoutes('R3').length]).toEqual([1, 0]);
  });

  it.each([
    ['raw', false, 'R5'],
    ['tunnel', true, 'R7'],
  ])("§6.4: in %s mode, a transit router's own route for the prefix decides, or does not", async (_, tunnel, at) => {
    const { lab, connectAll, r2, r7 } = await direct({ tunnel });
    const [r5] = await connectAll(5);
    const [near, far] = ['198.18.1.2', '198.18.1.5'];
    await r7.ask(add(5, ppa(R1_A, '203.0.113.0/24')));
    await r2.ask(add(7, bpi(near, far), 'B'), add(8, epr(far, via(2, 5)), 'B'));
    await r5.ask(
      add(7, bpi(far, near), 'B'),
      add(8, epr(near, via(5, 2)), 'B'),
      add(9, ppa(near, '203.0.113.0/24'), 'B'),
    );
    expect(lab.traceIp('R1', '203.0.113.1')).toMatchObject({ outcome: 'delivered', at });
  });

  it('§6.5: cleaning up what is unknown gets 19/30 with the SRP', async () => {
    const { r2 } = await direct();
    for (const request of [remove(9, EPR), remove(2, bpi(R1_A, R7_A))]) {
      expect(await r2.ask(request)).toEqual(refusal(srp(9, nativeIp, SRP_R), 19, 30));
    }
  });

  it('§6.6, §10: instructions are synchronised, can be taken over, and otherwise time out', async () => {
    const { lab, clock, r2 } = await direct();
    const [toR7, toR1] = [epr(R7_A, via(2, 4)), epr(R1_A, via(2, 1))];
    expect((await r2.reconnect({ id: 'pce-2' })).slice(0, -1)).toEqual([
      report(0, 2, toR7, SYNC),
      report(0, 3, toR1, SYNC),
    ]);
    expect(await r2.ask(add(2, toR7, PATH, 1))).toEqual([report(7, 2, toR7)]);
    await clock.advance(3_600_000);
    expect(lab.entries('R2')).toMatchObject([{ peer: R7_A }]);
  });
});

describe('native IP in the lab', () => {
  it("lets paths share a reflector's address, and keeps their prefixes apart", async () => {
    const { lab, connectAll } = rig({ reflectors: [R3_A] });
    const [r1, r3, r7] = await connectAll(1, 3, 7);
    for (const n of [1, 2]) {
      const [path, near, far] = [`path ${n}`, `198.18.${n}.1`, `198.18.${n}.7`];
      await r1.ask(add(n, bpi(near, R3_A), path));
      await r3.ask(add(n, bpi(R3_A, near), path), add(10 + n, bpi(R3_A, far), path));
      await r7.ask(add(n, bpi(far, R3_A), path), add(10 + n, ppa(R3_A, `203.0.${n}.0/24`), path));
    }
    const learned = new Set(lab.learnedRoutes('R1').map(({ prefix, nextHop }) => `${prefix} ${nextHop}`));
    expect([...learned]).toEqual(['203.0.1.0/24 198.18.1.7', '203.0.2.0/24 198.18.2.7']);
    lab.cutLink('R1-R3');
    expect(lab.bgpSessions('R1')[0].state).toBe('established');
    lab.cutLink('R3-R7');
    expect([lab.bgpSessions('R1')[0].state, lab.learnedRoutes('R1')]).toEqual(['unreachable', []]);
  });

  it('changes the mode of a session without taking it down', async () => {
    const { lab, r1 } = await direct();
    await r1.heard();
    const reports = reportsIn(await r1.ask(add(5, bpi(R1_A, R7_A, { tunnel: true })), remove(1, bpi(R1_A, R7_A))));
    expect(reports.map(({ ccis }) => ccis[0].instruction.status)).toEqual([ESTABLISHED, ESTABLISHED]);
    expect(lab.bgpSessions('R1')).toMatchObject([{ state: 'established', tunnel: true }]);
  });

  it('finds a loop on one branch of several', async () => {
    const { lab, r4 } = await direct();
    await r4.ask(add(5, epr(R7_A, via(4, 2))));
    const trace = lab.traceIp('R1', R7_A);
    expect([trace.outcome, routesOf(trace)]).toEqual(['looped', ['R1-R2-R4-R7', 'R1-R2-R4-R2']]);
  });
});
