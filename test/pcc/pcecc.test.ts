import { describe, expect, it } from 'vitest';
import {
  GOLD,
  rig,
  cleanUp,
  createGold,
  download,
  id,
  raiseGold,
  refusal,
  reportsIn,
  update,
  via,
  via6,
} from './rig.js';
import { A, BANDWIDTH, C, D, GOING_UP, PCInitiate, PCRpt, PCUpd, PST, R, SRP_R, STATEFUL, SYNC, UP } from './bytes.js';
import {
  allocated,
  endpoints,
  ero,
  identifiers,
  inLabel,
  lsp,
  lspError,
  name,
  outLabel,
  speaker,
  squeeze,
  srp,
} from './bytes.js';

const { pcecc } = PST;
const acknowledgement = (...ccis) => [PCRpt(srp(7, pcecc), lsp(1, D, GOLD), ...ccis)];
const cleanedUp = (...ccis) => [PCRpt(srp(9, pcecc, SRP_R), lsp(1, 0, GOLD), ...ccis)];
const gold = (flags, ...tlvs) => lsp(1, C | D | flags, GOLD, name('gold'), ...tlvs, speaker('pce-1'));
const labelsOf = (trace) => trace.hops.map(({ labels }) => labels[0]);

/** R1-R3-R7, egress first. */
const FIRST = [
  [inLabel(3, 700_001)],
  [inLabel(21, 300_001), outLabel(22, 700_001, via(3, 7))],
  [outLabel(1, 300_001, via(1, 3))],
];
const ROUTE = ero(via(1, 3), via(3, 7));

async function downloadAll(pces, instructions) {
  for (const [i, pce] of pces.entries()) {
    expect(await pce.ask(download(...instructions[i]))).toEqual(acknowledgement(...instructions[i]));
  }
}

async function goldIsUp() {
  const { lab, connectAll } = rig();
  const [r7, r3, r1] = await connectAll(7, 3, 1);
  await r1.ask(createGold);
  await downloadAll([r7, r3, r1], FIRST);
  await r1.ask(update(pcecc, D | A, ROUTE));
  return { lab, r1, r3, r7 };
}

