import { expect, test } from 'vitest';
import { Holdings } from '../../src/engine/paths/holdings.js';
import * as wire from '../pcc/bytes.js';
import { TestNetwork } from '../support/network.js';
import { connectScripted, expectSilence, receive } from './scripted.js';
import { square } from './square.js';

const { D, PCErr, PCRpt, PST, epr, error, ero, inLabel, lsp, name, nativeCci, srp } = wire;
const IDENTIFIERS = wire.identifiers('192.0.2.1', '192.0.2.3');
const [LABELS, NATIVE_IP] = [srp(0, PST.pcecc), srp(0, PST.nativeIp)];
const [CCI, EPR] = [nativeCci(1, 'p'), epr('198.51.100.7', '10.0.1.2')];

async function connected(open) {
  const net = await TestNetwork.start(square(), { absent: 'all' });
  return { net, router: await connectScripted(net, 'A', { open }) };
}

test.each([
  ['labels without an LSP object get 6/8', [LABELS, inLabel(1, 1000)], 6, 8],
  ['labels without a CCI get 6/17', [LABELS, lsp(1, 0, IDENTIFIERS)], 6, 17],
  ['a PCECC LSP without LSP-IDENTIFIERS gets 6/11', [LABELS, lsp(1, D, name('own')), ero()], 6, 11],
  ['native IP without a CCI gets 6/17', [NATIVE_IP, lsp(0, 0), EPR], 6, 17],
  ['a native IP CCI alone gets 6/19', [NATIVE_IP, lsp(1, 0), CCI], 6, 19],
  ['a native IP CCI with two objects gets 19/22', [NATIVE_IP, lsp(1, 0), CCI, EPR, EPR], 19, 22],
])('%s', async (_, objects, type, value) => {
  const { net, router } = await connected();
  router.send(PCRpt(...objects));
  await receive(router, () => PCErr(objects[0], error(type, value)));
  await expectSilence(net, { router });
  expect(router.closed).toBe(false);
});

test('a delegated PCECC LSP without a name gets 10/8', async () => {
  const { router } = await connected();
  router.send(PCRpt(LABELS, lsp(1, D, IDENTIFIERS), ero()));
  await receive(router, () => PCErr(error(10, 8)));
});

test.each([
  ['an EPR beside a label CCI is ignored', {}, [inLabel(3, 1001), EPR]],
  [
    'unassigned flags of the sub-TLV and the CCI are ignored',
    { pcecc: 0xffffffff },
    ['2c100010 00000003 fffffffc 003e9fff'],
  ],
])('%s', async (_, open, objects) => {
  const { net, router } = await connected(open);
  router.send(PCRpt(LABELS, lsp(1, 0, IDENTIFIERS), ...objects));
  await expectSilence(net, { router });
  expect(net.engine.network.ledger.isTaken('A', 1001)).toBe(true);
});

test('labels from a router that did not set L get 19/16, and the mismatch is logged', async () => {
  const { net, router } = await connected({ pcecc: 2 });
  router.send(PCRpt(LABELS, lsp(1, 0, IDENTIFIERS), inLabel(1, 1000)));
  await receive(router, () => PCErr(LABELS, error(19, 16)));
  expect(await router.rest()).toMatchObject([{ kind: 'close' }]);
  expect(net.logs.find(({ msg }) => msg === 'capability mismatch').routerLacks).toContain('pcecc');
});

test('a router that has not agreed to native IP is sent none', async () => {
  const { net, router } = await connected({ types: [0, 2], pcecc: 1 });
  const routers = { router };
  for (const node of ['B', 'C', 'D']) routers[node] = await connectScripted(net, node);
  await net.put('/native-ip/path[name=p]', {
    source: { node: 'A', 'peer-address': '198.51.100.1' },
    destination: { node: 'D', 'peer-address': '198.51.100.7' },
  });
  await expectSilence(net, routers);
  expect(net.get('/native-ip/path[name=p]').state.reason).toContain('A has not agreed to the native IP capability');
});

test('CC-IDs go round without the reserved values', async () => {
  const { net } = await connected();
  const holdings = new Holdings({ ...net.engine.network, random: () => 1 - 2 ** -33 });
  expect([1, 2, 3].map(() => holdings.newCcId('A'))).toEqual([0xfffffffe, 1, 2]);
});
