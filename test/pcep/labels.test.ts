import { expect, test } from 'vitest';
import { decodeLabel, decodeLabels, EncodeError, encodeLabel } from '../../src/pcep/index.js';
import { hex } from './bytes.js';

test.each([
  ['RFC 6205 appendix A', '24000005', { kind: 'dwdm', spacingGhz: 50, n: 5 }],
  ['RFC 6205 §3.2', '29ff8000', { kind: 'dwdm', spacingGhz: 12.5, n: -32768, identifier: 511 }],
  ['RFC 6205 appendix B', '4200fff9', { kind: 'cwdm', n: -7 }],
  ['RFC 7699 appendix A', '6a00fff8 00040000', { kind: 'flexi-grid', n: -8, m: 4 }],
  ['RFC 7139 §6.4, ODU1 in OTU1', '00000000', { kind: 'otn-tdm', tributaryPort: 0, slotCount: 0, slots: [] }],
  ['RFC 7139 §6.4, ODU0 in ODU2', '00200008 40000000', { kind: 'otn-tdm', tributaryPort: 2, slotCount: 8, slots: [2] }],
  [
    'RFC 7139 §6.4, ODU2 in ODU3',
    '00100010 6a000000',
    { kind: 'otn-tdm', tributaryPort: 1, slotCount: 16, slots: [2, 3, 5, 7] },
  ],
  [
    'RFC 7139 §6.1, in an ODU4',
    '05000050 00000001 80000000 00010000',
    { kind: 'otn-tdm', tributaryPort: 80, slotCount: 80, slots: [32, 33, 80] },
  ],
  ['RFC 4606 §3', '00090274', { kind: 'sonet-sdh', s: 9, u: 0, k: 2, l: 7, m: 4 }],
  ['RFC 4606 §3, a VC-3', '01003000', { kind: 'sonet-sdh', s: 256, u: 3, k: 0, l: 0, m: 0 }],
  ['RFC 4328 §5, ODU1 in OTU1', '00000001', { kind: 'g709', t1: 1, t2: 0, t3: 0 }],
  ['RFC 4328 §5, ODU1 in ODTUG2', '00000008', { kind: 'g709', t1: 0, t2: 4, t3: 0 }],
])('the label of %s is %s', (_, bytes, label) => {
  expect(encodeLabel(label)).toEqual(hex(bytes));
  expect(decodeLabel(label.kind, hex(bytes))).toEqual(label);
});

test('the four labels of an ODU2 in an ODU3 are read in order (RFC 4328 §5)', () => {
  expect(decodeLabels('g709', hex('00000120 00000160 00000170 000001a0')).map(({ t3 }) => t3)).toEqual([
    18, 22, 23, 26,
  ]);
});

test.each([
  ['dwdm', '4200fff9'],
  ['dwdm', '2e000001'],
  ['dwdm', '24000005 24000006'],
  ['flexi-grid', '6a00fff8'],
  ['otn-tdm', '00200008'],
])('a %s label is not %s', (kind, bytes) => {
  expect(decodeLabel(kind, hex(bytes))).toBeUndefined();
});

test.each([
  { kind: 'dwdm', spacingGhz: 75, n: 0 },
  { kind: 'dwdm', spacingGhz: 50, n: 32768 },
  { kind: 'flexi-grid', n: 0.5, m: 1 },
  { kind: 'otn-tdm', tributaryPort: 1, slotCount: 8, slots: [9] },
  { kind: 'sonet-sdh', s: 1, u: 16, k: 0, l: 0, m: 0 },
])('%j cannot be encoded', (label) => expect(() => encodeLabel(label)).toThrow(EncodeError));
