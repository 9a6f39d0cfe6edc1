import { describe, expect, test } from 'vitest';
import {
  bindingLabelOf,
  colorOf,
  decodeMessage,
  decodeReport,
  describeError,
  encodeMessage,
  encodeReport,
  EncodeError,
  ERROR,
  errorReply,
  formatMessage,
  splitReports,
  isKnownError,
  associationKey,
} from '../../src/pcep/index.js';
import {
  EMPTY_ERO,
  END_POINTS,
  expectBothWays,
  hex,
  LSP_1,
  lsp1,
  message,
  PCERR,
  PCREQ,
  PCRPT,
  RP_1,
  rp1,
  SRP_1,
  toHex,
} from './bytes.js';
import { SAMPLES } from './samples.js';

test.each(Object.keys(SAMPLES))('%s decodes to its values and encodes to its bytes', (name) =>
  expectBothWays(...SAMPLES[name]),
);

test('an error code is described in the words of the registry', () => {
  expect(describeError(ERROR.labelOutOfRange)).toBe('Label out of range (PCEP error 31/1)');
  expect(describeError({ type: 31, value: 99 })).toBe('PCECC failure (PCEP error 31/99)');
  expect(describeError({ type: 200, value: 1 })).toBe('Unknown error (PCEP error 200/1)');
});

test('every code of the table is known, also one whose type has no values', () => {
  expect(Object.values(ERROR).filter(({ type, value }) => !isKnownError(`${type}/${value}`))).toEqual([]);
  expect(['2/1', '31/99', '200/1'].filter(isKnownError)).toEqual([]);
});

test('the SR policies of one head end are different groups, though they share an association ID', () => {
  const key = (color, endpoint) => associationKey({ type: 6, id: 1, source: '192.0.2.1', policy: { color, endpoint } });
  expect(key(1, '192.0.2.7')).toBe(key(1, '192.0.2.7'));
  expect(key(1, '192.0.2.7')).not.toBe(key(2, '192.0.2.7'));
  expect(key(1, '192.0.2.7')).not.toBe(key(1, '192.0.2.8'));
});

test('the P flag is set in a request and cleared in the error that answers it', () => {
  const request = { rp: { id: 1 }, endpoints: { source: '192.0.2.1', destination: '192.0.2.7' } };
  expect(encodeMessage({ kind: 'request', requests: [request] })).toEqual(message(PCREQ, RP_1, END_POINTS));
  expect(encodeMessage(errorReply(ERROR.rroMissing, { rp: rp1 }))).toEqual(
    message(PCERR, '0210000c 00000000 00000001', '0d100008 00000602'),
  );
});

test('a PCRpt splits into reports that decode alone', () => {
  const reports = [SRP_1 + LSP_1 + EMPTY_ERO, LSP_1 + EMPTY_ERO, SRP_1 + LSP_1 + EMPTY_ERO].map(hex);
  expect(splitReports(message(PCRPT, ...reports.map(toHex)))).toEqual(reports);
  expect(decodeReport(reports[1])).toEqual({ lsp: lsp1, ero: { hops: [] } });
  expect(encodeReport(decodeReport(reports[0]))).toEqual(reports[0]);
});

test('decoded values do not share memory with the input', () => {
  const [bytes, value] = SAMPLES['an unknown TLV, subobject and object'];
  const input = Buffer.from(bytes);
  const decoded = decodeMessage(input);
  input.fill(0);
  expect(decoded).toEqual(value);
});

test.each([
  ['5ac3bc72', 'Zür'],
  ['5afc72e9', 'Z\udcfcr\udce9'],
  ['f09f9280', '💀'],
])('the name %s goes back to its router unchanged', (bytes, name) => {
  expectBothWays(message(PCRPT, `20100010 00001000 00110004 ${bytes}`, EMPTY_ERO), {
    kind: 'report',
    reports: [{ lsp: { ...lsp1, name }, ero: { hops: [] } }],
  });
});

test('a color and a binding label are found in each of their forms', () => {
  const entry = (name) => (({ reports, requests }) => (reports ?? requests)[0])(decodeMessage(SAMPLES[name][0]));
  const colored = [
    'RFC 9862 SR policy',
    'RFC 9357, 9862 and 9863 TLVs of an LSP',
    "Cisco's color",
    'RFC 8745 protection',
  ];
  expect(colored.map((name) => colorOf(entry(name)))).toEqual([100, 100, 100, undefined]);
  const bound = ['RFC 9604 bindings', "Cisco's binding label", 'an unknown TLV, subobject and object'];
  expect(bound.map((name) => bindingLabelOf(entry(name).lsp))).toEqual([1111, 1111, undefined]);
});