describe('RFC 9050 figures, at the PCC', () => {
  it('Figure 1: a PCE-initiated LSP is GOING-UP with C, D and LSP-IDENTIFIERS, and carries traffic after the PCUpd', async () => {
    const { lab, connectAll } = rig();
    const [r7, r3, r1] = await connectAll(7, 3, 1);
    expect(await r1.ask(createGold)).toEqual([PCRpt(srp(1, pcecc), gold(A | GOING_UP), ero())]);
    await downloadAll([r7, r3, r1], FIRST);
    expect(lab.trace('R1', 'gold')).toMatchObject({ outcome: 'dropped', at: 'R1' });
    expect(await r1.ask(PCUpd(srp(8, pcecc), lsp(1, D | A), ROUTE, BANDWIDTH))).toEqual([
      PCRpt(srp(8, pcecc), gold(A | UP), ROUTE, BANDWIDTH),
    ]);
    expect(lab.trace('R1', 'gold')).toMatchObject({ outcome: 'delivered', route: ['R1', 'R3', 'R7'] });
    expect(labelsOf(lab.trace('R1', 'gold'))).toEqual([300_001, 700_001]);
  });

  const allocateAll = async ([r7, r3, r1]) => {
    expect(await r7.ask(download(allocated(3)))).toEqual(acknowledgement(allocated(3, 24_000)));
    const out = outLabel(22, 24_000, via(3, 7));
    expect(await r3.ask(download(allocated(21), out))).toEqual(acknowledgement(allocated(21, 24_000), out));
    await downloadAll([r1], [[outLabel(1, 24_000, via(1, 3))]]);
  };

  it('Figure 2: each router allocates its own in-label and reports it', async () => {
    const { lab, connectAll } = rig();
    const pces = await connectAll(7, 3, 1);
    await pces[2].ask(createGold);
    await allocateAll(pces);
    await pces[2].ask(update(pcecc, D | A, ROUTE));
    expect(lab.trace('R1', 'gold')).toMatchObject({ outcome: 'delivered', at: 'R7' });
  });

  it.each([
    ['Figure 3: a PCC-initiated LSP is delegated with path setup type 2', (pces) => downloadAll(pces, FIRST)],
    ['Figure 4: a PCC-initiated LSP comes up on labels that the routers allocate', allocateAll],
  ])('%s', async (_, install) => {
    const { lab, connectAll } = rig();
    const [r7, r3, r1] = await connectAll(7, 3, 1);
    const reported = (srpId, flags, route) => [
      PCRpt(srp(srpId, pcecc), lsp(1, flags, GOLD, name('own')), route, BANDWIDTH),
    ];
    await lab.router('R1').configureLsp({ name: 'own', destination: id(7), setupType: 'pcecc', bandwidth: 8e6 });
    expect(await r1.heard()).toEqual(reported(0, D | A, ero()));
    await install([r7, r3, r1]);
    expect(await r1.ask(update(pcecc, D | A, ROUTE))).toEqual(reported(8, D | A | UP, ROUTE));
    expect(lab.trace('R1', 'own').outcome).toBe('delivered');
    await lab.router('R1').removeLsp('own');
    expect(await r1.heard()).toEqual(reported(0, D | A | R, ROUTE));
    expect(lab.router('R1').instructions()).toHaveLength(1);
  });

  it('Figure 5: each clean-up is confirmed with its SRP-ID and R, and leaves the routers empty', async () => {
    const { lab, r1, r3, r7 } = await goldIsUp();
    expect(await r1.ask(update(pcecc, D, ROUTE))).toEqual([PCRpt(srp(8, pcecc), gold(0, lspError(6)), ROUTE)]);
    expect(lab.trace('R1', 'gold').outcome).toBe('dropped');
    for (const [i, pce] of [r7, r3, r1].entries()) {
      expect(await pce.ask(cleanUp(...FIRST[i]))).toEqual(cleanedUp(...FIRST[i]));
    }
    expect(await r1.ask(PCInitiate(srp(10, pcecc, SRP_R), lsp(1, D)))).toEqual([
      PCRpt(srp(10, pcecc, SRP_R), gold(R, lspError(6)), ROUTE),
    ]);
    const held = (node) => [...lab.entries(node), ...lab.router(node).lsps(), ...lab.router(node).instructions()];
    expect(lab.nodes.flatMap(held)).toEqual([]);
  });

  it('Figure 6: traffic moves to the new labels at the PCUpd, and no packet is lost at any step', async () => {
    const { lab, r1, r3, r7 } = await goldIsUp();
    const outcomes = new Set();
    lab.observe(() => outcomes.add(lab.trace('R1', 'gold').outcome));
    const second = [
      [inLabel(103, 700_002)],
      [inLabel(121, 300_002), outLabel(122, 700_002, via(3, 7))],
      [outLabel(101, 300_002, via(1, 3))],
    ];
    await downloadAll([r7, r3, r1], second);
    expect(labelsOf(lab.trace('R1', 'gold'))).toEqual([300_001, 700_001]);
    expect(await r1.ask(update(pcecc, D | A, ROUTE))).toEqual([PCRpt(srp(8, pcecc), gold(A | UP), ROUTE)]);
    for (const [i, pce] of [r7, r3, r1].entries()) {
      expect(await pce.ask(cleanUp(...FIRST[i]))).toEqual(cleanedUp(...FIRST[i]));
    }
    expect(labelsOf(lab.trace('R1', 'gold'))).toEqual([300_002, 700_002]);
    expect([...outcomes]).toEqual(['delivered']);
  });
});

