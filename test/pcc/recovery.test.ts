import { describe, expect, it } from 'vitest';
import { A, D, PCErr, PCInitiate, PCRpt, PCUpd, PST, R, SRP_C, SRP_R, STATEFUL, SYNC } from './bytes.js';
import { binding, dbVersion, ero, error, inLabel, lsp, outLabel, srp } from './bytes.js';
import { cleanUp, createGold, download, id, raiseGold, reportsIn, rig, update, via } from './rig.js';

const { pcecc, rsvp } = PST;
const { U, I, S, T, F } = STATEFUL;
const policy = { redelegationTimeout: 30_000, stateTimeout: 90_000 };
const INGRESS = outLabel(1, 200_001, via(1, 2));
const delegations = (messages) => reportsIn(messages).flatMap(({ lsp }) => (lsp.plspId ? (lsp.delegate ?? false) : []));
const hopsOf = (...addresses) => addresses.map((address) => ({ kind: 'address', address }));

async function goldIsUp(open, changes) {
  const { connect, ...rest } = rig({ policy: { ...policy, ...changes } });
  const r1 = await connect(1, open);
  await raiseGold(r1);
  return { ...rest, r1 };
}

describe('losing the PCE', () => {
  it('RFC 8231 §5.7.2.2: a PCE that is back within the redelegation time-out keeps control for good', async () => {
    const { lab, clock, r1 } = await goldIsUp();
    expect(delegations(await r1.reconnect())).toEqual([true, true]);
    await clock.advance(200_000);
    expect(await r1.heard()).toEqual([]);
    expect(lab.entries('R1')).toHaveLength(1);
  });

  it.each([
    ['a new PCE', { id: 'pce-2' }, 0],
    ['the same PCE, late,', {}, 31_000],
  ])(
    'RFC 9050 §5.5.5: %s takes control of an LSP and its instructions, which stops the state time-out',
    async (_, open, wait) => {
      const { lab, clock, r1 } = await goldIsUp();
      const changes = [];
      lab.observe((change) => changes.push(change));
      expect(delegations(await r1.reconnect(open, wait))).toEqual([false, false]);
      expect(await r1.errors(update(pcecc, D | A))).toEqual(['19/1']);
      expect(await r1.errors(PCInitiate(srp(2, pcecc, SRP_R), lsp(1, D)))).toEqual(['19/1']);
      const reports = await r1.ask(PCInitiate(srp(3, pcecc), lsp(1, 0)), download(INGRESS));
      expect(delegations(reports)).toEqual([true, true]);
      expect(reportsIn(reports)[0].lsp).toMatchObject({ speakerEntityId: 'pce-1', operational: 1, create: true });
      await clock.advance(200_000);
      expect(changes).toEqual([]);
    },
  );

  it('RFC 9050 §5.5.5: instructions and LSPs stay until the state time-out, and are then removed', async () => {
    const { lab, clock } = await goldIsUp();
    lab.stop('R1');
    await clock.advance(89_999);
    expect(lab.entries('R1')).toHaveLength(1);
    await clock.advance(1);
    expect([lab.entries('R1'), lab.router('R1').lsps(), lab.router('R1').instructions()]).toEqual([[], [], []]);
  });

  it('RFC 9050 §5.5.5: an instruction that nobody reclaims times out, and the PCE is told', async () => {
    const { clock, r1 } = await goldIsUp();
    await r1.reconnect({}, 31_000);
    await r1.ask(PCInitiate(srp(3, pcecc), lsp(1, 0)));
    await clock.advance(60_000);
    expect(await r1.reports()).toMatchObject([
      { lsp: { name: 'gold', operational: 0 } },
      { srp: { id: 0, remove: true }, ccis: [{ id: 1 }] },
    ]);
  });

  it('keeps everything when the state time-out is infinite', async () => {
    const { lab, clock } = await goldIsUp({}, { stateTimeout: Infinity });
    lab.stop();
    await clock.advance(2 ** 40);
    expect(lab.entries('R1')).toHaveLength(1);
  });

  it('cleans up an orphan instruction on request', async () => {
    const { lab, r1 } = await goldIsUp();
    await r1.reconnect({}, 31_000);
    expect(await r1.errors(cleanUp(INGRESS))).toEqual([]);
    expect(lab.router('R1').instructions()).toEqual([]);
  });

  it("RFC 8281 §5.3: an orphan's name may be used again, and its traffic goes on", async () => {
    const { lab, r1 } = await goldIsUp();
    expect(await r1.errors(createGold)).toEqual(['23/1']);
    await r1.reconnect({}, 31_000);
    expect(await r1.reports(createGold)).toMatchObject([{ lsp: { plspId: 1, delegate: true, operational: 1 } }]);
    expect(lab.entries('R1')).toHaveLength(1);
  });

  it('RFC 8231 §5.7.3: a returned delegation is confirmed, and starts the state time-out', async () => {
    const { clock, r1 } = await goldIsUp();
    expect(delegations(await r1.ask(update(pcecc, A)))).toEqual([false]);
    await clock.advance(90_000);
    expect(await r1.reports()).toMatchObject([{ lsp: { plspId: 1, remove: true } }]);
  });

  it('RFC 8231 §5.7.4: a configured LSP goes to another PCE only after the redelegation time-out', async () => {
    const { lab, clock, connect } = rig({ policy });
    const r1 = await connect(1);
    await lab.router('R1').configureLsp({ name: 'own', destination: id(7), setupType: 'pcecc' });
    expect(delegations(await r1.reconnect({ id: 'pce-2' }))).toEqual([false]);
    await clock.advance(21_000);
    expect(delegations(await r1.heard())).toEqual([true]);
  });
});