test('a message is formatted object by object, with its numbers named', () => {
  expect(
    formatMessage(
      message(
        PCRPT,
        '20120010 00001011 00110003 610a6200',
        '0710000c 24080009 03e8a000',
        '05100008 4e9502f9',
        '05100004',
      ),
    ),
  ).toEqual([
    'PCRpt, 44 bytes',
    '  LSP         PLSP ID 1, operational up (1), delegate, name "a\\nb", P flag',
    '  ERO         1 subobject',
    '              - segment: label 16010',
    '  BANDWIDTH   10 Gb/s (1250000000 bytes/s)',
    '  BANDWIDTH   malformed: 0x',
  ]);
});

describe('encoding refuses', () => {
  const ero = { hops: [] };
  const cci = (fields) => ({ ccis: [{ kind: 'label', id: 1, label: 16, ...fields }] });
  const instruction = (fields) => ({
    ccis: [{ kind: 'native-ip', id: 1, instruction: { peer: '192.0.2.1', ...fields } }],
  });
  const hop = (fields) => ({ ero: { hops: [fields] } });
  const bandwidth = (bytesPerSecond) => ({ attributes: { bandwidth: { bytesPerSecond } } });

  const cases = [
    [cci({ label: 2 ** 20 }), 'the label is 1048576, but must be a whole number from 0 to 1048575'],
    [cci({ label: 16.5 }), 'the label is 16.5'],
    [cci({ label: undefined }), 'the label is undefined'],
    [cci({ id: -1 }), 'the CC-ID is -1'],
    [cci({ id: 2 ** 32 }), 'the CC-ID is 4294967296'],
    [cci({ nextHop: { address: '192.0.2.256' } }), 'must be an IPv4 address'],
    [cci({ nextHop: { address: '192.0.2' } }), 'must be an IPv4 address'],
    [cci({ nextHop: { address: '::1', interfaceId: 1 } }), 'must be an IPv4 address'],
    [{ lsp: { plspId: 2 ** 20 } }, 'the PLSP-ID is 1048576'],
    [{ lsp: { plspId: 1, dbVersion: 2n ** 64n } }, 'does not fit 64 bits'],
    [{ lsp: { plspId: 1, name: 'x'.repeat(65536) } }, 'the limit is 65535'],
    [{ lsp: { plspId: 1, bindings: [{ type: 2, label: 16 }] } }, 'a binding of type 2'],
    [
      { associations: [{ type: 1, id: 1, source: '192.0.2.1', preference: 5 }] },
      'an association of type 1 cannot have preference',
    ],
    [{ lsp: { plspId: 1, bindings: [{ type: 3, sid: '::1', data: hex('00') }] } }, 'must have 8'],
    [instruction({ kind: 'epr', priority: 1, nextHop: '::1' }), 'the next hop is "::1"'],
    [instruction({ kind: 'ppa', prefixes: new Array(256).fill('10.0.0.0/8') }), 'the number of prefixes is 256'],
    [instruction({ kind: 'ppa', prefixes: ['10.0.0.0/33'] }), 'is not a prefix'],
    [hop({ kind: 'address', address: '192.0.2.1', prefixLength: 33 }), 'cannot have length 33'],
    [hop({ kind: 'segment' }), 'needs a label, an index or an NAI'],
    [hop({ kind: 'label', label: hex('0102') }), 'a multiple of 4'],
    [
      { attributes: { xro: { exclusions: [{ kind: 'lsp', name: 'x'.repeat(249) }] } } },
      'the length of a subobject is 256',
    ],
    [bandwidth(-1), 'not negative'],
    [bandwidth(NaN), 'cannot hold'],
    [bandwidth(1e39), 'cannot hold'],
    [{ actual: { bandwidth: { bytesPerSecond: 1 } } }, 'need an RRO'],
  ];

  test.each(cases.map(([fields, cause]) => [cause, fields]))('saying "%s"', (cause, fields) => {
    const encode = () => encodeMessage({ kind: 'report', reports: [{ lsp: lsp1, ero, ...fields }] });
    expect(encode).toThrow(EncodeError);
    expect(encode).toThrow(cause);
  });

  test('a message with no entries', () =>
    expect(() => encodeMessage({ kind: 'update', updates: [] })).toThrow(EncodeError));
});
