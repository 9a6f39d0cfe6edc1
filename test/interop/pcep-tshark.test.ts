import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { PcapWriter } from '../../src/files/capture/pcap-writer.js';
import { readCapture } from '../../src/files/capture/read.js';
import { encodeMessage } from '../../src/pcep/index.js';
import { SAMPLES } from '../pcep/samples.js';
import { scratchFile } from '../support/scratch.js';

const TIME = Date.UTC(2024, 0, 1, 12, 0, 0, 250);

function captureOf(names, [from, to] = ['192.0.2.1', '192.0.2.7']) {
  const writer = new PcapWriter();
  const ends = { source: { host: from, port: 4189 }, destination: { host: to, port: 50000 } };
  const packets = names.map((name) => writer.packets({ time: TIME, ...ends, bytes: encodeMessage(SAMPLES[name][1]) }));
  return scratchFile('messages.pcap', Buffer.concat([writer.header(), ...packets]));
}

/** A row of values for each packet. */
function tshark(path, ...fields) {
  const options = [
    '-o',
    'tcp.check_checksum:TRUE',
    '-o',
    'ip.check_checksum:TRUE',
    '-T',
    'fields',
    ...fields.flatMap((field) => ['-e', field]),
  ];
  const output = execFileSync('tshark', ['-r', path, ...options], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return output
    .split('\n')
    .slice(0, -1)
    .map((row) => row.split('\t'));
}

/** The objects that tshark 4.0 does not know. */
const BEYOND_TSHARK = /^an unknown|RFC (9050 labels|9757|8282|4606|4328|7139|6003|7792|8779 (endpoints|load))/;

/** Where tshark 4.0 complains of bytes that are as their RFC draws them. */
const KNOWN_COMPLAINTS = {
  // It does not know the subobjects for labels and LSPs, and expects the AS subobject of a draft.
  'RFC 5521, 7896 and 8779 IRO': 'Non defined subobject (10)',
  'RFC 5521, 8779 and 9504 XRO':
    'Non defined subobject (10),Bad autonomous system number subobject: length 4 != 8,Non defined subobject (11)',
  // It reads the extended tunnel ID of 16 bytes as an integer.
  'RFC 8231 report over IPv6': 'Trying to fetch an unsigned integer with length 16,Trailing stray characters',
  // It shows the right range, and then reads past it.
  'RFC 8697 range': 'Malformed Packet (Exception occurred)',
};

test('tshark finds nothing wrong in the messages that it knows', () => {
  const names = Object.keys(SAMPLES).filter((name) => !BEYOND_TSHARK.test(name));
  const rows = tshark(captureOf(names), 'pcep.msg', '_ws.expert.message');
  expect(names.map((name, i) => [name, ...rows[i]])).toEqual(
    names.map((name) => [name, String(SAMPLES[name][0][1]), KNOWN_COMPLAINTS[name] ?? '']),
  );
});

test('tshark reads the values that we encoded', () => {
  const expected = {
    'RFC 8231 report over IPv6': {
      'pcep.obj.lsp.plsp-id': '1048575',
      'pcep.obj.lsp.flags.operational': '2',
      'pcep.tlv.symbolic-path-name': 'gold',
    },
    'RFC 8664 labels': { 'pcep.subobj.sr.sid.label': '16010,16011,24001', 'pcep.subobj.sr.nai.ipv4node': '192.0.2.7' },
    'RFC 5440 constraints': {
      'pcep.bandwidth': '1.25e+09',
      'pcep.obj.metric.metric_value': '10',
      'pcep.obj.lspa.holding_priority': '3',
    },
    'RFC 9862 SR policy': {
      'pcep.tlv.extended_association_id.color': '100',
      'pcep.tlv.sr_policy_cpath_preference': '200',
      'pcep.tlv.sr_policy_cpath_id.originator_ipv4_address': '192.0.2.1',
    },
  };
  const fields = Object.values(expected).flatMap(Object.keys);
  const rows = tshark(captureOf(Object.keys(expected)), ...fields);
  expect(rows.map((row) => Object.fromEntries(fields.map((field, i) => [field, row[i]])))).toMatchObject(
    Object.values(expected),
  );
});

test('tshark accepts the checksums of a capture over IPv6', () => {
  const path = captureOf(['RFC 5440 Open', 'RFC 5440 Keepalive'], ['2001:db8::1', '2001:db8::7']);
  expect(tshark(path, 'ipv6.src', 'tcp.checksum.status', 'pcep.msg')).toEqual([
    ['2001:db8::1', '1', '1'],
    ['2001:db8::1', '1', '2'],
  ]);
});

test.each([['pcap'], ['nsecpcap'], ['pcapng'], ['nsecpcap', 'pcapng']])(
  'a capture that editcap saved as %s is read',
  async (...formats) => {
    const names = ['RFC 5440 Open', 'RFC 8664 labels'];
    const path = formats.reduce((from, format) => {
      execFileSync('editcap', ['-F', format, from, `${from}.${format}`]);
      return `${from}.${format}`;
    }, captureOf(names));
    const pieces = [...(await readCapture(path)).pieces];
    expect(pieces.map(({ bytes }) => new Uint8Array(bytes))).toEqual(names.map((name) => SAMPLES[name][0]));
    expect(pieces[0].packet.time).toBeCloseTo(TIME);
  },
);