describe('RFC 9050 requirements of a PCC', () => {
  it('§5.4: advertises path setup type 2, the L flag and the I flag', async () => {
    const r1 = await rig().connect(1);
    const open = Buffer.from(r1.peer.received[0]).toString('hex');
    expect(open).toContain('001000040000001f');
    expect(open).toMatch(/0022....0000000400010204.*0001000400000003/);
  });

  it.each([
    ['§5.4: PCECC without the I flag gets 19/17, and the session ends', { stateful: STATEFUL.U }, 19, 17],
    ['§5.4: PCECC without the stateful capability gets 19/17, and the session ends', { stateful: null }, 19, 17],
    [
      '§5.4: path setup type 2 without the sub-TLV gets 10/33, and the session ends',
      { types: [2], pcecc: null },
      10,
      33,
    ],
  ])('%s', async (_, open, type, value) => {
    expect(await rig().errorsOnOpen(1, open)).toEqual([`${type}/${value}`]);
  });

  it.each([
    ['§5.4: a PCECC operation that was not agreed gets 19/16, and the session ends', { types: [0], pcecc: null }],
    ['§5.4: the sub-TLV is ignored without path setup type 2', { types: [0], pcecc: 1 }],
    ['§7.1.1: labels are refused unless both sides set L', { pcecc: 2 }],
  ])('%s', async (_, open) => {
    const r7 = await rig().connect(7, open);
    expect(await r7.errors(download(inLabel(3, 700_001)))).toEqual(['19/16']);
    expect(r7.peer.closed).toBe(true);
  });

  const out = outLabel(22, 700_001, via(3, 7));
  it.each([
    ['§5.5.3.1: an in-label below the range gets 31/1 with the SRP', 7, [inLabel(3, 699_999)], 31, 1],
    ['§5.5.3.1: an in-label above the range gets 31/1 with the SRP', 3, [inLabel(3, 400_000), out], 31, 1],
    ['§5.5.3.1: a reserved out-label gets 31/1', 1, [outLabel(1, 5, via(1, 3))], 31, 1],
    ['§5.5.8: an invalid label to allocate gets 31/3', 7, [allocated(3, 15)], 31, 3],
    ["§5.5.8: a label to allocate from the controller's range gets 31/4", 7, [allocated(3, 700_001)], 31, 4],
    ['§5.5.8: a label to allocate that is a SID gets 31/4', 7, [allocated(3, 16_002)], 31, 4],
    ['§6.1: an ingress without an out-label gets 31/3', 1, [inLabel(1, 100_001)], 31, 3],
    ['§6.1: an egress without an in-label gets 31/3', 7, [outLabel(3, 300_001, via(7, 3))], 31, 3],
    ['§6.1: a transit router with one CCI gets 31/3', 3, [out], 31, 3],
    ['§6.1: a transit router with two in-labels gets 31/3', 3, [inLabel(1, 300_001), inLabel(2, 300_002)], 31, 3],
    ['§7.3: CC-ID 0 gets 31/3', 7, [inLabel(0, 700_001)], 31, 3],
    ['§7.3: CC-ID 0xFFFFFFFF gets 31/3', 7, [inLabel(0xffffffff, 700_001)], 31, 3],
    ['§7.3: one CC-ID for both labels gets 31/3', 3, [inLabel(22, 300_001), out], 31, 3],
    ['§7.3.1: an out-label without a next hop gets 31/5', 1, [outLabel(1, 300_001)], 31, 5],
    ['§7.3.1: a next hop that is not directly connected gets 31/5', 1, [outLabel(1, 300_001, via(3, 7))], 31, 5],
    ['§7.3.1: an unknown unnumbered interface gets 31/5', 1, [outLabel(1, 300_001, id(3), 37)], 31, 5],
  ])('%s', async (_, router, ccis, type, value) => {
    const { lab, logs, connect } = rig();
    const pce = await connect(router);
    expect(await pce.ask(download(...ccis))).toEqual(refusal(srp(7, pcecc), type, value));
    expect([lab.entries(`R${router}`), lab.router(`R${router}`).instructions()]).toEqual([[], []]);
    expect(logs.filter(({ msg }) => msg === 'request refused')).toMatchObject([
      { node: `R${router}`, error: expect.stringContaining(`${type}/${value}`), reason: expect.any(String) },
    ]);
  });

  it.each([
    ['§6.1: a missing SRP gets 6/10', [lsp(1, 0, GOLD), inLabel(3, 700_001)], '6/10'],
    ['§6.1: a missing LSP object gets 6/8', [srp(7, pcecc), inLabel(3, 700_001)], '6/8'],
    ['§6.1: a missing CCI gets 6/17', [srp(7, pcecc), lsp(0, 0, GOLD)], '6/17'],
    ['§5.5.3.1: missing LSP-IDENTIFIERS get 6/11', [srp(7, pcecc), lsp(1, 0), inLabel(3, 700_001)], '6/11'],
    ['§7.2: a label without path setup type 2 gets 31/3', [srp(7), lsp(1, 0, GOLD), inLabel(3, 700_001)], '31/3'],
    [
      '§5.5.3.2: cleaning up an unknown label gets 19/18',
      [srp(9, pcecc, SRP_R), lsp(1, 0, GOLD), inLabel(3, 700_001)],
      '19/18',
    ],
  ])('%s', async (_, objects, code) => {
    const r7 = await rig().connect(7);
    expect(await r7.errors(PCInitiate(...objects))).toEqual([code]);
    expect(r7.peer.closed).toBe(false);
  });

  it('§5.5.3.1: a label that is in use gets 31/2 with the SRP, and stays as it was', async () => {
    const { lab, r3 } = await goldIsUp();
    expect(await r3.ask(download(inLabel(31, 300_001), outLabel(32, 100_001, via(3, 1))))).toEqual(
      refusal(srp(7, pcecc), 31, 2),
    );
    expect(lab.trace('R1', 'gold').outcome).toBe('delivered');
  });

  it('§5.5.3.2: a clean-up with one unknown CC-ID gets 19/18 with the SRP, and removes nothing', async () => {
    const { lab, r3 } = await goldIsUp();
    expect(await r3.ask(cleanUp(FIRST[1][0], outLabel(99, 700_001, via(3, 7))))).toEqual(
      refusal(srp(9, pcecc, SRP_R), 19, 18),
    );
    expect(lab.trace('R1', 'gold').outcome).toBe('delivered');
  });

  it("§6.1: a clean-up without a CCI gets 6/17, and spares the router's own LSP of that PLSP-ID", async () => {
    const { lab, r1 } = await goldIsUp();
    const request = PCInitiate(srp(9, pcecc, SRP_R), lsp(1, 0, identifiers(id(2), id(7))));
    expect(await r1.ask(request)).toEqual(refusal(srp(9, pcecc, SRP_R), 6, 17));
    expect(lab.trace('R1', 'gold').outcome).toBe('delivered');
  });

  it('§7.1.1: unassigned flags of the sub-TLV are ignored', async () => {
    const r7 = await rig().connect(7, { pcecc: 0xffffffff });
    expect(await r7.ask(download(...FIRST[0]))).toEqual(acknowledgement(...FIRST[0]));
  });

  it('§6.1: further CCIs are ignored at the ingress, a transit router and the egress', async () => {
    const pces = await rig().connectAll(7, 3, 1);
    const extras = [inLabel(98, 5), outLabel(99, 5)];
    for (const [i, pce] of pces.entries()) {
      expect(await pce.ask(download(...FIRST[i], ...extras))).toEqual(acknowledgement(...FIRST[i]));
      expect(await pce.ask(cleanUp(...FIRST[i], ...extras))).toEqual(cleanedUp(...FIRST[i]));
    }
  });

  it('§7.3: unassigned flags and reserved bits are ignored, and sent as zero', async () => {
    const r7 = await rig().connect(7);
    const noisy = squeeze('2c100010 00000003 fffffffc aae61fff');
    expect(await r7.ask(download(noisy))).toEqual(acknowledgement(inLabel(3, 700_001)));
  });

  it.each([
    ['an IPv4 address', [via(1, 3)]],
    ['an IPv6 address', [via6(1, 3)]],
    ["the neighbour's unnumbered interface", [id(3), 31]],
    ['its own unnumbered interface', [id(1), 13]],
  ])('§7.3.1: the next hop may be %s', async (_, nextHop) => {
    const { lab, r1 } = await goldIsUp();
    await downloadAll([r1], [[outLabel(2, 300_001, ...nextHop)]]);
    await r1.ask(update(pcecc, D | A), cleanUp(...FIRST[2]));
    expect(lab.trace('R1', 'gold')).toMatchObject({ outcome: 'delivered', route: ['R1', 'R3', 'R7'] });
  });

  it('§5.5.1: instructions of two ingresses may share a PLSP-ID, and echo their SPEAKER-ENTITY-ID with C', async () => {
    const { lab, r7 } = await goldIsUp();
    const other = (flags) => lsp(1, flags, identifiers(id(2), id(7)), speaker('pce-2'));
    expect(await r7.ask(PCInitiate(srp(7, pcecc), other(0), inLabel(4, 700_002)))).toEqual([
      PCRpt(srp(7, pcecc), other(C | D), inLabel(4, 700_002)),
    ]);
    expect(lab.entries('R7')).toHaveLength(2);
  });

  it('§5.5.6: instructions are reported in the synchronisation', async () => {
    const { r3 } = await goldIsUp();
    const [report, marker] = await r3.reconnect();
    expect(report).toBe(PCRpt(srp(0, pcecc), lsp(1, D | SYNC, GOLD), ...FIRST[1]));
    expect(marker).toBe(PCRpt(lsp(0, 0, identifiers('0.0.0.0', '0.0.0.0', 0, 0)), ero()));
  });

  it('§5.5.7: the ingress reports what its data plane finds', async () => {
    const { lab, r1 } = await goldIsUp();
    lab.setLspUp('R1', 'gold', false);
    expect(await r1.heard()).toEqual([PCRpt(srp(0, pcecc), gold(A, lspError(1)), ROUTE)]);
    lab.setLspUp('R1', 'gold', true);
    expect(await r1.heard()).toEqual([PCRpt(srp(0, pcecc), gold(A | UP), ROUTE)]);
  });

  it('§5.5.8: a specific label is allocated once, and then gets 31/4', async () => {
    const r7 = await rig().connect(7);
    expect(await r7.ask(download(allocated(3, 24_000)))).toEqual(acknowledgement(allocated(3, 24_000)));
    expect(await r7.errors(download(allocated(4, 24_000)))).toEqual(['31/4']);
    expect(await r7.ask(download(allocated(4)))).toEqual(acknowledgement(allocated(4, 24_001)));
  });

  it("§5.5.8: a router allocates around the controller's range, and gets 31/4 when nothing is left", async () => {
    const r7 = await rig({ policy: { localLabels: { min: 699_999, max: 800_000 } } }).connect(7);
    expect(await r7.ask(download(allocated(3)))).toEqual(acknowledgement(allocated(3, 699_999)));
    expect(await r7.ask(download(allocated(4)))).toEqual(acknowledgement(allocated(4, 800_000)));
    expect(await r7.errors(download(allocated(5)))).toEqual(['31/4']);
  });

  it('§5.5.8: a changed label is reported with its new value, and both forward until the clean-up', async () => {
    const { lab, connect } = rig();
    const r7 = await connect(7);
    await r7.ask(download(allocated(3)));
    await lab.router('R7').changeLabel(3, 30_000);
    expect(await r7.heard()).toEqual([PCRpt(srp(0, pcecc), lsp(1, D, GOLD), allocated(3, 30_000))]);
    expect(lab.entries('R7').map(({ inLabel }) => inLabel)).toEqual([24_000, 30_000]);
    expect(await r7.ask(cleanUp(allocated(3, 24_000)))).toEqual(cleanedUp(allocated(3, 30_000)));
    expect(lab.entries('R7')).toEqual([]);
  });

  it('§5.5.8: a withdrawn label is reported without a value', async () => {
    const { lab, connect } = rig();
    const r7 = await connect(7);
    await r7.ask(download(allocated(3)), download(inLabel(4, 700_001)));
    await lab.router('R7').withdrawLabel(3);
    expect(await r7.heard()).toEqual([PCRpt(srp(0, pcecc), lsp(1, D, GOLD), allocated(3, 0))]);
    expect(lab.traceLabels('R7', [24_000]).outcome).toBe('dropped');
    await expect(lab.router('R7').withdrawLabel(4)).rejects.toThrow(
      'CC-ID 4 is not a label that this router allocated',
    );
  });

  it('§8.1: instructions past the limit get 19/6', async () => {
    const r7 = await rig({ policy: { maxInstructions: 1 } }).connect(7);
    expect(await r7.errors(download(inLabel(3, 700_001)))).toEqual([]);
    expect(await r7.errors(download(inLabel(4, 700_002)))).toEqual(['19/6']);
    await r7.ask(cleanUp(inLabel(3, 700_001)));
    expect(await r7.errors(download(inLabel(4, 700_002)))).toEqual([]);
  });
});

