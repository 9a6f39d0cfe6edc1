import { expect, test } from 'vitest';
import * as wire from '../pcc/bytes.js';
import { topologyOf } from '../support/network.js';
import { expectSilence, receive, scriptedNetwork } from './scripted.js';

const { A, C, D, GOING_UP, R, SRP_R, UP, PCInitiate, PCRpt, PCUpd, allocated, inLabel, outLabel, lsp } = wire;
const GOLD = '/pcecc/lsp[name=gold]';
const srp = (id, flags) => wire.srp(id, wire.PST.pcecc, flags);
const IDENTIFIERS = wire.identifiers('192.0.2.1', '192.0.2.3');
const [TO_TRANSIT, TO_EGRESS, TO_EGRESS_BY_SPARE] = ['10.0.1.2', '10.0.2.2', '10.0.3.2'];
const ERO = wire.ero(TO_TRANSIT, TO_EGRESS);

/** The three routers of the figures. The transit router has labels from 2000, and the egress from 3000. */
async function figure(plspId, flags) {
  const links = ['ingress-transit', 'transit-egress', ['transit-egress/spare', { metric: 99 }]];
  const { net, routers, entityId } = await scriptedNetwork(topologyOf(links));
  const subject = lsp(plspId, 0, IDENTIFIERS, wire.speaker(entityId));
  const silence = () => expectSilence(net, routers);
  const report = (srpId, status, ero = ERO, srpFlags = 0) =>
    routers.ingress.send(PCRpt(srp(srpId, srpFlags), lsp(plspId, flags | status, wire.name('gold'), IDENTIFIERS), ero));

  /** Expects a download or clean-up. The result has its CC-IDs, and acknowledges it with the same CCIs or others. */
  async function instruction(node, ccis, srpFlags) {
    const [srpId, ...ids] = await receive(routers[node], (id, ...cc) =>
      PCInitiate(srp(id, srpFlags), subject, ...ccis(...cc)),
    );
    const confirm = (held = ccis) =>
      routers[node].send(PCRpt(srp(srpId, srpFlags), lsp(plspId, 0, IDENTIFIERS), ...held(...ids)));
    return { ids, confirm };
  }

  const labels = (transit, egress, nextHop = TO_EGRESS) => ({
    egress: (x) => [inLabel(x, egress)],
    transit: (y1, y2) => [inLabel(y1, transit), outLabel(y2, egress, nextHop)],
    ingress: (z) => [outLabel(z, transit, TO_TRANSIT)],
  });

  return {
    net,
    routers,
    silence,
    report,
    labels,
    instruction,

    async initiate(fields) {
      await net.put(GOLD, { source: 'ingress', destination: 'egress', ...fields });
      const [srpId] = await receive(routers.ingress, (id) =>
        PCInitiate(
          srp(id),
          lsp(0, D | A, wire.name('gold'), wire.speaker(entityId)),
          wire.endpoints('192.0.2.1', '192.0.2.3'),
          ERO,
        ),
      );
      await silence();
      report(srpId, GOING_UP);
    },

    /** The ingress hears nothing until the others have confirmed. */
    async download(ccis) {
      const egress = await instruction('egress', ccis.egress);
      const transit = await instruction('transit', ccis.transit);
      egress.confirm();
      await silence();
      transit.confirm();
      const ingress = await instruction('ingress', ccis.ingress);
      await silence();
      ingress.confirm();
      return { egress: egress.ids, transit: transit.ids, ingress: ingress.ids };
    },

    /** Each router hears nothing until the one after it has named its label. */
    async allocate() {
      const egress = await instruction('egress', (x) => [allocated(x)]);
      await silence();
      egress.confirm((x) => [allocated(x, 71)]);
      const transit = await instruction('transit', (y1, y2) => [allocated(y1), outLabel(y2, 71, TO_EGRESS)]);
      await silence();
      transit.confirm((y1, y2) => [allocated(y1, 72), outLabel(y2, 71, TO_EGRESS)]);
      const ingress = await instruction('ingress', (z) => [outLabel(z, 72, TO_TRANSIT)]);
      await silence();
      ingress.confirm();
    },

    async update(ero = ERO) {
      const [srpId] = await receive(routers.ingress, (id) => PCUpd(srp(id), lsp(plspId, D | A), ero));
      await silence();
      report(srpId, UP, ero);
      await net.settle(10);
    },

    async cleanUp(ccis, ids) {
      const requests = [];
      for (const node of ['egress', 'transit', 'ingress']) requests.push(await instruction(node, ccis[node], SRP_R));
      expect(requests.map((request) => request.ids)).toEqual([ids.egress, ids.transit, ids.ingress]);
      const removals = net.messages.filter(({ from, message }) => from === 'pce' && message.requests?.[0].srp.remove);
      expect(removals.slice(-3).map(({ node }) => node)).toEqual(['egress', 'transit', 'ingress']);
      await silence();
      for (const request of requests) request.confirm();
    },
  };
}

