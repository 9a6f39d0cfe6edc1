import { expect, test } from 'vitest';
import { DecodeError, decodeMessage, ERROR } from '../../src/pcep/index.js';
import {
  EMPTY_ERO,
  END_POINTS,
  faultOf,
  hex,
  LSP_1,
  message,
  OPEN,
  PCERR,
  PCINITIATE,
  PCREP,
  PCREQ,
  PCRPT,
  PCUPD,
  RP_1,
  SRP_1,
} from './bytes.js';

const SRP_PCECC = '21100014 00000000 00000001 001c0004 00000002';
const SRP_NATIVE_IP = '21100014 00000000 00000001 001c0004 00000004';
const NATIVE_CCI = '2c20000c 00000005 00000000';
const EPR = '2f100010 00640000 c0000207 c0000202';
const update = (...objects) => message(PCUPD, SRP_1, LSP_1, ...objects);
const labelSet = (word) => `04520024 00000000 00270004 c0000201 002b0008 ${word} 24000005 00270004 c0000207`;

test.each([
  ['another version', hex('40020004'), 0],
  ['a length below the header', hex('20020002'), 2],
  ['fewer bytes than the length', hex('200a0008 2010'), 2],
  ['an object of length 0', message(PCRPT, LSP_1, '07100000'), 12],
  ['an object that is not whole words', message(PCRPT, '20100006 00001000'), 4],
  ['an object longer than its message', message(PCREQ, RP_1, '04120010 00000000'), 16],
  ['a Keepalive with a body', message(2, LSP_1), 4],
])('framing is lost at %s', (_, bytes, offset) => {
  expect(() => decodeMessage(bytes)).toThrow(expect.objectContaining({ framingLost: true, offset }));
});

test.each([
  ['an Open without its object', '1/1', message(OPEN)],
  ['an Open with a short TLV', '1/1', message(OPEN, '01100010 201e7801 00100002 00000000')],
  ['an OPEN object of version 2', '1/8', message(OPEN, '01100008 401e7801')],
  ['an empty list of path setup types', '10/11', message(OPEN, '01100010 201e7801 00220004 00000000')],
  ['a PCErr without an error', '10/11', message(PCERR, SRP_1)],
  ['a request without RP', '6/1', message(PCREQ, END_POINTS)],
  ['a reply without RP', '6/1', message(PCREP, EMPTY_ERO)],
  ['a request without END-POINTS', '6/3', message(PCREQ, RP_1)],
  ['an RP without the P flag', '10/1', message(PCREQ, '0210000c 00000000 00000001', END_POINTS)],
  ['END-POINTS without the P flag', '10/1', message(PCREQ, RP_1, '0410000c c0000201 c0000207')],
  ['a multipoint endpoint type', '4/7', message(PCREQ, RP_1, '04520008 00000001')],
  ['an old label outside a reoptimisation', '10/28', message(PCREQ, RP_1, labelSet('00008002'))],
  ['an old label that is loose', '10/29', message(PCREQ, RP_1, labelSet('00018002'))],
  ['an old label that is excluded', '10/30', message(PCREQ, RP_1, labelSet('01008002'))],
  ['generalized bandwidth of length 0', '10/24', update(EMPTY_ERO, '0530000c 00000000 04000000')],
  ['a bandwidth that is not a number', '10/11', update(EMPTY_ERO, '05100008 7fc00000')],
  ['a negative bandwidth', '10/11', update(EMPTY_ERO, '05100008 c47a0000')],
  ['an empty PCRpt', '6/8', message(PCRPT)],
  ['a report without LSP', '6/8', message(PCRPT, SRP_1, EMPTY_ERO)],
  ['an LSP object of an unknown type', '3/2', message(PCRPT, '20200008 00001000', EMPTY_ERO)],
  ['an SRP object of an unknown type', '3/2', message(PCRPT, '2120000c 00000000 00000001', LSP_1, EMPTY_ERO)],
  ['a report without ERO', '6/9', message(PCRPT, LSP_1)],
  ['an update without ERO', '6/9', update()],
  ['an instantiation without ERO', '6/9', message(PCINITIATE, SRP_1, '20100008 00000000')],
  ['an update without SRP', '6/10', message(PCUPD, LSP_1, EMPTY_ERO)],
  ['a PCECC report without CCI', '6/17', message(PCRPT, SRP_PCECC, LSP_1)],
  ['an EPR without CCI', '6/17', message(PCINITIATE, SRP_NATIVE_IP, LSP_1, EPR)],
  ['a native IP report of PLSP-ID 0 without CCI', '6/17', message(PCRPT, SRP_NATIVE_IP, '20100008 00000000', EPR)],
  ['a native IP CCI alone', '6/19', message(PCINITIATE, SRP_NATIVE_IP, LSP_1, NATIVE_CCI)],
  ['a native IP CCI before another', '6/19', message(PCINITIATE, SRP_NATIVE_IP, LSP_1, NATIVE_CCI, NATIVE_CCI, EPR)],
  ['two objects after one CCI', '19/22', message(PCINITIATE, SRP_NATIVE_IP, LSP_1, NATIVE_CCI, EPR, EPR)],
  ['a subobject of length 0', '10/11', update('07100008 01000000')],
  ['a prefix of length 33', '10/11', update('0710000c 0108c000 02012100')],
  ['segments among addresses', '10/5', update('07100014 24080009 03e8a000 0108c000 02012000')],
  ['an ERO segment with nothing', '10/6', update('07100008 2404000c')],
  ['an RRO segment with nothing', '10/7', message(PCRPT, LSP_1, EMPTY_ERO, '08100008 2404000c')],
  [
    'recorded segments among addresses',
    '10/10',
    message(PCRPT, LSP_1, EMPTY_ERO, '08100014 24080009 03e8a000 0108c000 02012000'),
  ],
  ['a segment that lacks the NAI that it announces', '10/11', update('0710000c 24081001 03e8a000')],
  ['an unknown NAI type', '10/13', update('0710000c 24087001 03e8a000')],
  ['a label beside an index', '10/20', update('07100014 24080009 03e8a000 24080008 00000007')],
])('%s is answered with %s, and framing is kept', (_, code, bytes) => {
  const fault = faultOf(bytes);
  expect(fault).toBeInstanceOf(DecodeError);
  expect([`${fault.code.type}/${fault.code.value}`, fault.framingLost]).toEqual([code, false]);
});

