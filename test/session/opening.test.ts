import { describe, expect, test } from 'vitest';
import { BASE_CAPABILITIES } from '../../src/session/capabilities.js';
import { bytesOf, FULL_OPEN, hexOf, KEEPALIVE } from '../support/scripted-peer.js';
import {
  brief,
  memoryPcc,
  memoryPce,
  message,
  object,
  openPce,
  openWith,
  Recorder,
  report,
  ROUTER,
  STATEFUL,
} from './recorder.js';

const START_TLS = '200d0004';
const proposal = (timers) => message(6, object(13, '00000104'), object(1, '20', timers, '01'));

function connectedPce(settings) {
  const pce = memoryPce(settings);
  return { ...pce, owner: pce.engine, peer: pce.network.scriptedRouter(ROUTER) };
}

describe.each([
  ['PCE', connectedPce],
  ['PCC', memoryPcc],
])('the %s', (_role, connected) => {
  test.each([
    ['a Keepalive before the Open', KEEPALIVE, '1/1'],
    ['a report before the Open', report(1), '1/1'],
    ['a report before the Keepalive', openWith() + report(1), '1/1'],
    ['two OPEN objects', message(1, object(1, '201e7801'), object(1, '201e7801')), '1/1'],
    ['a length shorter than a header', '20010002', '1/1'],
    ['version 2', '4001000c 01100008 401e7801', '1/8'],
    ['StartTLS where TLS is off', START_TLS, '1/1'],
    ['StartTLS after the Open', openWith() + START_TLS, '25/1'],
    ['two association type lists', openWith('00230002 00010000', '00230002 00020000'), '1/1'],
    ['two lists of objective functions', openWith('00040002 00010000', '00040002 00020000'), '1/1'],
    ['an empty list of path setup types', openWith('00220004 00000000'), '10/11'],
    ['no path setup type in common', openWith('00220005 00000001 03000000'), '21/2'],
    ['PCECC without its sub-TLV', openWith(STATEFUL, '00220005 00000001 02000000'), '10/33'],
    ['native IP without the sub-TLV', openWith(STATEFUL, '00220005 00000001 04000000'), '10/33'],
    ['native IP without N', openWith(STATEFUL, '00220010 00000001 04000000 00010004 00000001'), '10/39'],
    ['PCECC without the stateful TLV', openWith('00220010 00000001 02000000 00010004 00000001'), '19/17'],
    ['PCECC without I', openWith('00100004 00000001 00220010 00000001 02000000 00010004 00000001'), '19/17'],
    ['LSP-DB version 0', openWith('00100004 00000003 00170008 00000000 00000000'), '20/6'],
    ['a proposal of timers that cannot work', proposal('1e0a'), '1/6'],
    ['a second proposal', proposal('0a28') + proposal('0514'), '1/6'],
  ])('answers %s with an error and closes', async (_what, bytes, code) => {
    const { peer, owner } = await connected({ capabilities: { dbVersion: true } });
    peer.send(bytes);
    expect((await peer.rest()).map(brief).at(-1)).toBe(`error ${code}`);
    expect(owner.calls).toEqual(['down']);
    expect(owner.downs[0].reason).toContain(`(PCEP error ${code})`);
  });

  test.each([
    ['Open', '', '1/2'],
    ['Keepalive', openWith(), '1/7'],
  ])('waits a minute for the %s', async (_what, bytes, code) => {
    const { peer, clock } = await connected();
    peer.send(bytes);
    await clock.advance(59_990);
    expect(peer.closed).toBe(false);
    expect((await peer.rest()).map(brief)).toEqual(['open', `error ${code}`]);
  });

  test('proposes a dead timer that works, and takes the second Open', async () => {
    const { peer, owner, clock } = await connected();
    peer.send(message(1, object(1, '201e0a01')), KEEPALIVE);
    await peer.next();
    expect(await peer.nextHex()).toBe('20060014' + '0d10000800000104' + '01100008201e7801');
    peer.send(openWith());
    await clock.advance(5);
    expect(owner.ups[0].timers.peer).toEqual({ keepalive: 30, deadTimer: 120 });
  });

  test('gives up at a second Open that cannot work', async () => {
    const { peer } = await connected();
    peer.send(message(1, object(1, '201e0a01')).repeat(2));
    expect((await peer.rest()).map(brief)).toEqual(['open', 'error 1/4', 'error 1/5']);
  });

  test("adopts the peer's proposal of timers", async () => {
    const { peer, owner, clock } = await connected();
    peer.send(openWith(), proposal('0a28'), KEEPALIVE);
    await clock.advance(5);
    expect(peer.take().map(({ open }) => open.keepalive)).toEqual([30, 10]);
    expect(owner.ups[0].timers.local).toEqual({ keepalive: 10, deadTimer: 40 });
  });

  test("gives the peer's refusal as the reason", async () => {
    const { peer, owner } = await connected();
    peer.send(message(6, object(13, '00000a21')));
    expect((await peer.rest()).map(brief)).toEqual(['open']);
    expect(owner.downs[0].reason).toContain('Missing PCECC Capability sub-TLV');
  });

  test.each([
    ['an Open', openWith(), '1/1'],
    ['a Keepalive', KEEPALIVE, '25/2'],
    ['silence', '', '25/5'],
  ])('refuses %s where TLS is required', async (_what, bytes, code) => {
    const { peer, clock } = await connected({ tls: { policy: 'required' } });
    peer.send(bytes);
    await clock.advance(60_000);
    expect((await peer.rest()).map(brief).filter((kind) => kind !== 'start-tls')).toEqual([`error ${code}`]);
  });

  test('never takes clear text after StartTLS for secured text', async () => {
    const { peer, owner } = await connected({ tls: { policy: 'required' } });
    peer.send(START_TLS, openWith(), KEEPALIVE);
    expect((await peer.rest()).map(brief)).toEqual(['start-tls']);
    expect(owner.calls).toEqual(['down']);
  });
});

