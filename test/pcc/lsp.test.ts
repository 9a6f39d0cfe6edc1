import { describe, expect, it } from 'vitest';
import { A, BANDWIDTH, C, D, P, PCInitiate, PCRep, PCRpt, PCUpd, PST, R, SRP_R, STATEFUL, UP } from './bytes.js';
import { binding, endpoints, ero, identifiers, lsp, name, object, rp, rro, segments, speaker, srp } from './bytes.js';
import { GOLD, create, createGold, decoded, id, raiseGold, refusal, rig, update, via } from './rig.js';

const { rsvp, sr, pcecc } = PST;
const SHORT = [via(1, 3), via(3, 7)];
const LONG = [via(1, 2), via(2, 4), via(4, 7)];
const hopsOf = (addresses) => addresses.map((address) => ({ kind: 'address', address }));
const OWN = { name: 'own', destination: id(7), setupType: 'rsvp-te', route: hopsOf(SHORT) };
const ENDS = endpoints(id(1), id(7));

async function headEnd(options, open) {
  const { connect, ...rest } = rig(options);
  return { ...rest, r1: await connect(1, open) };
}

describe('PCE-initiated LSPs (RFC 8281)', () => {
  it.each([
    ['§5.3: a non-zero PLSP-ID gets 19/8', [srp(1), lsp(5, A, name('x')), ENDS, ero(...SHORT)], '19/8'],
    ['§5.3: a missing ERO gets 6/9', [srp(1), lsp(0, A, name('x')), ENDS], '6/9'],
    ['§5.3: a missing name gets 10/8', [srp(1), lsp(0, A), ENDS, ero(...SHORT)], '10/8'],
    ['§5.3: a name in use gets 23/1', [srp(1), lsp(0, A, name('own')), ENDS, ero(...SHORT)], '23/1'],
    ["§5.3: another router's source gets 24/1", [srp(1), lsp(0, A, name('x')), endpoints(id(2), id(7)), ero()], '24/1'],
    ['§5.3: no destination gets 24/1', [srp(1), lsp(0, A, name('x')), ero()], '24/1'],
    ['§5.3: an ERO of the wrong kind gets 24/1', [srp(1, sr), lsp(0, A, name('x')), ENDS, ero(...SHORT)], '24/1'],
    ['§5.3: a signalling failure gets 24/3', [srp(1), lsp(0, A, name('x')), ENDS, ero(via(3, 7))], '24/3'],
    ['§5.4: removing an unknown LSP gets 19/3', [srp(1, rsvp, SRP_R), lsp(9, D)], '19/3'],
    ['§5.4: removing an LSP that is not delegated gets 19/1', [srp(1, rsvp, SRP_R), lsp(1, D)], '19/1'],
    ['§5.4: removing a configured LSP gets 19/9', [srp(1, rsvp, SRP_R), lsp(2, D)], '19/9'],
    ['§6: reclaiming an unknown LSP gets 19/3', [srp(1), lsp(9, 0)], '19/3'],
    ['§6: reclaiming a configured LSP gets 19/9', [srp(1), lsp(1, 0)], '19/9'],
  ])('%s', async (_, objects, code) => {
    const { lab, r1 } = await headEnd();
    await lab.router('R1').configureLsp(OWN);
    await lab.router('R1').configureLsp({ ...OWN, name: 'delegated', delegate: true });
    expect(await r1.errors(PCInitiate(...objects))).toEqual([code]);
    expect(lab.entries('R1').map((entry) => entry.name)).toEqual(['own', 'delegated']);
  });

  it('§5.3: an LSP past the limit gets 19/6', async () => {
    const { r1 } = await headEnd({ policy: { maxLsps: 0 } });
    expect(await r1.ask(createGold)).toEqual(refusal(srp(1, pcecc), 19, 6));
  });

  it('§5.3: the router chooses an unspecified source', async () => {
    const { r1 } = await headEnd();
    const request = PCInitiate(srp(1), lsp(0, A, name('x')), endpoints('0.0.0.0', id(7)), ero(...SHORT));
    expect(await r1.reports(request)).toMatchObject([{ lsp: { identifiers: { sender: id(1) } } }]);
  });

  it('§5.4: PLSP-ID 0 removes every LSP that the PCE created, and no other', async () => {
    const { lab, r1 } = await headEnd();
    await r1.ask(createGold, PCInitiate(srp(2), lsp(0, A, name('x')), ENDS, ero(...SHORT)));
    await lab.router('R1').configureLsp({ ...OWN, delegate: true });
    await r1.heard();
    const removed = (name) => ({ srp: { id: 3, remove: true }, lsp: { name, remove: true } });
    expect(await r1.reports(PCInitiate(srp(3, rsvp, SRP_R), lsp(0, D)))).toMatchObject([removed('gold'), removed('x')]);
    expect(lab.router('R1').lsps()).toMatchObject([{ lsp: { name: 'own' } }]);
  });
});

