import { expect, test } from 'vitest';
import { decodeMessage, isEndOfSync } from '../../src/pcep/index.js';
import {
  EMPTY_ERO,
  END_POINTS,
  expectBothWays,
  hex,
  LSP_1,
  lsp1,
  message,
  OPEN,
  PCERR,
  PCINITIATE,
  PCREQ,
  PCRPT,
  RP_1,
  SRP_1,
} from './bytes.js';

const EMPTY_RRO = '08100004';
const LSPA = '09100014 00000000 00000000 00000000 07070000';
const reportOf = (...objects) => decodeMessage(message(PCRPT, ...objects)).reports[0];

test('an LSP that is down may have an empty ERO and RRO', () => {
  expect(reportOf(LSP_1, EMPTY_ERO, EMPTY_RRO)).toEqual({ lsp: lsp1, ero: { hops: [] }, rro: { hops: [] } });
});

test('intended attributes may come before the RRO or after it', () => {
  const before = reportOf(LSP_1, EMPTY_ERO, LSPA, '05100008 447a0000', EMPTY_RRO);
  expect(before.attributes.bandwidth).toEqual({ bytesPerSecond: 1000 });
  expect(reportOf(LSP_1, EMPTY_ERO, EMPTY_RRO, LSPA, '05100008 447a0000')).toEqual(before);
});

test.each([[[]], [[EMPTY_RRO]]])(
  'an attribute that comes twice is actual with P clear and intended with P set (%j)',
  (rro) => {
    const actual = ['05100008 447a0000', '0610000c 00000002 41200000'];
    const intended = ['05120008 44fa0000', '0612000c 00000002 41a00000'];
    for (const objects of [
      [...actual, ...intended, ...rro],
      [...intended, ...actual, ...rro],
      [...rro, ...intended, ...actual],
    ]) {
      const report = reportOf(LSP_1, EMPTY_ERO, ...objects);
      expect(report.actual).toEqual({ bandwidth: { bytesPerSecond: 1000 }, metrics: [{ type: 2, value: 10 }] });
      expect(report.attributes).toEqual({
        bandwidth: { bytesPerSecond: 2000, mandatory: true },
        metrics: [{ type: 2, value: 20, mandatory: true }],
      });
    }
  },
);

test('twelve bytes end the synchronisation, but an instruction with PLSP-ID 0 does not', () => {
  expect(isEndOfSync(decodeMessage(hex('200a000c 20100008 00000000')).reports[0])).toBe(true);
  expect(
    isEndOfSync(reportOf('20100008 00000000', '2c20000c 00000005 00000000', '2f100010 00640000 c0000207 c0000202')),
  ).toBe(false);
});

test('a request may have an LSP object or none', () => {
  const { requests } = decodeMessage(message(PCREQ, RP_1, END_POINTS, LSP_1, RP_1, END_POINTS));
  expect(requests.map(({ lsp }) => lsp)).toEqual([lsp1, undefined]);
});

test("the drafts' forms of segment routing are accepted, and marked", () => {
  const { open } = decodeMessage(message(OPEN, '0110001c 201e7801 00220008 00000001 01000000 001a0004 0000000a'));
  expect([open.pathSetup, open.draftSr]).toEqual([{ types: [1] }, { maxSidDepth: 10 }]);
  const hops = [{ kind: 'segment', draft: true, label: 16010, nai: { kind: 'node', address: '192.0.2.7' } }];
  expectBothWays(message(PCRPT, LSP_1, '07100010 050c1001 03e8a000 c0000207'), {
    kind: 'report',
    reports: [{ lsp: lsp1, ero: { hops } }],
  });
});

test('a four-byte AS number, which now has subobject type 5, is not taken for a segment', () => {
  expect(reportOf(LSP_1, '0710000c 05080000 0000fde9').ero.hops).toEqual([
    { kind: 'unknown', type: 5, body: hex('0000 0000fde9') },
  ]);
});

test('an error that comes before its SRP is matched to it', () => {
  const { errors } = decodeMessage(
    message(PCERR, '0d100008 00001801', SRP_1, '0d100008 00001303', '2110000c 00000000 00000002', LSP_1),
  );
  expect(errors).toEqual([
    { codes: [{ type: 24, value: 1 }], srps: [{ id: 1 }] },
    { codes: [{ type: 19, value: 3 }], srps: [{ id: 2 }], lsp: lsp1 },
  ]);
});

test('the name in an LSP exclusion may lack its padding', () => {
  const [request] = decodeMessage(
    message(PCREQ, RP_1, END_POINTS, '11100014 00000000 0b050000 61 0b060000 6263 00'),
  ).requests;
  expect(request.attributes.xro.exclusions).toEqual([
    { kind: 'lsp', name: 'a' },
    { kind: 'lsp', name: 'bc' },
  ]);
});

test('a name may end with a zero byte', () => {
  expect(reportOf('20100010 00001000 00110003 61620000', EMPTY_ERO).lsp.name).toBe('ab');
});

test('unassigned flags are ignored', () => {
  expect(reportOf('211c000c fffffffc 00000001', LSP_1, EMPTY_ERO).srp).toEqual({ id: 1 });
});

test('an EPR after a label CCI is ignored', () => {
  const { requests } = decodeMessage(
    message(PCINITIATE, SRP_1, LSP_1, '2c100010 00000001 00000000 00010000', '2f100010 00640000 c0000207 c0000202'),
  );
  expect(requests).toEqual([{ srp: { id: 1 }, lsp: lsp1, ccis: [{ kind: 'label', id: 1, label: 16 }] }]);
});

test('of two metrics of one kind in a request, the first counts', () => {
  const metrics = ['0610000c 00000102 41a00000', '0610000c 00000102 41200000', '0610000c 00000002 00000000'];
  expect(decodeMessage(message(PCREQ, RP_1, END_POINTS, ...metrics)).requests[0].attributes.metrics).toEqual([
    { type: 2, bound: true, value: 20 },
    { type: 2, value: 0 },
  ]);
});
