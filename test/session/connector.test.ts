import { expect, test } from 'vitest';
import { CONTROLLER } from '../support/memory-network.js';
import { brief, memoryPcc, memoryPce, message, object, Recorder, ROUTER } from './recorder.js';

const SECOND = { host: '192.0.2.253', port: 4189 };

async function connected(options) {
  const pce = memoryPce();
  const client = pce.network.client(ROUTER, options);
  const router = new Recorder();
  client.start(router);
  await pce.clock.advance(10);
  return { ...pce, client, router };
}

test('the wait between attempts doubles up to its limit', async () => {
  const { network, clock } = memoryPce();
  const times = [];
  const router = Object.assign(new Recorder(), { down: () => times.push(clock.now()) });
  network.client(ROUTER, { controllers: [SECOND], backoff: { first: 1000, longest: 8000 } }).start(router);
  await clock.advance(12_000);
  expect(times.slice(1).map((time, i) => time - times[i] - 1)).toEqual([500, 1000, 2000, 4000, 4000]);
});

test('a router passes over a standby, and finds it once it leads', async () => {
  const { network, clock, router } = await connected({ controllers: [SECOND, CONTROLLER] });
  const standby = network.listen(SECOND);
  network.crash();
  await clock.advance(2000);
  standby.attach(new Recorder());
  await clock.advance(10_000);
  expect(router.ups.map(({ peer }) => peer)).toEqual([CONTROLLER, SECOND]);
});

test('each session has the next session ID, and the settings of its moment', async () => {
  const { network, clock, router, engine } = await connected();
  router.given = { ...router.given, entityId: 'later' };
  network.cut(ROUTER);
  await clock.advance(1000);
  const opens = engine.ups.map(({ peerOpen }) => [peerOpen.sessionId, peerOpen.speakerEntityId]);
  expect(opens).toEqual([
    [0, undefined],
    [1, 'later'],
  ]);
});

test('close reconnects, and stop does not', async () => {
  const { clock, client, router, engine } = await connected();
  client.close('again');
  expect(router.calls).toEqual(['up']);
  await clock.advance(1000);
  client.stop();
  await clock.advance(60_000);
  expect(router.calls).toEqual(['up', 'down', 'up']);
  expect(engine.downs.map(({ reason }) => reason)).toEqual(
    Array(2).fill('the peer sent a Close: no explanation provided'),
  );
});

test('a stall past the dead timer ends the session, and the router comes back', async () => {
  const { network, clock, router, engine } = await connected();
  network.stall(ROUTER);
  await clock.advance(125_000);
  expect([router.calls, engine.calls]).toEqual(Array(2).fill(['up', 'down', 'up']));
});

test('a congested client says when it has drained', async () => {
  const { network, clock, client, router } = await connected();
  router.drained = () => router.calls.push('drained');
  const resume = network.stall(ROUTER);
  const big = { kind: 'report', reports: [{ lsp: { plspId: 1, name: 'x'.repeat(60_000) }, ero: { hops: [] } }] };
  while (!client.congested) {
    client.send(big);
    await clock.advance(2);
  }
  resume();
  await clock.advance(10);
  expect([client.congested, router.calls]).toEqual([false, ['up', 'drained']]);
});

test.each([
  ['optional', '1904', ['open', 'start-tls']],
  ['optional', '0101', ['open', 'start-tls']],
  ['optional', '1903', ['start-tls', 'start-tls']],
  ['required', '1904', ['start-tls', 'start-tls']],
])('with TLS %s, error 0x%s leads to %j', async (policy, code, expected) => {
  const { peer, controller, clock } = await memoryPcc({ tls: { policy } });
  peer.send(message(6, object(13, '0000', code)));
  const second = await controller.accepted();
  const first = await second.next();
  second.close();
  await clock.advance(1000);
  expect([first, await (await controller.accepted()).next()].map(brief)).toEqual(expected);
});

test('an isolated router stays away until it is let back, and the tap sees it open', async () => {
  const { network, clock, router } = await connected();
  const seen = [];
  network.tap(({ from, message }) => seen.push(`${from} ${message.kind}`));
  const restore = network.isolate(ROUTER);
  await clock.advance(5000);
  expect([seen, router.ups.length]).toEqual([[], 1]);
  restore();
  await clock.advance(10_000);
  expect(seen.toSorted()).toEqual(['pcc keepalive', 'pcc open', 'pce keepalive', 'pce open']);
});