describe('updates (RFC 8231)', () => {
  it.each([
    ['§5.8.3: an unknown PLSP-ID gets 19/3', [srp(8), lsp(9, D | A), ero()], '19/3'],
    ['§5.7.2: an LSP that is not delegated gets 19/1', [srp(8), lsp(1, D | A), ero()], '19/1'],
    ['§6.2: a missing SRP gets 6/10', [lsp(1, D | A), ero()], '6/10'],
    ['§6.2: a missing LSP object gets 6/8', [srp(8), ero()], '6/8'],
    ['§6.2: a missing ERO gets 6/9', [srp(8), lsp(1, D | A)], '6/9'],
  ])('%s', async (_, objects, code) => {
    const { lab, r1 } = await headEnd();
    await lab.router('R1').configureLsp(OWN);
    expect(await r1.errors(PCUpd(...objects))).toEqual([code]);
  });

  it('§5.4: an update without the stateful capability gets 19/2', async () => {
    const { r1 } = await headEnd({}, { stateful: null, types: [0], pcecc: null });
    expect(r1.synchronization).toEqual([]);
    expect(await r1.errors(update(rsvp, D | A))).toEqual(['19/2']);
  });

  it('§5.4: nothing is delegated to a PCE without the U flag', async () => {
    const { lab, r1 } = await headEnd({}, { stateful: STATEFUL.I });
    await lab.router('R1').configureLsp({ ...OWN, delegate: true });
    expect((await r1.reports())[0].lsp.delegate).toBeUndefined();
    expect(await r1.errors(update(rsvp, D | A))).toEqual(['19/1']);
  });

  it('§6.2: make-before-break reports the new path, then removes the old under its LSP ID and SRP-ID 0', async () => {
    const { lab, r1 } = await headEnd();
    const gold = (lspId, flags) =>
      lsp(1, C | D | A | flags, identifiers(id(1), id(7), 1, lspId), name('gold'), speaker('pce-1'));
    expect(await r1.ask(create(rsvp, ero(...SHORT)))).toEqual([
      PCRpt(srp(1, rsvp), gold(1, UP), ero(...SHORT), rro(...SHORT)),
    ]);
    expect(await r1.ask(update(rsvp, D | A, ero(...LONG)))).toEqual([
      PCRpt(srp(8, rsvp), gold(2, UP), ero(...LONG), rro(...LONG)),
      PCRpt(srp(0, rsvp), gold(1, R), ero(...SHORT), rro(...SHORT)),
    ]);
    expect(lab.trace('R1', 'gold')).toMatchObject({ outcome: 'delivered', route: ['R1', 'R2', 'R4', 'R7'] });
  });

  it.each([
    ['§7.3.3: a path that cannot be signalled', ero(via(2, 4)), 8],
    ['§5.8.3: an unacceptable path', segments(16_007), 4],
    ['§6.2: an empty ERO', ero(), undefined],
  ])('%s leaves the old path up, and the report says why', async (_, route, errorCode) => {
    const { lab, r1 } = await headEnd();
    await r1.ask(create(rsvp, ero(...SHORT)));
    const reports = await r1.reports(update(rsvp, D | A, route));
    expect(reports).toMatchObject([{ srp: { id: 8 }, lsp: { operational: 1 }, ero: { hops: hopsOf(SHORT) } }]);
    expect(reports[0].lsp.errorCode).toBe(errorCode);
    expect(lab.trace('R1', 'gold').route).toEqual(['R1', 'R3', 'R7']);
  });

  it('RFC 9753 §3.1: the P flag of an unknown object is ignored, since the R flag was not offered', async () => {
    const { lab, r1 } = await headEnd();
    await r1.ask(create(rsvp, ero(...SHORT)));
    expect(await r1.errors(PCUpd(srp(8), lsp(1, D | A), ero(...LONG), 'c8120008 00000000'))).toEqual([]);
    expect(lab.trace('R1', 'gold').route).toEqual(['R1', 'R2', 'R4', 'R7']);
  });

  it("refuses another path setup type than the LSP's", async () => {
    const { r1 } = await headEnd();
    await r1.ask(createGold);
    expect(await r1.errors(update(sr, D | A, segments(16_007)))).toEqual(['21/2']);
  });

  it('reports an RSVP-TE LSP down while a link of it is cut', async () => {
    const { lab, r1 } = await headEnd();
    await r1.ask(create(rsvp, ero(...SHORT)));
    lab.cutLink('R3-R7');
    expect(await r1.reports()).toMatchObject([{ lsp: { operational: 0, errorCode: 8 } }]);
    const again = await r1.reports(update(rsvp, D | A, ero(...SHORT)));
    expect(again).toMatchObject([{ srp: { id: 8 }, lsp: { operational: 0, errorCode: 8 } }]);
    lab.restoreLink('R3-R7');
    expect(await r1.reports()).toMatchObject([{ lsp: { operational: 1 } }]);
  });
});