describe('an LSP that is configured with a route', () => {
  const OWN = { name: 'own', destination: id(7), setupType: 'rsvp-te', route: hopsOf(via(1, 3), via(3, 7)) };
  const DETOUR = ero(via(1, 2), via(2, 4), via(4, 7));
  const requestControl = (plspId, flags = 0) => PCUpd(srp(4, rsvp, SRP_C), lsp(plspId, flags), ero());

  async function configured(changes, extra) {
    const { connect, ...rest } = rig({ policy: { ...policy, ...changes } });
    await rest.lab.router('R1').configureLsp({ ...OWN, ...extra });
    return { ...rest, r1: await connect(1) };
  }

  it('RFC 8231 §5.7.2.2: goes back to that route at the state time-out', async () => {
    const { lab, clock, r1 } = await configured({}, { delegate: true });
    await r1.ask(update(rsvp, D | A, DETOUR));
    lab.stop();
    await clock.advance(89_000);
    expect(lab.trace('R1', 'own').route).toEqual(['R1', 'R2', 'R4', 'R7']);
    await clock.advance(1000);
    expect(lab.trace('R1', 'own').route).toEqual(['R1', 'R3', 'R7']);
  });

  it("stays on the PCE's route when the operator changes its bandwidth", async () => {
    const { lab, r1 } = await configured({}, { delegate: true });
    await r1.ask(update(rsvp, D | A, DETOUR));
    await lab.router('R1').configureLsp({ ...OWN, delegate: true, bandwidth: 8e6 });
    expect(await r1.reports()).toMatchObject([{ attributes: { bandwidth: { bytesPerSecond: 1e6 } } }]);
    expect(lab.trace('R1', 'own').route).toEqual(['R1', 'R2', 'R4', 'R7']);
  });

  it('RFC 8231 §5.7.2.1: reports a revoked delegation, and refuses later updates', async () => {
    const { lab, r1 } = await configured({}, { delegate: true });
    await lab.router('R1').configureLsp(OWN);
    expect(delegations(await r1.heard())).not.toContain(true);
    expect(await r1.errors(update(rsvp, D | A, DETOUR))).toEqual(['19/1']);
  });

  it.each([1, 0])('RFC 8741 §4: is delegated on a control request for PLSP-ID %i', async (plspId) => {
    const { r1 } = await configured();
    expect(await r1.reports(requestControl(plspId))).toMatchObject([
      { srp: { id: 4 }, lsp: { plspId: 1, delegate: true } },
    ]);
    expect(await r1.errors(update(rsvp, D | A, DETOUR))).toEqual([]);
  });

  it('RFC 8741 §4: a denied request gets D clear and no error, and C is ignored beside D', async () => {
    const { r1 } = await configured({ grantsControl: false });
    expect(delegations(await r1.ask(requestControl(1)))).toEqual([false]);
    expect(await r1.errors(requestControl(1, D))).toEqual(['19/1']);
  });
});

