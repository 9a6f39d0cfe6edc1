import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeReport } from '../../src/pcep/index.js';
import { bytesOf, FULL_OPEN, hexOf, KEEPALIVE } from '../support/scripted-peer.js';
import {
  brief,
  EMPTY_ERO,
  lsp,
  memoryPcc,
  message,
  object,
  openPce,
  openWith,
  report,
  ROUTER,
  srp,
  STATEFUL,
} from './recorder.js';
import { fuzzing } from '../support/fuzz.js';

const UNKNOWN = '20630004';
const G_FLAG = '00400004 80000000';
const IDENTIFIERS = '00120010 c0000201 0007 0001 c0000201 c0000202';
const IP_ERO = object(7, '0108 c0000202 2000');
const SEGMENT = '2408 0009 03e81000';
const BINDING = '00370007 00000000 01388000';
const CCI = object(44, '00000001 00000000 00064000');
const ENDPOINTS = object(4, 'c0000201 c0000202');
const GENERALIZED = '04520018 00000000 00270004 c0000201 00270004 c0000202';
const request = (id, type = '00') => message(3, object(2, `00000000 0000000${id} 001c0004 000000${type}`), ENDPOINTS);
const [rpt, upd, initiate] = [10, 11, 12].map(
  (type) =>
    (...objects) =>
      message(type, ...objects),
);
const [DELEGATE, SYNC, PCE_ALLOCATION] = [0x1, 0x2, 0x800];

const bound = (...tlvs) => rpt(lsp(1, 0, ...tlvs), EMPTY_ERO);

async function openPcc(settings, open) {
  const pcc = await memoryPcc(settings);
  await pcc.peer.open(open);
  await pcc.clock.advance(5);
  return pcc;
}

async function answers({ peer, clock }, ...bytes) {
  peer.send(...bytes);
  await clock.advance(5);
  return peer.take().map(brief);
}

describe.each([
  ['PCE', openPce],
  ['PCC', openPcc],
])('the %s', (_role, opened) => {
  test('sends a keepalive after each 30 s of its own silence', async () => {
    const { peer, clock } = await opened();
    await clock.advance(20_000);
    peer.send(UNKNOWN);
    await clock.advance(29_000);
    expect(peer.received).toHaveLength(3);
    await clock.advance(32_000);
    expect(peer.received.slice(3).map(hexOf)).toEqual([KEEPALIVE, KEEPALIVE]);
  });

  test("closes at the peer's dead timer, which only a whole message restarts", async () => {
    const { peer, clock } = await opened({}, openWith());
    await clock.advance(100_000);
    peer.send(KEEPALIVE, '200a0100');
    await clock.advance(100_000);
    peer.send('00');
    await clock.advance(19_990);
    expect(peer.closed).toBe(false);
    expect((await peer.rest()).map(brief)).toEqual(['close 2']);
  });

  test('ignores the dead timer of a peer that sends no keepalives', async () => {
    const { peer, clock } = await opened({}, message(1, object(1, '20000a01')));
    await clock.advance(600_000);
    expect(peer.closed).toBe(false);
  });

  test('closes at the fifth unknown message in a minute, and not at five in more', async () => {
    const session = await opened();
    expect(await answers(session, UNKNOWN.repeat(4))).toEqual(Array(4).fill('error 2/0'));
    await session.clock.advance(60_000);
    expect(await answers(session, UNKNOWN.repeat(9))).toEqual([...Array(5).fill('error 2/0'), 'close 5']);
  });

  test.each([
    ['lost framing', '200a000c 20100040 00000000', ['close 3']],
    ['a Close with no object', '20070004', ['close 3']],
    ['a Close with two CLOSE objects', '20070014 0f100008 00000001 0f100008 00000002', []],
    ['a binding in a notification', message(5, object(12, '00000202', BINDING)), ['close 3']],
    ['a late StartTLS', '200d0004', ['error 25/1', 'close 1']],
    ['a Close', message(7, object(15, '00000002')) + UNKNOWN, []],
  ])('ends the session at %s', async (_what, bytes, expected) => {
    const session = await opened();
    expect(await answers(session, bytes)).toEqual(expected);
    expect([session.peer.closed, session.owner.calls]).toEqual([true, ['up', 'down']]);
  });

  test.each([
    ['a notification', '20050018 0212000c 00000000 00000001 0c100008 00000101'],
    ['an error', '20060018 0212000c 00000000 00000001 0d100008 00000800'],
  ])('answers 10/1 to %s whose RP has the P flag, and uses it', async (_what, bytes) => {
    const session = await opened();
    expect(await answers(session, bytes)).toEqual(['error 10/1']);
    expect(session.owner.messages).toHaveLength(1);
  });

  test('survives any damage to a message', async () => {
    const samples = [
      rpt(srp(1, 2), lsp(1, 0, IDENTIFIERS), CCI),
      upd(srp(1), lsp(1, 0, G_FLAG), GENERALIZED, IP_ERO),
      initiate(srp(1, 1), lsp(0), ENDPOINTS, object(7, SEGMENT)),
      request(1),
      message(6, srp(1), object(13, '00001301')),
    ];
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(fc.constantFrom(...samples), damage, async (sample, edits) => {
      const session = await opened();
      const bytes = bytesOf(sample);
      for (const [at, value] of edits) bytes[at % bytes.length] = value;
      await answers(session, bytes);
      expect(session.owner.downs.length).toBe(session.peer.closed ? 1 : 0);
    });
    await fc.assert(property, fuzzing(5440, 200));
  });
});