describe('SR-MPLS LSPs (RFC 8664)', () => {
  it('follow adjacency SIDs, and node SIDs along every shortest path', async () => {
    const { lab, r1 } = await headEnd();
    await r1.ask(create(sr, segments(15_015, 16_004, 16_007)));
    expect(lab.trace('R1', 'gold')).toMatchObject({ outcome: 'delivered', route: ['R1', 'R5', 'R2', 'R4', 'R7'] });
    await r1.ask(update(sr, D | A, segments(16_002, 16_006, 16_003, 16_007)));
    lab.cutLink('R1-R3');
    expect(lab.trace('R1', 'gold').route).toEqual(['R1', 'R2', 'R5', 'R6', 'R7', 'R3', 'R7']);
    lab.restoreLink('R1-R3');
    lab.cutLink('R3-R7');
    expect(lab.traceLabels('R1', [16_007]).branches.map(({ route }) => route.join())).toEqual([
      'R1,R2,R4,R7',
      'R1,R5,R6,R7',
    ]);
  });

  it.each([
    ['more SIDs than the MSD get 10/3', segments(16_002, 16_004, 16_007), '10/3'],
    ['implicit null gets 10/2', segments(3), '10/2'],
    ['a SID index gets 10/16', object(7, 1, '24080008 00000007'), '10/16'],
    ['an NAI type without an NAI gets 10/11', object(7, 1, '24081009 03e84000'), '10/11'],
    ['an NAI without a SID gets 4/4', object(7, 1, '24081004 c0000207'), '4/4'],
  ])('§5.2: %s, and the LSP is not updated', async (_, route, code) => {
    const { lab, r1 } = await headEnd({ policy: { capabilities: { maxSidDepth: 2 } } });
    await r1.ask(create(sr, segments(16_007)));
    expect(await r1.errors(update(sr, D | A, route))).toEqual([code]);
    expect(lab.entries('R1')).toMatchObject([{ path: { labels: [16_007] } }]);
  });
});

