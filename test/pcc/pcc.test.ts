import { describe, expect, it } from 'vitest';
import { Fabric } from '../../src/pcc/lab/fabric.js';
import { Pcc } from '../../src/pcc/pcc.js';
import { DEFAULT_POLICY } from '../../src/pcc/settings.js';
import { MemoryNetwork } from '../support/memory-network.js';
import { VirtualClock } from '../support/virtual-clock.js';
import {
  A,
  D,
  PCInitiate,
  PST,
  STATEFUL,
  allocated,
  bpi,
  identifiers,
  inLabel,
  lsp,
  name,
  nativeCci,
  object,
  outLabel,
  srp,
} from './bytes.js';
import {
  Pce,
  SEVEN_ROUTERS,
  cleanUp,
  create,
  createGold,
  download,
  id,
  raiseGold,
  recordingLog,
  reportsIn,
  update,
  via,
} from './rig.js';

const { pcecc, nativeIp } = PST;
const VERSIONED = { stateful: STATEFUL.U | STATEFUL.I | STATEFUL.S };
/** Makes R1 the egress of an LSP from R7. */
const egress = (cci, srpId = 7) => PCInitiate(srp(srpId, pcecc), lsp(1, 0, identifiers(id(7), id(1))), cci);

/** R1 on its own, with a data plane and a store that a test can slow down or break. */
function machine(policy) {
  const clock = new VirtualClock();
  const network = new MemoryNetwork(clock);
  const fabric = new Fabric(SEVEN_ROUTERS, new Set());
  const saved = new Map();
  const store = {
    load: async () => saved,
    save: async (changes) =>
      changes.forEach((value, key) => (value === undefined ? saved.delete(key) : saved.set(key, value))),
  };
  const working = fabric.dataPlane('R1');
  const dataPlane = { ...working };
  const pce = new Pce(clock, network.scriptedController());
  const { log, logs } = recordingLog();
  const settings = { ...DEFAULT_POLICY, ...SEVEN_ROUTERS.nodes[0], ...policy };
  const client = network.client(id(1));
  async function boot(open) {
    const pcc = new Pcc({ settings, client, dataPlane, clock, log, store });
    await pcc.start();
    pce.synchronization = await pce.accept(open);
    return pcc;
  }
  const entries = () => fabric.tables('R1').all();
  const slowDown = () =>
    (dataPlane.install = (added) =>
      new Promise((resolve) => clock.after(100, resolve)).then(() => working.install(added)));
  return { clock, client, pce, boot, dataPlane, working, store, saved, logs, entries, slowDown };
}

const broken = () => Promise.reject(new Error('out of order'));

describe('a data plane that fails', () => {
  it('RFC 9050 §5.5.3.1: a label that cannot be downloaded gets 31/2, and what was done of it is undone', async () => {
    const { pce, boot, dataPlane, working, entries, logs } = machine();
    const pcc = await boot();
    dataPlane.install = (added) => (working.install(added), broken());
    expect(await pce.errors(egress(inLabel(1, 100_001)))).toEqual(['31/2']);
    expect([entries(), pcc.instructions()]).toEqual([[], []]);
    expect(logs.at(-1)).toMatchObject({ msg: 'request refused', reason: 'out of order' });
    dataPlane.install = working.install;
    expect(await pce.errors(egress(inLabel(1, 100_001)))).toEqual([]);
  });

  it('keeps an instruction that it cannot remove', async () => {
    const { pce, boot, dataPlane } = machine();
    const pcc = await boot();
    await pce.ask(egress(inLabel(5, 100_001)));
    dataPlane.remove = broken;
    expect(await pce.errors(cleanUp(inLabel(5, 100_001)))).toEqual(['31/2']);
    expect(pcc.instructions()).toHaveLength(1);
  });

  it('tries again to remove what has timed out', async () => {
    const { clock, pce, boot, dataPlane, working, entries } = machine();
    const pcc = await boot();
    await pce.ask(egress(inLabel(5, 100_001)));
    dataPlane.remove = broken;
    pcc.stop();
    await clock.advance(DEFAULT_POLICY.stateTimeout);
    expect(entries()).toHaveLength(1);
    dataPlane.remove = working.remove;
    await clock.advance(10_000);
    expect(entries()).toEqual([]);
  });

  it('leaves traffic on the old labels when the store cannot record the switch', async () => {
    const { pce, boot, store, entries } = machine();
    await boot();
    await raiseGold(pce);
    await pce.ask(download(outLabel(2, 300_001, via(1, 3))));
    store.save = broken;
    expect(await pce.reports(update(pcecc, D | A))).toMatchObject([
      { srp: { id: 8 }, lsp: { operational: 1, errorCode: 5 } },
    ]);
    expect(entries()).toMatchObject([{ path: { outLabels: [200_001] } }]);
  });

  it('RFC 8281 §5.3: an LSP that cannot be recorded gets 24/2', async () => {
    const { pce, boot, store } = machine();
    await boot();
    store.save = broken;
    expect(await pce.errors(createGold)).toEqual(['24/2']);
  });

  it('refuses an LSP whose report would not fit a message', async () => {
    const { pce, boot } = machine();
    const pcc = await boot();
    expect(await pce.errors(create(pcecc, object(7, 1, '01080a0103032000'.repeat(8183))))).toEqual(['24/2']);
    expect(pcc.lsps()).toEqual([]);
  });
});