describe('the ingress of a PCECC LSP', () => {
  it('answers a PCUpd with DOWN and a cause while it has no instruction', async () => {
    const r1 = await rig().connect(1);
    await r1.ask(createGold);
    expect(await r1.ask(update(pcecc, D | A, ROUTE))).toEqual([PCRpt(srp(8, pcecc), gold(A, lspError(4)), ROUTE)]);
  });

  it('reports the LSP down when the instruction in use is removed', async () => {
    const { lab, r1 } = await goldIsUp();
    expect(await r1.ask(cleanUp(...FIRST[2]))).toEqual([
      PCRpt(srp(0, pcecc), gold(A, lspError(1)), ROUTE),
      ...cleanedUp(...FIRST[2]),
    ]);
    expect(lab.entries('R1')).toEqual([]);
  });

  it('does not count a repeated instruction as the most recent', async () => {
    const { lab, r1 } = await goldIsUp();
    await r1.ask(download(outLabel(2, 200_002, via(1, 2))), download(...FIRST[2]), update(pcecc, D | A));
    expect(lab.trace('R1', 'gold')).toMatchObject({
      outcome: 'dropped',
      at: 'R2',
      reason: 'no entry for label 200002',
    });
  });

  it('does not give a new LSP the instructions of one that was removed', async () => {
    const r1 = await rig().connect(1);
    await raiseGold(r1);
    await r1.ask(PCInitiate(srp(10, pcecc, SRP_R), lsp(1, D)));
    const again = PCInitiate(srp(11, pcecc), lsp(0, A, name('gold')), endpoints(id(1), id(7)), ero());
    expect(reportsIn(await r1.ask(again))).toMatchObject([{ lsp: { plspId: 2 } }]);
  });

  it('pushes nothing for implicit null', async () => {
    const { lab, r3 } = await goldIsUp();
    await r3.ask(cleanUp(...FIRST[1]), download(inLabel(21, 300_001), outLabel(22, 3, via(3, 7))));
    expect(lab.trace('R1', 'gold')).toMatchObject({
      outcome: 'delivered',
      hops: [{ labels: [300_001] }, { labels: [] }],
    });
  });
});

describe('a repeated CC-ID', () => {
  it('changes nothing if the content is the same, and answers the allocated label', async () => {
    const { lab, connect } = rig();
    const r7 = await connect(7);
    for (const label of [0, 0, 24_000]) {
      expect(await r7.ask(download(allocated(3, label)))).toEqual(acknowledgement(allocated(3, 24_000)));
    }
    expect(lab.entries('R7')).toHaveLength(1);
  });

  it.each([
    ['in-label', [inLabel(21, 300_002), FIRST[1][1]]],
    ['next hop', [FIRST[1][0], outLabel(22, 700_001, via(3, 1))]],
    ['partner', [inLabel(23, 300_002), FIRST[1][1]]],
  ])('is refused with another %s', async (_, ccis) => {
    const { r3 } = await goldIsUp();
    expect(await r3.errors(download(...ccis))).toEqual(['31/3']);
  });
});