describe('an LSP that is configured without a route (RFC 8231 §5.8.1)', () => {
  async function requested() {
    const { lab, connect } = rig();
    await lab.router('R1').configureLsp({ ...OWN, route: undefined, delegate: true, bandwidth: 8e6 });
    return { lab, r1: await connect(1) };
  }

  it('asks for a path after the synchronisation, and is delegated once it has one', async () => {
    const { lab, r1 } = await requested();
    const [report, , request] = decoded(r1.synchronization);
    expect(report.reports[0].lsp.delegate).toBeUndefined();
    expect(request.requests).toMatchObject([{ rp: { id: 1 }, endpoints: { source: id(1), destination: id(7) } }]);
    expect(r1.synchronization[2]).toContain(BANDWIDTH);
    const [up] = await r1.ask(PCRep(rp(1, rsvp), ero(...LONG)));
    expect(up).toBe(PCRpt(srp(0, rsvp), lsp(1, D | A | UP, GOLD, name('own')), ero(...LONG), rro(...LONG), BANDWIDTH));
    expect(lab.trace('R1', 'own').route).toEqual(['R1', 'R2', 'R4', 'R7']);
  });

  it('is reported down after NO-PATH, and can still be brought up by an update', async () => {
    const { lab, r1 } = await requested();
    expect(await r1.reports(PCRep(rp(1, rsvp), object(3, 1, '00000000')))).toMatchObject([
      { lsp: { operational: 0, delegate: true } },
    ]);
    await r1.ask(update(rsvp, D | A, ero(...SHORT)));
    expect(lab.trace('R1', 'own').outcome).toBe('delivered');
  });

  it('RFC 5440 §7.14: asks again, once, when the PCE that dropped its request is no longer overloaded', async () => {
    const { r1 } = await requested();
    const relieved = '2005000c 0c100008 00000202';
    expect(await r1.ask(relieved, '20050018 0210000c 00000000 00000001 0c100008 00000201')).toEqual([]);
    expect(decoded(await r1.ask(relieved, relieved))).toMatchObject([{ requests: [{ rp: { id: 2 } }] }]);
  });

  it('RFC 5440 §7.4: a reply whose RP lacks the P flag gets 10/1, and its path is used', async () => {
    const { lab, r1 } = await requested();
    expect(await r1.errors(PCRep('0210000c 00000000 00000001', ero(...SHORT)))).toEqual(['10/1']);
    expect(lab.trace('R1', 'own').outcome).toBe('delivered');
  });

  it('RFC 9604 §5: ends the session as malformed on a reply with a binding label', async () => {
    const { r1 } = await requested();
    const answer = decoded(await r1.ask(PCRep(rp(1, rsvp), lsp(1, 0, binding(5000)), ero(...SHORT))));
    expect(answer).toMatchObject([{ kind: 'close', close: { reason: 3 } }]);
  });

  it('refuses a reply to no request, and ends the session on one of another path setup type', async () => {
    const { r1 } = await requested();
    expect(await r1.errors(PCRep(rp(2, rsvp), ero(...SHORT)))).toEqual(['8/0']);
    expect(await r1.errors(PCRep(rp(1, sr), segments(16_007)))).toEqual(['21/2']);
    expect(r1.peer.closed).toBe(true);
  });
});