const PLAIN = openWith(STATEFUL);
const GMPLS_ONLY = openWith(STATEFUL, '002d0004 00000000');
const NO_UPDATE = openWith('00100004 00000000');
const VERSIONS = openWith('00100004 00000003');

describe.each([
  [
    'PCE',
    openPce,
    [
      ['a report on a stateless session', openWith(), report(1), '19/5', true],
      ['a label CCI', PLAIN, rpt(srp(1), lsp(1), CCI), '19/16', true],
      ['the PCECC path setup type', PLAIN, rpt(srp(1, 2), lsp(1), EMPTY_ERO), '19/16', true],
      ['a binding that the PCE allocates', PLAIN, rpt(lsp(1, PCE_ALLOCATION), EMPTY_ERO), '19/16', true],
      ['the native IP path setup type', PLAIN, rpt(srp(1, 4), lsp(1), EMPTY_ERO), '19/29', true],
      ['a GMPLS report', GMPLS_ONLY, rpt(lsp(1, 0, G_FLAG), EMPTY_ERO), '19/26', true],
      ['generalized endpoints', PLAIN, message(3, object(2, '00000000 00000001'), GENERALIZED), '10/31', true],
      ['a request for SRv6', PLAIN, request(1, '03'), '21/1', true],
      ['a report without its version', VERSIONS, report(1), '6/12', true],
      ['a reserved version', VERSIONS, rpt(lsp(1, 0, '00170008', 'ff'.repeat(8)), EMPTY_ERO), '20/6', true],
      ['an RSVP-TE path without identifiers', PLAIN, rpt(lsp(1), IP_ERO), '6/11', true],
      ['a GMPLS path without endpoints', FULL_OPEN, rpt(lsp(1, 0, G_FLAG, IDENTIFIERS), IP_ERO), '6/3', false],
      ['generalized endpoints without G', FULL_OPEN, rpt(lsp(1), GENERALIZED, EMPTY_ERO), '19/28', false],
      ['no label request', FULL_OPEN, rpt(lsp(1, 0, G_FLAG), GENERALIZED, EMPTY_ERO), '6/20', false],
      ['a reserved PLSP-ID', PLAIN, report(0xfffff), '20/1', false],
      ['a reserved PLSP-ID in the synchronisation', PLAIN, rpt(lsp(0, SYNC), EMPTY_ERO), '20/1', true],
      ['a creator without the C flag', PLAIN, rpt(lsp(1, 0, '00180001 70000000'), EMPTY_ERO), '23/2', false],
      ['a reserved binding label', PLAIN, bound('00370007 00000000 0000f000'), '10/2', false],
      ['a binding label in two types', PLAIN, bound(BINDING, '00370008 01000000 01388000'), '32/5', false],
      ['a SID of 129 bits', PLAIN, bound('0037001c 03000000', '20'.repeat(16), '00000001 40201011'), '10/37', false],
      ['request ID 0', PLAIN, request(0), '8/0', false],
      ['an update', PLAIN, upd(srp(1), lsp(1), EMPTY_ERO), '2/0', false],
    ],
  ],
  [
    'PCC',
    openPcc,
    [
      ['an update on a stateless session', openWith(), upd(srp(1), lsp(1), EMPTY_ERO), '19/2', true],
      ['a label download', PLAIN, initiate(srp(1, 2), lsp(1), CCI), '19/16', true],
      ['native IP', PLAIN, upd(srp(1, 4), lsp(1), EMPTY_ERO), '19/29', true],
      ['a GMPLS update', GMPLS_ONLY, upd(srp(1), lsp(1, 0, G_FLAG), EMPTY_ERO), '19/25', true],
      ['GMPLS instantiation', GMPLS_ONLY, initiate(srp(1), lsp(0, 0, G_FLAG), EMPTY_ERO), '19/27', true],
      ['an SRv6 update', PLAIN, upd(srp(1, 3), lsp(1), EMPTY_ERO), '21/1', true],
      ['an update without U', NO_UPDATE, upd(srp(1), lsp(1), EMPTY_ERO), '19/1', false],
      ['instantiation without I', NO_UPDATE, initiate(srp(1), lsp(0), EMPTY_ERO), '2/0', false],
      ['a trigger without T or F', PLAIN, upd(srp(1), lsp(0, SYNC), EMPTY_ERO), '20/4', false],
      ['too many segments', FULL_OPEN, upd(srp(1, 1), lsp(1), object(7, SEGMENT.repeat(3))), '10/3', false],
      [
        'an unlisted association',
        PLAIN,
        upd(srp(1), lsp(1), object(40, '00000000 00060001 c0000201'), EMPTY_ERO),
        '26/1',
        false,
      ],
      ['an update without an ERO', PLAIN, upd(srp(1), lsp(1)), '6/9', false],
    ],
  ],
])('the %s', (_role, opened, cases) => {
  test.each(cases)('refuses %s', async (_what, open, bytes, code, closes) => {
    const session = await opened({ capabilities: { dbVersion: true, maxSidDepth: 2, associationTypes: [2] } }, open);
    expect(await answers(session, bytes)).toEqual(closes ? [`error ${code}`, 'close 1'] : [`error ${code}`]);
    expect(session.owner.calls).toEqual(closes ? ['up', 'down'] : ['up']);
    expect(session.owner.errors).toHaveLength(1);
  });
});

