import { expect, test } from 'vitest';
import { Host } from '../../src/session/pool/host.js';
import { unpackReports } from '../../src/session/report-batch.js';
import { linkPair } from '../support/memory-link.js';
import { FULL_OPEN, hexOf, KEEPALIVE, ScriptedPeer } from '../support/scripted-peer.js';
import { VirtualClock } from '../support/virtual-clock.js';
import {
  brief,
  lsp,
  memoryPce,
  message,
  openPce,
  openWith,
  report,
  ROUTER,
  settingsWith,
  STATEFUL,
} from './recorder.js';

const OTHER = '192.0.2.2';
const NOTE = { kind: 'notification', notifications: [{ codes: [{ type: 2, value: 1 }] }] };

test('a second connection from one address gets error 9/1, and the first goes on', async () => {
  const { network, peer, engine, transport } = await openPce();
  expect((await network.scriptedRouter(ROUTER).rest()).map(brief)).toEqual(['error 9/1']);
  transport.send(ROUTER, NOTE);
  expect((await peer.next()).kind).toBe('notification');
  expect([engine.calls, engine.refusals.length]).toEqual([['up'], 1]);
});

test('a session past the limit is refused, until another ends', async () => {
  const { network, peer, engine, clock } = await openPce();
  engine.maxSessions = 1;
  expect(await network.scriptedRouter(OTHER).rest()).toEqual([]);
  expect(engine.refusals).toEqual([{ peer: OTHER, reason: 'the limit of 1 sessions is reached (limits/sessions)' }]);
  peer.close();
  await clock.advance(5);
  await network.scriptedRouter(OTHER).open();
});

test('an address that the engine refuses learns nothing', async () => {
  const { network, engine } = memoryPce();
  engine.given = { refusal: 'not a node' };
  expect(await network.scriptedRouter(ROUTER).rest()).toEqual([]);
  expect([engine.calls, engine.refusals]).toEqual([[], [{ peer: ROUTER, reason: 'not a node' }]]);
});

test('two live sessions cannot share a speaker entity ID', async () => {
  const open = openWith(STATEFUL, '00180002 72310000');
  const { network, engine, peer, clock } = await openPce({}, open);
  const twin = network.scriptedRouter(OTHER);
  twin.send(open, KEEPALIVE, report(1));
  expect((await twin.rest()).map(brief)).toEqual(['open', 'error 20/7', 'close 1']);
  expect(engine.calls).toEqual(['up', 'down']);
  peer.close();
  await clock.advance(5);
  await network.scriptedRouter(OTHER).open(open);
  await clock.advance(5);
  expect(engine.ups).toHaveLength(2);
});

test('close comes after what was sent, and nothing after it passes either way', async () => {
  const { network, transport, peer, engine, clock } = await openPce();
  peer.send(report(1));
  transport.send(ROUTER, NOTE);
  transport.close(ROUTER, 'cleared');
  transport.send(ROUTER, NOTE);
  expect((await peer.rest()).map(brief)).toEqual(['notification', 'close 1']);
  expect([engine.calls, engine.downs[0].reason]).toEqual([['up', 'down'], 'cleared']);

  const next = network.scriptedRouter(ROUTER);
  transport.send(ROUTER, NOTE);
  await next.open();
  await clock.advance(5);
  expect(next.take()).toEqual([]);
});

test('a detached transport closes its sessions in silence, and takes no more', async () => {
  const { network, transport, peer, engine } = await openPce();
  transport.detach();
  expect((await peer.rest()).map(brief)).toEqual(['close 1']);
  expect(await network.scriptedRouter(ROUTER).rest()).toEqual([]);
  expect(engine.calls).toEqual(['up']);
});

test('statistics count messages and errors in both directions', async () => {
  const { transport, peer, clock } = await openPce();
  peer.send(report(1), '20630004', '2006000c 0d100008 00001f01');
  transport.send(ROUTER, { kind: 'error', errors: [{ codes: [{ type: 20, value: 2 }] }] });
  await clock.advance(1005);
  expect(transport.statistics(ROUTER)).toEqual({
    received: { messages: { 0: 1, 1: 1, 2: 1, 6: 1, 10: 1 }, errors: { '31/1': 1 }, bytes: 56 + 4 + 16 + 4 + 12 },
    sent: { messages: { 1: 1, 2: 1, 6: 2 }, errors: { '2/0': 1, '20/2': 1 }, bytes: 56 + 4 + 12 + 12 },
    refused: 1,
    malformed: 0,
    unsentBytes: 0,
  });
});