describe('binding labels (RFC 9604)', () => {
  const bindingsIn = async (r1, message) => (await r1.reports(message)).map(({ lsp }) => lsp.bindings);
  const change = (flags, ...tlvs) => update(sr, D | A | flags, segments(16_007), ...tlvs);

  it.each([
    ['§5: the router allocates any', 0, undefined, 24_000],
    ['§5: the router allocates the one asked for', 0, 5000, 5000],
    ['§8: the PCE allocates one from its range', P, 100_009, 100_009],
  ])('%s, and it leads into the LSP', async (_, flags, wanted, label) => {
    const { lab, r1 } = await headEnd();
    await r1.ask(create(sr, segments(16_007)));
    const gold = lsp(1, C | D | A | UP | flags, GOLD, name('gold'), speaker('pce-1'), binding(label));
    for (let repeat = 0; repeat < 2; repeat++) {
      expect(await r1.ask(change(flags, binding(wanted)))).toEqual([PCRpt(srp(8, sr), gold, segments(16_007))]);
    }
    expect(lab.traceLabels('R1', [label])).toMatchObject({ outcome: 'delivered', at: 'R7' });
    await r1.ask(PCInitiate(srp(9, sr, SRP_R), lsp(1, D)));
    expect(lab.entries('R1')).toEqual([]);
  });

  it('§5: a change names the former label with R, once', async () => {
    const { lab, r1 } = await headEnd();
    await r1.ask(create(sr, segments(16_007), binding(5000)));
    expect(await bindingsIn(r1, change(0, binding(5000, { remove: true }), binding(5001)))).toEqual([
      [
        { type: 0, label: 5000, remove: true },
        { type: 0, label: 5001 },
      ],
    ]);
    expect(await bindingsIn(r1, change(0))).toEqual([[{ type: 0, label: 5001 }]]);
    expect(lab.traceLabels('R1', [5000]).outcome).toBe('dropped');
  });

  it.each([
    ['§5: a reserved label gets 32/1', 0, [binding(7)], '32/1'],
    ["§8: a label outside the PCE's range gets 32/1", P, [binding(5001)], '32/1'],
    ['§5: a label in use gets 32/2', 0, [binding(5001), binding(16_003)], '32/2'],
    ["§5: a label of the PCE's range without P gets 32/2", 0, [binding(100_001)], '32/2'],
    ['§5: any SRv6 SID gets 32/3', 0, [binding(undefined, { type: 2 })], '32/3'],
    ['§5: removing a label that is not bound gets 32/4', 0, [binding(5001, { remove: true })], '32/4'],
    ['§5: removing no label gets 32/4', 0, [binding(undefined, { remove: true })], '32/4'],
    ['§5: one label in two types gets 32/5', 0, [binding(5001), binding(5001, { type: 1 })], '32/5'],
  ])('%s, and nothing changes', async (_, flags, tlvs, code) => {
    const { lab, r1 } = await headEnd();
    await r1.ask(create(sr, segments(16_003, 16_007), binding(5000)));
    const before = lab.entries('R1');
    expect(await r1.errors(change(flags, ...tlvs))).toEqual([code]);
    expect(lab.entries('R1')).toEqual(before);
  });

  it('§8: the router asks the PCE for a label with P, D and an empty TLV', async () => {
    const { lab, r1 } = await headEnd();
    await lab.router('R1').configureLsp({ name: 'own', destination: id(7), setupType: 'pcecc', binding: 'pce' });
    expect(await r1.heard()).toEqual([PCRpt(srp(0, pcecc), lsp(1, P | D | A, GOLD, name('own'), binding()), ero())]);
    expect(await bindingsIn(r1, update(pcecc, P | D | A, ero(), binding(100_009)))).toEqual([
      [{ type: 0, label: 100_009 }],
    ]);
  });

  it('§5: the router withdraws its own label with R', async () => {
    const { lab, r1 } = await headEnd();
    const own = { name: 'own', destination: id(7), setupType: 'pcecc' };
    await lab.router('R1').configureLsp({ ...own, binding: 'any' });
    await lab.router('R1').configureLsp(own);
    expect(await bindingsIn(r1)).toEqual([[{ type: 0, label: 24_000 }], [{ type: 0, label: 24_000, remove: true }]]);
  });

  it('keeps the label, but drops its packets, while the LSP is down', async () => {
    const { lab, r1 } = await headEnd();
    await raiseGold(r1);
    await r1.ask(update(pcecc, D, ero(), binding(5000)));
    expect(lab.traceLabels('R1', [5000])).toMatchObject({
      outcome: 'dropped',
      reason: 'no LSP "gold" carries traffic',
    });
  });
});