test('an unusable report fails alone, with its SRP-ID in the error', async () => {
  const { peer, engine } = await openPce();
  peer.send(rpt(lsp(1), EMPTY_ERO, srp(9), lsp(2), lsp(3), EMPTY_ERO));
  expect(await peer.next()).toMatchObject({ errors: [{ srps: [{ id: 9 }], codes: [{ type: 6, value: 9 }] }] });
  expect(engine.indexed.map(({ plspId }) => plspId)).toEqual([1, 3]);
  expect(engine.errors).toMatchObject([{ srpId: 9, plspId: 2 }]);
});

test.each([
  ['a path request', message(3, object(2, '00000000 00000001'), ENDPOINTS, lsp(1, 0, BINDING))],
  ['the SRP object of a report', rpt(object(33, '00000000 00000000', BINDING), lsp(1), EMPTY_ERO)],
])('a binding in %s ends the session as malformed', async (_where, bytes) => {
  const session = await openPce();
  expect(await answers(session, bytes)).toEqual(['close 3']);
  expect(session.engine.calls).toEqual(['up', 'down']);
});

test.each([
  ['an instruction that names its creator without C', rpt(srp(0, 2), lsp(1, 0, '00180001 70000000'), CCI)],
  ['a binding that changes its type', bound('00370008 01800000 01388000', BINDING)],
  ['a segment with an NAI type and no NAI', rpt(srp(0, 1), lsp(1), object(7, '24081009 03e81000'))],
])('a report may have %s', async (_what, bytes) => {
  const session = await openPce();
  expect(await answers(session, bytes)).toEqual([]);
  expect(session.engine.indexed).toHaveLength(1);
});