test("a tap shows one address's messages from its Open on, until it is ended", async () => {
  const { network, transport, clock } = memoryPce();
  const seen = [];
  const end = transport.tap(ROUTER, (direction, bytes) => seen.push(`${direction} ${hexOf(bytes).slice(0, 4)}`));
  const peer = network.scriptedRouter(ROUTER);
  await peer.open();
  await network.scriptedRouter(OTHER).open();
  end();
  peer.send(report(1));
  await clock.advance(5);
  expect(seen).toEqual(['sent 2001', 'received 2001', 'sent 2002', 'received 2002']);
});

test('a router that never reads is dropped at 16 MiB', async () => {
  const { transport, peer, engine, clock } = await openPce();
  peer.link.pause();
  const body = new Uint8Array(65_528);
  for (let sent = 0; sent < 257; sent++) {
    expect(engine.downs).toEqual([]);
    transport.send(ROUTER, { kind: 'unknown', type: 99, body });
    await clock.advance(2);
  }
  transport.send(ROUTER, NOTE);
  await clock.advance(2);
  expect(engine.downs[0].reason).toBe('the peer has left more than 16 MiB unread');
});

test('a flood of mistakes is counted in full, and told only in part', async () => {
  const { transport, peer, engine, clock } = await openPce();
  peer.send(message(10, lsp(1).repeat(3000)));
  await clock.advance(1005);
  expect([transport.statistics(ROUTER).refused, engine.errors.length, engine.notices.length]).toEqual([3000, 999, 1]);
});

test('while the engine is behind, nobody is read or timed out, and then a flood does not starve a quiet peer', async () => {
  const clock = new VirtualClock();
  const bulletins = [];
  const host = new Host(clock, (bulletin) => bulletins.push(bulletin));
  const [flooder, quiet] = [1, 2].map((id) => {
    const [near, far] = linkPair(clock, 1);
    host.order([{ kind: 'open', id, settings: settingsWith(), tapped: false }]);
    host.adopt(id, near);
    return new ScriptedPeer(far, () => clock.advance(1));
  });
  await flooder.open(FULL_OPEN);
  await quiet.open(openWith(STATEFUL));
  const reported = () =>
    bulletins
      .flatMap(({ events }) => events)
      .flatMap(({ id, batch }) => (batch ? unpackReports(batch).map(() => id) : []));

  for (let chunk = 0; chunk < 20; chunk++) flooder.send(report(1).repeat(4096));
  await clock.advance(5);
  quiet.send(report(2));
  await clock.advance(300_000);
  const held = reported().length;
  expect(held).toBeLessThan(33_800);
  expect([quiet.closed, quiet.received.length, bulletins.at(-1).waitingSessions]).toEqual([false, 12, 2]);

  for (let next = 0; next < bulletins.length; next++) {
    host.order([{ kind: 'refund', cost: bulletins[next].cost }]);
    await clock.advance(1);
  }
  expect(reported()).toHaveLength(20 * 4096 + 1);
  expect(reported().indexOf(2) - held).toBeLessThanOrEqual(1024);
});

test('a session whose connection is late or lost goes down once, and the connection is closed if it comes', async () => {
  const clock = new VirtualClock();
  const events = [];
  const host = new Host(clock, (bulletin) => events.push(...bulletin.events));
  host.order([1, 2].map((id) => ({ kind: 'open', id, settings: settingsWith(), tapped: false })));
  host.order([{ kind: 'close', id: 1, reason: 'cleared' }]);
  const [near, far] = linkPair(clock, 1);
  host.adopt(1, near);
  expect(await new ScriptedPeer(far, () => clock.advance(1)).rest()).toEqual([]);
  await clock.advance(60_000);
  expect(events).toEqual([
    { id: 1, kind: 'down', reason: 'cleared' },
    { id: 2, kind: 'down', reason: 'the connection did not reach its worker' },
  ]);
});