test('an unusable report does not lose its neighbours, and its fault says which it was', () => {
  const bad = ['2110000c 00000000 00000007', '20100008 00002000', '07100008 01090000'];
  const { reports, faults } = decodeMessage(message(PCRPT, LSP_1, EMPTY_ERO, ...bad, '20100008 00003000', EMPTY_ERO));
  expect(reports.map(({ lsp }) => lsp.plspId)).toEqual([1, 3]);
  expect(faults).toMatchObject([{ offset: 40, srp: { id: 7 }, lsp: { plspId: 2 } }]);
  expect(faults[0].message).toBe('ERO has a subobject of length 9, where 4 bytes remain');
});

test('a fault in the TLVs of an SRP or RP still names it', () => {
  expect(faultOf(message(PCUPD, '21100010 00000000 00000007 001c0004', LSP_1, EMPTY_ERO)).srp).toEqual({ id: 7 });
  expect(faultOf(message(PCREQ, '02120010 00000000 00000008 001c0004', END_POINTS)).rp).toEqual({ id: 8 });
});

test('only the request that insists on an unknown object is refused', () => {
  const objects = [
    [RP_1, END_POINTS, 'c8120004'],
    [RP_1, END_POINTS, '05520004'],
    [RP_1, '04320004'],
    [RP_1, END_POINTS, 'c8100004'],
  ];
  expect(decodeMessage(message(PCREQ, ...objects.flat())).requests.map(({ refusal }) => refusal)).toEqual([
    ERROR.unrecognizedObjectClass,
    ERROR.unrecognizedObjectType,
    ERROR.unsupportedObjectType,
    undefined,
  ]);
});

test('an SVEC between requests is not lost', () => {
  const { sets, requests } = decodeMessage(
    message(PCREQ, RP_1, END_POINTS, '0b10000c 00000001 00000001', RP_1, END_POINTS),
  );
  expect([sets, requests.length]).toEqual([[{ svec: { requestIds: [1], linkDiverse: true } }], 2]);
});
