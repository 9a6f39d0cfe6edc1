import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  bindingLabelOf,
  decodeMessage,
  encodeLabel,
  encodeMessage,
  ERROR,
  formatMessage,
} from '../../src/pcep/index.js';
import { expectBothWays, hex, toHex } from '../pcep/bytes.js';
import { reference } from '../support/reference.js';

const vector = (name) => readFileSync(reference('vectors', name));
const NAMES = ['opendaylight', 'pathd', 'vendor'].flatMap((folder) =>
  readdirSync(reference('vectors', folder)).map((file) => `${folder}/${file}`),
);

const INVALID = {
  'opendaylight/PCRep.invalid.bin': ERROR.rpMissing,
  'opendaylight/PCReq.invalid.bin': ERROR.rpMissing,
  'opendaylight/PCReq.6.invalid.bin': ERROR.pFlagNotSet,
  'opendaylight/inline-testMissingLspObjectErrorInPcRptMsg.bin': ERROR.lspMissing,
  'opendaylight/inline-testUnexpectedRroObjectInPcUpdMsg.bin': ERROR.unsupportedObjectClass,
};

test.each(Object.entries(INVALID))('%s is refused with %j', (name, code) => {
  expect(decodeMessage(vector(name)).faults.map((fault) => fault.code)).toEqual([code]);
});

/** These break a rule for senders, which we do not repeat: the P flag of a reply's RP, and the zero after a name. */
const NORMALISED = ['opendaylight/PCEPReplyMessage1.bin', 'vendor/report_cisco_pcc.bin'];

test.each(NAMES.filter((name) => !(name in INVALID)))('%s decodes, and is encoded with all that it said', (name) => {
  const bytes = vector(name);
  const message = decodeMessage(bytes);
  expect(message.faults).toBeUndefined();
  const again = encodeMessage(message);
  if (name.startsWith('pathd/')) expect(toHex(again)).toBe(toHex(bytes));
  if (NORMALISED.includes(name)) return;
  expect(decodeMessage(again)).toEqual(message);
  expect(formatMessage(again).sort()).toEqual(formatMessage(bytes).sort());
});

test("a Cisco router's report keeps what is its own", () => {
  const [{ lsp, ero, otherObjects }] = decodeMessage(vector('vendor/report_cisco_pcc.bin')).reports;
  expect([lsp.name, bindingLabelOf(lsp), ero.hops]).toEqual(['cfg_R6-to-R1', 24023, []]);
  expect(otherObjects).toMatchObject([{ objectClass: 5, objectType: 5 }]);
});

describe('the worked examples', () => {
  const examples = vector('worked-examples.txt')
    .toString()
    .split('\n\n')
    .slice(1)
    .map((text) => hex(text.replace(/#.*/g, '')));
  const [A, B, NEXT] = ['192.0.2.1', '192.0.2.7', '198.51.100.2'];
  const lsp = {
    plspId: 2,
    operational: 0,
    identifiers: { sender: A, lspId: 1, tunnelId: 1, extendedTunnelId: A, endpoint: B },
  };
  const labels = (srp, ...ccis) => [
    { srp: { ...srp, pathSetupType: 2 }, lsp, ccis: ccis.map((cci) => ({ kind: 'label', ...cci })) },
  ];
  const nativeIp = (id, plspId, ccId, instruction) => [
    {
      srp: { id, pathSetupType: 4 },
      lsp: { plspId, operational: 0, name: 'Class A' },
      ccis: [{ kind: 'native-ip', id: ccId, name: 'Class A', instruction }],
    },
  ];
  const label = encodeLabel({ kind: 'dwdm', spacingGhz: 50, n: -3 });

  const STATED = [
    {
      kind: 'open',
      open: {
        keepalive: 30,
        deadTimer: 120,
        sessionId: 1,
        stateful: { update: true, instantiation: true },
        pathSetup: { types: [0, 2, 4], pcecc: { labels: true, nativeIp: true } },
        gmpls: { report: true, update: true, instantiation: true },
      },
    },
    {
      kind: 'initiate',
      requests: labels(
        { id: 7 },
        { id: 101, label: 100016 },
        { id: 102, label: 200016, out: true, nextHop: { address: NEXT } },
      ),
    },
    { kind: 'initiate', requests: labels({ id: 8 }, { id: 103, label: 0, pccAllocation: true }) },
    { kind: 'report', reports: labels({ id: 9, remove: true }, { id: 103, label: 24001, pccAllocation: true }) },
    { kind: 'error', errors: [{ srps: [{ id: 7, pathSetupType: 2 }], codes: [ERROR.labelOutOfRange] }] },
    {
      kind: 'initiate',
      requests: nativeIp(10, 0, 201, {
        kind: 'bpi',
        peerAs: 65001,
        ettl: 4,
        status: 0,
        errorCode: 0,
        tunnel: true,
        local: A,
        peer: B,
      }),
    },
    {
      kind: 'report',
      reports: nativeIp(0, 5, 202, {
        kind: 'bpi',
        peerAs: 4200000000,
        ettl: 0,
        status: 3,
        errorCode: 2,
        local: '2001:db8::1',
        peer: '2001:db8::7',
      }),
    },
    { kind: 'initiate', requests: nativeIp(11, 0, 203, { kind: 'epr', priority: 100, peer: B, nextHop: NEXT }) },
    {
      kind: 'initiate',
      requests: nativeIp(12, 0, 204, { kind: 'ppa', peer: B, prefixes: ['203.0.113.0/25', '203.0.113.128/26'] }),
    },
    {
      kind: 'initiate',
      requests: [
        {
          srp: { id: 13 },
          lsp: {
            plspId: 0,
            operational: 0,
            delegate: true,
            administrative: true,
            name: 'wave',
            extendedFlags: { gmpls: true, bidirectional: true, granularity: 'label' },
          },
          endpoints: {
            source: A,
            destination: B,
            generalized: {
              source: { restrictions: [{ labelRequest: { encoding: 8, switchingType: 150, gpid: 37 } }] },
              destination: {},
            },
          },
          ero: {
            hops: [
              { kind: 'address', address: '198.51.100.1' },
              { kind: 'label', label },
              { kind: 'label', label, upstream: true },
            ],
          },
        },
      ],
    },
    {
      kind: 'request',
      requests: [
        {
          rp: { id: 1, mandatory: true },
          endpoints: { source: A, destination: B, mandatory: true },
          attributes: { xro: { exclusions: [{ kind: 'lsp', name: 'wave-2' }] } },
        },
      ],
    },
  ];

  test.each(examples.map((bytes, i) => [i + 1, bytes]))(
    'number %i decodes to the stated values and encodes to the same bytes',
    (number, bytes) => {
      expectBothWays(bytes, STATED[number - 1]);
    },
  );

  test('are all there', () => expect(examples).toHaveLength(STATED.length));
});
