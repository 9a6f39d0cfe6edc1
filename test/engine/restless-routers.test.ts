import { expect, test, vi } from 'vitest';
import { Computer } from '../../src/engine/requests/compute.js';
import { Updater } from '../../src/engine/router-lsps/updater.js';
import { encodeMessage } from '../../src/pcep/index.js';
import { TestNetwork } from '../support/network.js';
import { A_TO_D, expectCarried, GOLD, SHORT, square, withGold } from './square.js';

const requestsTo = (net, to) =>
  net.messages.filter(({ node, from, message }) => node === to && from === 'pce' && message.kind === 'initiate');

function inject(net, node, ...given) {
  const reports = given.map((report) => ({ ...report, lsp: { ...report.lsp, dbVersion: 99n } }));
  net.wire.inject(net.addresses.get(node), 'pcc', encodeMessage({ kind: 'report', reports }));
}

test('news of a BGP session does not cut short the back-off of its path', async () => {
  const net = await TestNetwork.start(square());
  const isPrefixes = ({ ccis }) => ccis[0].instruction.kind === 'ppa';
  net.lab.refuseNext('A', { count: Infinity, when: (request) => !request.srp.remove && isPrefixes(request) });
  await net.put('/native-ip/path[name=video]', {
    source: { node: 'A', 'peer-address': '198.51.100.1', prefix: ['203.0.113.0/25'] },
    destination: { node: 'D', 'peer-address': '198.51.100.2' },
  });
  await net.settle(2000);
  expect(requestsTo(net, 'A').filter(({ message }) => isPrefixes(message.requests[0]))).toHaveLength(2);
});

test('a router that drops each instruction once it has confirmed it is soon asked only once a second', async () => {
  const net = await withGold();
  const drop = (report) => {
    net.clock.after(1, () => inject(net, 'B', { ...report, srp: { ...report.srp, id: 0, remove: true } }));
  };
  const untap = net.wire.tap(({ address, message }) => {
    if (address === net.addresses.get('B') && message.kind === 'report') drop(message.reports[0]);
  });
  drop(net.lab.router('B').instructions()[0]);
  await net.settle(1000);
  const before = requestsTo(net, 'B').length;
  await net.settle(5000);
  expect(requestsTo(net, 'B').length - before).toBeOneOf([4, 5]);
  untap();
  await net.settle(2000);
  expectCarried(net, SHORT);
  const changed = vi.fn();
  net.engine.paths.events.on('changed', changed);
  await net.settle(5000);
  expect(changed).not.toHaveBeenCalled();
});

test('an instruction of another controller stays foreign when a path gets its CC-ID on another router', async () => {
  const net = await withGold();
  const [report] = net.lab.router('B').instructions();
  const id = net.get(GOLD).state.hop[0]['out-cc-id'];
  const stray = (speakerEntityId, cci) => ({
    ...report,
    lsp: { ...report.lsp, speakerEntityId },
    ccis: [{ kind: 'label', ...cci }],
  });
  const reports = [stray('other', { id, label: 4000 }), stray(report.lsp.speakerEntityId, { id: 7, label: 4001 })];
  inject(net, 'C', ...reports);
  await net.settle();
  expect(requestsTo(net, 'C').map(({ message }) => message.requests[0].ccis)).toMatchObject([[{ id: 7 }]]);
  expect(net.session('C').instruction).toMatchObject([{ 'cc-id': id, foreign: true }]);
  expect(net.engine.network.ledger.isTaken('C', 4000)).toBe(true);
});

test.each([
  ['its path request', Computer.prototype, 'alone', false],
  ['the review of its LSP', Updater.prototype, 'freeAfterMoves', true],
  ['the update of its LSP', Updater.prototype, 'move', true],
])('a bug in %s costs a router its session, and the controller goes on', async (_, owner, method, delegate) => {
  const net = await TestNetwork.start(square());
  const own = { name: 'own', destination: '192.0.2.3', setupType: 'rsvp-te', delegate };
  const spy = vi.spyOn(owner, method).mockImplementationOnce(() => {
    throw new TypeError('planted');
  });
  await net.finish(net.lab.router('A').configureLsp(own));
  await net.clock.advance(100);
  await net.merge('/topology/link[name=A-B]', { enabled: false });
  await net.clock.advance(5000);
  spy.mockRestore();
  expect(net.logs.splice(0).filter(({ msg }) => msg === 'internal error')).toMatchObject([{ peer: 'A' }]);
  await net.put(GOLD, A_TO_D);
  await net.settle(40_000);
  expect(net.get(GOLD).state.status).toBe('up');
  expect(net.lab.trace('A', 'own').outcome).toBe('delivered');
  expect(net.engine.requests.backlog).toBe(0);
});