describe('a data plane that is slow', () => {
  it('has requests answered in order, and those past the limit refused at once', async () => {
    const { clock, pce, boot, slowDown } = machine({ maxPendingRequests: 3 });
    await boot();
    await pce.ask(createGold);
    slowDown();
    const requests = [
      egress(inLabel(1, 100_001), 1),
      egress(inLabel(2, 5), 2),
      egress(inLabel(3, 100_003), 3),
      egress(inLabel(4, 100_004), 4),
    ];
    expect(reportsIn(await pce.ask(...requests, update(pcecc, D | A)))).toMatchObject([
      { errors: [{ srps: [{ id: 4 }], codes: [{ type: 19, value: 10 }] }] },
      { srp: { id: 8 }, lsp: { errorCode: 3 } },
    ]);
    await clock.advance(200);
    expect(await pce.reports()).toMatchObject([
      { srp: { id: 1 } },
      { errors: [{ srps: [{ id: 2 }] }] },
      { srp: { id: 3 } },
    ]);
  });

  it('drops the requests of a lost session, and tells the next of the one that was under way', async () => {
    const { clock, pce, boot, dataPlane, working } = machine();
    await boot(VERSIONED);
    let finish;
    dataPlane.install = (added) => new Promise((resolve) => (finish = resolve)).then(() => working.install(added));
    await pce.ask(egress(inLabel(1, 100_001)), egress(inLabel(2, 100_002)));
    expect(await pce.reconnect({ ...VERSIONED, version: 1 })).toEqual([]);
    finish();
    await clock.advance(100);
    expect(await pce.reports()).toMatchObject([{ srp: { id: 0 }, lsp: { dbVersion: 2n }, ccis: [{ id: 1 }] }]);
  });
});

describe('a PCE that does not keep up', () => {
  it('gets the rest of the synchronisation when it has caught up', async () => {
    const { client, pce, boot } = machine();
    let listener;
    const start = client.start.bind(client);
    client.start = (given) => start((listener = given));
    await boot();
    await raiseGold(pce);
    Object.defineProperty(client, 'congested', { value: true, writable: true });
    expect(await pce.reconnect()).toEqual([]);
    client.congested = false;
    listener.drained();
    expect(await pce.heard()).toHaveLength(3);
  });
});

describe('a restart from saved state', () => {
  async function restarted() {
    const parts = machine();
    const { pce, boot } = parts;
    const before = await boot(VERSIONED);
    await raiseGold(pce);
    const session = PCInitiate(
      srp(7, nativeIp),
      lsp(0, 0, name('p')),
      nativeCci(9, 'p'),
      bpi('198.18.0.1', '198.18.0.7'),
    );
    await pce.ask(egress(allocated(5)), session, download(outLabel(2, 300_001, via(1, 3))));
    const reports = await pce.reconnect(VERSIONED);
    const held = parts.entries();
    await before.close();
    return { ...parts, reports, held };
  }

  it('reports what it did before, byte for byte, and leaves the data plane as it was', async () => {
    const { pce, boot, entries, reports, held } = await restarted();
    await boot(VERSIONED);
    expect(pce.synchronization).toEqual(reports);
    expect(pce.routerOpen.dbVersion).toBe(7n);
    expect(entries()).toEqual(held);
  });

  it('remembers which labels are taken and which ingress instruction is the latest', async () => {
    const { pce, boot, entries } = await restarted();
    await boot();
    expect(await pce.reports(egress(allocated(6)))).toMatchObject([{ ccis: [{ label: 24_001 }] }]);
    await pce.ask(update(pcecc, D | A));
    expect(entries()).toContainEqual(
      expect.objectContaining({ path: expect.objectContaining({ outLabels: [300_001] }) }),
    );
  });

  it('runs the state time-out on what no PCE claims', async () => {
    const { clock, boot, entries, saved } = await restarted();
    await boot({ id: 'pce-2' });
    await clock.advance(DEFAULT_POLICY.stateTimeout);
    expect([entries(), [...saved.keys()]]).toEqual([[], ['database']]);
  });

  it('refuses a newer format, and touches nothing', async () => {
    const { boot, entries, saved, held } = await restarted();
    saved.set('database', '{"format":2}');
    await expect(boot()).rejects.toThrow('the saved state has format 2, and this version reads only format 1');
    expect(entries()).toEqual(held);
  });
});