describe('synchronisation (RFC 8232)', () => {
  const VERSIONED = U | I | S | T;
  const INCREMENTAL = VERSIONED | STATEFUL.D;
  const trigger = (plspId) => PCUpd(srp(5), lsp(plspId, SYNC), ero());
  /** The LSP's name or the CC-ID, or `end`, of each report. */
  const summary = (messages) =>
    reportsIn(messages).map(
      ({ srp, lsp, ccis }) => `${ccis?.[0].id ?? lsp.name ?? 'end'}${lsp.remove || srp?.remove ? ' removed' : ''}`,
    );

  it('§3.2: the version starts at 1, counts LSPs and instructions, and is not in the first Open', async () => {
    const r1 = await rig().connect(1, { stateful: VERSIONED });
    expect(r1.routerOpen.dbVersion).toBeUndefined();
    const versions = reportsIn([...r1.synchronization, ...(await raiseGold(r1))]).map(({ lsp }) => lsp.dbVersion);
    expect(versions).toEqual([1n, 2n, 3n, 4n]);
  });

  it('§3.2: is skipped when the versions match, and full when they differ', async () => {
    const { r1 } = await goldIsUp({ stateful: VERSIONED });
    expect(await r1.reconnect({ stateful: VERSIONED, version: 4 })).toEqual([]);
    expect(r1.routerOpen.dbVersion).toBe(4n);
    expect(summary(await r1.reconnect({ stateful: VERSIONED, version: 3 }))).toEqual(['gold', '1', 'end']);
  });

  it('§3.2: the redelegation time-out changes the version', async () => {
    const { r1 } = await goldIsUp({ stateful: VERSIONED });
    expect(delegations(await r1.reconnect({ stateful: VERSIONED, version: 4 }, 31_000))).toEqual([false, false]);
  });

  it('§3.2: a router that has rebooted offers no version, and synchronises in full', async () => {
    const { lab, r1 } = await goldIsUp({ stateful: INCREMENTAL });
    await lab.reboot('R1');
    expect(summary(await r1.accept({ stateful: INCREMENTAL, version: 1 }))).toEqual(['end']);
    expect([r1.routerOpen.dbVersion, lab.entries('R1')]).toEqual([undefined, []]);
  });

  it('§4.2: an incremental one sends what changed, removals too, in order', async () => {
    const { r1 } = await goldIsUp({ stateful: INCREMENTAL });
    await r1.ask(
      download(outLabel(2, 200_002, via(1, 2))),
      PCInitiate(srp(2, pcecc, SRP_R), lsp(1, D)),
      cleanUp(INGRESS),
    );
    const messages = await r1.reconnect({ stateful: INCREMENTAL, version: 4 });
    expect(summary(messages)).toEqual(['2', 'gold removed', '1 removed', 'end']);
    expect(reportsIn(messages).map(({ lsp }) => [lsp.sync, lsp.dbVersion])).toEqual([
      [true, 7n],
      [true, 7n],
      [true, 7n],
      [undefined, 7n],
    ]);
  });

  it.each([
    ['forgotten', 2],
    ['from the future', 99],
  ])('§4.2: a version that is %s gets 20/5, and the next Open has D clear', async (_, version) => {
    const r7 = await rig({ policy: { maxRemembered: 0 } }).connect(7, { stateful: INCREMENTAL });
    await r7.ask(download(inLabel(3, 700_001)), cleanUp(inLabel(3, 700_001)), download(inLabel(4, 700_002)));
    const open = { stateful: INCREMENTAL, version };
    expect(await r7.reconnect(open)).toContain(PCErr(error(20, 5)));
    expect(r7.peer.closed).toBe(true);
    expect(summary(await r7.reconnect(open))).toEqual(['4', 'end']);
  });

  it('§4.2: an incremental one withdraws the binding labels that went while the session was down', async () => {
    const { lab, connect } = rig();
    const bind = (label) =>
      lab.router('R1').configureLsp({ name: 'own', destination: id(7), setupType: 'pcecc', binding: label });
    const r1 = await connect(1, { stateful: INCREMENTAL });
    await bind(5000);
    await r1.heard();
    lab.stop('R1');
    for (const label of [5001, 5000, 5002]) await bind(label);
    await lab.start('R1');
    const [report] = await r1.accept({ stateful: INCREMENTAL, version: 2 });
    expect(report).toContain(binding(5000, { remove: true }) + binding(5001, { remove: true }) + binding(5002));
  });

  it('§5.2: with F, nothing is reported before the trigger', async () => {
    const { lab, connect } = rig({ policy: { capabilities: { triggeredInitialSync: true } } });
    const r1 = await connect(1, { stateful: U | I | F });
    await lab.router('R1').configureLsp({ name: 'own', destination: id(7), setupType: 'pcecc' });
    expect([...r1.synchronization, ...(await r1.heard())]).toEqual([]);
    expect(summary(await r1.ask(trigger(0)))).toEqual(['own', 'end']);
  });

  it('§6.2: a resynchronisation of all, of one LSP or of an unknown one echoes the SRP-ID', async () => {
    const { r1 } = await goldIsUp({ stateful: VERSIONED });
    const all = await r1.ask(trigger(0));
    expect(summary(all)).toEqual(['gold', '1', 'end']);
    expect(reportsIn(all).map(({ srp }) => srp.id)).toEqual([5, 5, 5]);
    const [one] = await r1.reports(trigger(1));
    expect([one.srp.id, one.lsp.name, one.lsp.sync]).toEqual([5, 'gold', undefined]);
    expect(await r1.ask(trigger(9))).toEqual([PCRpt(srp(5), lsp(9, R, dbVersion(4)), ero())]);
  });

  it('§6.2: a trigger that was not agreed gets 20/4', async () => {
    const { r1 } = await goldIsUp();
    expect(await r1.errors(trigger(0))).toEqual(['20/4']);
  });

  it('RFC 9050 §5.4: PCECC LSPs and instructions are not reported to a PCE without PCECC', async () => {
    const { r1 } = await goldIsUp();
    expect(summary(await r1.reconnect({ id: 'pce-2', types: [0], pcecc: null }))).toEqual(['end']);
  });
});