test('the Open of a PCE has the bytes of the RFCs', async () => {
  const { peer } = connectedPce({ timers: { keepalive: 0, deadTimer: 120 }, capabilities: { triggeredResync: false } });
  expect(await peer.nextHex()).toBe(hexOf(bytesOf(FULL_OPEN)));
});

test('a stateless speaker sends an Open with no TLV', async () => {
  const { peer } = await memoryPcc({ capabilities: BASE_CAPABILITIES, entityId: 'r1', dbVersion: 7n });
  expect(await peer.nextHex()).toBe('2001000c01100008201e7800');
});

test('with instantiation off, nothing that rests on it is offered', async () => {
  const { peer } = connectedPce({ capabilities: { instantiation: false } });
  const { open } = await peer.next();
  expect(open.pathSetup).toEqual({ types: [0, 1], sr: { maxSidDepth: 0, unlimitedDepth: true } });
  expect(open.gmpls).toEqual({ report: true, update: true });
});

test('a PCE refuses a SID depth of zero', async () => {
  const { peer } = connectedPce();
  peer.send(openWith('00220010 00000001 01000000 001a0004 00000000'));
  expect((await peer.rest()).map(brief)).toEqual(['open', 'error 10/21']);
});

test('a reserved LSP-DB version is ignored without the S flag', async () => {
  const open = openWith(STATEFUL, '00170008 00000000 00000000');
  expect((await openPce({ capabilities: { dbVersion: true } }, open)).engine.calls).toEqual(['up']);
});

test('a PCECC sub-TLV without its path setup type is ignored', async () => {
  const { engine } = await openPce({}, openWith('00220010 00000001 00000000 00010004 00000003'));
  expect(engine.ups[0].capabilities.peer).toEqual(BASE_CAPABILITIES);
});

test.each([
  ['without its sub-TLV', '00220005 00000001 01000000', undefined],
  ['as a top-level TLV', '001a0004 0000000a', 10],
])('SR %s is accepted, with one notice', async (_how, tlv, depth) => {
  const { engine } = await openPce({}, openWith(STATEFUL, tlv));
  const { segmentRouting, maxSidDepth } = engine.ups[0].capabilities.negotiated;
  expect([segmentRouting, maxSidDepth, engine.notices.length]).toEqual([true, depth, 1]);
});

test('our PCE and PCC agree on what both offer', async () => {
  const pce = { entityId: 'pce', dbVersion: 7n, capabilities: { dbVersion: true, associationTypes: [1, 2] } };
  const { network, clock, engine } = memoryPce(pce);
  const capabilities = { nativeIp: false, maxSidDepth: 4, dbVersion: true, associationTypes: [2, 6] };
  const router = new Recorder({ capabilities });
  network.client(ROUTER).start(router);
  await clock.advance(10);
  expect(engine.ups[0].capabilities.negotiated).toMatchObject({ ...capabilities, pcecc: true, associationTypes: [2] });
  expect(router.ups[0].capabilities.negotiated).toEqual(engine.ups[0].capabilities.negotiated);
  expect(router.ups[0].peerOpen).toMatchObject({ speakerEntityId: 'pce', dbVersion: 7n });
});