async function initiated() {
  const steps = await figure(2, D | C | A);
  await steps.initiate();
  const ids = await steps.download(steps.labels(2000, 3000));
  await steps.update();
  return { ...steps, ids };
}

async function delegated() {
  const steps = await figure(1, D | A);
  steps.report(0, 0, wire.ero());
  return steps;
}

test('figure 1: a PCE-initiated LSP', async () => {
  const { net, silence, ids } = await initiated();
  await silence();
  expect(net.get(GOLD).state).toMatchObject({ status: 'up', 'plsp-id': 2 });
  const all = Object.values(ids).flat();
  expect(new Set([...all, 0, 0xffffffff]).size).toBe(6);
});

test('figure 2: a PCE-initiated LSP with PCC allocation', async () => {
  const { net, initiate, allocate, update } = await figure(2, D | C | A);
  await initiate({ 'label-allocation': 'pcc' });
  await allocate();
  await update();
  expect(net.get(GOLD).state).toMatchObject({
    status: 'up',
    hop: [{ 'out-label': 72 }, { 'in-label': 72 }, { 'in-label': 71 }],
  });
});

test('figure 3: a PCC-initiated LSP, and its clean-up when the router removes it', async () => {
  const { net, download, labels, update, report, cleanUp, silence } = await delegated();
  const ids = await download(labels(2000, 3000));
  await update();
  expect(net.get('/pcecc/delegated-lsp')).toMatchObject([
    { source: 'ingress', name: 'gold', destination: 'egress', state: { status: 'up' } },
  ]);
  report(0, R);
  await cleanUp(labels(2000, 3000), ids);
  await silence();
  expect(net.get('/pcecc/delegated-lsp')).toEqual([]);
});

test('figure 4: a PCC-initiated LSP with PCC allocation', async () => {
  const { net, report, allocate, update } = await figure(1, D | A);
  await net.merge('/pcecc', { 'delegated-label-allocation': 'pcc' });
  report(0, 0, wire.ero());
  await allocate();
  await update();
  expect(net.get('/pcecc/delegated-lsp')[0].state.status).toBe('up');
});

test('figure 5: label clean-up and then the removal of the LSP, once its traffic has been stopped', async () => {
  const { net, routers, report, cleanUp, labels, ids, silence } = await initiated();
  await net.remove(GOLD);
  const [stop] = await receive(routers.ingress, (id) => PCUpd(srp(id), lsp(2, D), ERO));
  await silence();
  report(stop, 0);
  await cleanUp(labels(2000, 3000), ids);
  const [removal] = await receive(routers.ingress, (id) => PCInitiate(srp(id, SRP_R), lsp(2, D)));
  expect(net.labelsInUse()).toBe(2);
  report(removal, R, wire.ero(), SRP_R);
  await silence();
  expect(net.labelsInUse()).toBe(0);
});