test('an unusable update fails alone', async () => {
  const session = await openPcc();
  expect(await answers(session, upd(srp(1), lsp(1), srp(2), lsp(2), EMPTY_ERO))).toEqual(['error 6/9']);
  expect(session.owner.messages).toMatchObject([{ updates: [{ srp: { id: 2 } }], faults: undefined }]);
});

test('a delegation that was not agreed is refused, and the LSP is still shown', async () => {
  const session = await openPce({}, NO_UPDATE);
  expect(await answers(session, rpt(lsp(1, DELEGATE, '00170008 00000000 00000001'), EMPTY_ERO))).toEqual([
    'error 19/1',
  ]);
  expect(session.engine.indexed).toMatchObject([{ plspId: 1, delegate: false, dbVersion: undefined }]);
});

test('SR reports of the drafts need no identifiers, and are noted once', async () => {
  const session = await openPce();
  expect(await answers(session, rpt(lsp(1), object(7, '0508 0009 03e81000')).repeat(2))).toEqual([]);
  expect([session.engine.indexed.length, session.engine.notices.length]).toEqual([2, 1]);
});

test('the engine gets the fields that it indexes, and the bytes', async () => {
  const session = await openPce({ capabilities: { dbVersion: true } }, VERSIONS);
  const version = '00170008 00000001 00000002';
  const first =
    srp(0xfffffffe, 1) +
    lsp(0xffffe, 0xab, IDENTIFIERS, '00110004 676f6c64', version) +
    EMPTY_ERO +
    object(5, '49742400');
  await answers(session, rpt(first, lsp(2, 0x4, '00110002 c3a90000', version), EMPTY_ERO), rpt(lsp(0, 0, version)));
  const flags = { delegate: true, sync: true, administrative: true, create: true, remove: false, endOfSync: false };
  expect(session.engine.indexed).toMatchObject([
    { plspId: 0xffffe, srpId: 0xfffffffe, lspId: 7, operational: 2, pathSetupType: 1, name: 'gold', ...flags },
    { plspId: 2, srpId: 0, lspId: undefined, name: 'é', remove: true, bytesPerSecond: 0, hasCcis: false },
    { endOfSync: true, name: undefined, dbVersion: 0x1_0000_0002n },
  ]);
  const [{ bytes, bytesPerSecond }] = session.engine.indexed;
  expect([hexOf(bytes), bytesPerSecond, decodeReport(bytes).lsp.name]).toEqual([first, 1e6, 'gold']);
});

test('messages keep their order, however the bytes are cut', async () => {
  const { peer, clock, engine } = await openPce();
  for (const byte of bytesOf(report(1) + request(1) + report(2))) peer.send(Uint8Array.of(byte));
  await clock.advance(5);
  expect(engine.calls).toEqual(['up', 'reports', 'message', 'reports']);
});

test("unknown replies that the owner finds count toward the session's limit", async () => {
  const { peer, client } = await openPcc({ maxUnknown: 2 });
  for (let i = 0; i < 3; i++) client.send({ kind: 'error', errors: [{ codes: [{ type: 8, value: 0 }] }] });
  expect((await peer.rest()).map(brief)).toEqual(['error 8/0', 'error 8/0', 'close 4']);
});

test("the reason for a close includes the peer's last error", async () => {
  const session = await openPce();
  await answers(session, message(6, object(13, '00001310')), message(7, object(15, '00000001')));
  expect(session.engine.downs).toEqual([{ peer: ROUTER, reason: expect.stringMatching(/Close.*19\/16/) }]);
});