test('figure 6: an update makes the new path with new CC-IDs before it breaks the old', async () => {
  const { net, download, update, cleanUp, labels, ids, silence } = await initiated();
  await net.merge('/topology/link[name=transit-egress]', { enabled: false });
  const next = await download(labels(2001, 3001, TO_EGRESS_BY_SPARE));
  expect(new Set(Object.values(ids).concat(Object.values(next)).flat()).size).toBe(8);
  await update(wire.ero(TO_TRANSIT, TO_EGRESS_BY_SPARE));
  await cleanUp(labels(2000, 3000), ids);
  await silence();
  expect(net.get(GOLD).state).toMatchObject({ status: 'up', link: ['ingress-transit', 'transit-egress/spare'] });
});

test('the old path stays while the ingress has acknowledged the update but not reported the LSP up', async () => {
  const { net, routers, download, report, cleanUp, labels, ids, silence } = await initiated();
  await net.merge('/topology/link[name=transit-egress]', { enabled: false });
  await download(labels(2001, 3001, TO_EGRESS_BY_SPARE));
  report((await routers.ingress.next()).updates[0].srp.id, GOING_UP);
  await silence();
  report(0, UP);
  await cleanUp(labels(2000, 3000), ids);
});

test('an answer with another path setup type gets 21/2, and the session is closed', async () => {
  const { net, routers } = await figure(2, D | C | A);
  await net.put(GOLD, { source: 'ingress', destination: 'egress' });
  const { id } = (await routers.ingress.next()).requests[0].srp;
  routers.ingress.send(PCRpt(wire.srp(id), lsp(2, D | C, wire.name('gold'), IDENTIFIERS), ERO));
  expect(await routers.ingress.rest()).toMatchObject([
    { errors: [{ codes: [{ type: 21, value: 2 }] }] },
    { kind: 'close' },
  ]);
});

test('a router that takes back an LSP that we created gets 19/7, and is asked for it again', async () => {
  const { routers } = await initiated();
  routers.ingress.send(PCRpt(srp(0), lsp(2, C | A | UP, IDENTIFIERS), ERO));
  await receive(routers.ingress, () => wire.PCErr(wire.error(19, 7)));
  await receive(routers.ingress, (id) => PCInitiate(srp(id), lsp(2, 0)));
});

test('a clean-up has the LSP-IDENTIFIERS even if the router left them out of its report', async () => {
  const { routers, download, labels, update, report, cleanUp, silence } = await delegated();
  const ids = await download(labels(2000, 3000));
  await update();
  routers.egress.send(PCRpt(srp(0), lsp(1, 0), inLabel(ids.egress[0], 3000)));
  await silence();
  report(0, R);
  await cleanUp(labels(2000, 3000), ids);
});

/** The controller has sent the PCUpd of figure 6, and the ingress answers with a status and an LSP error code. */
async function updateAnswered(status, errorCode) {
  const steps = await initiated();
  const { net, routers, download, labels } = steps;
  await net.merge('/topology/link[name=transit-egress]', { enabled: false });
  await download(labels(2001, 3001, TO_EGRESS_BY_SPARE));
  const { id } = (await routers.ingress.next()).updates[0].srp;
  routers.ingress.send(PCRpt(srp(id), lsp(2, D | C | A | status, IDENTIFIERS, wire.lspError(errorCode)), ERO));
  await net.settle(10);
  return steps;
}

test.each([
  [4, 'ingress refused the update: Unacceptable parameters (LSP error 4)'],
  [5, 'ingress could not carry out the update: Internal error (LSP error 5)'],
])('LSP error %i in the answer to an update reads "%s"', async (errorCode, reason) => {
  const { net, instruction, labels } = await updateAnswered(UP, errorCode);
  await instruction('egress', labels(2001, 3001).egress, SRP_R);
  expect(net.get(GOLD).state.reason).toBe(reason);
});

test('an update that is answered DOWN for no known reason is not undone, and counts once the LSP is up', async () => {
  const { report, cleanUp, labels, ids, silence } = await updateAnswered(0, 1);
  await silence();
  report(0, UP);
  await cleanUp(labels(2000, 3000), ids);
});
