import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { pcap, tcpPacket } from '../support/pcap.js';

const decode = (input, ...flags) => runCli(['decode', '-', ...flags], { input });
const bytes = (text) => Buffer.from(text, 'hex');

test('hex is printed readably, with no control character of a name reaching the terminal', async () => {
  expect(await decode('20020004 200a0018 20100010 00001000 00110004 1b61c29b 07100004')).toMatchObject({
    code: 0,
    stderr: '',
    stdout:
      'Keepalive, 4 bytes\n\nPCRpt, 24 bytes\n  LSP         PLSP ID 1, operational down (0), name "\\u001ba\\u009b"\n  ERO         0 subobjects\n',
  });
});

test('bad messages give their offset and cause, and the good ones are still printed', async () => {
  const { code, stdout, stderr } = await decode(bytes('20020004200a000c201000080000100020020004200a0010'), '--json');
  expect(code).toBe(1);
  expect(stderr.split('\n')).toEqual([
    'pcegate: standard input: offset 8: the ERO object is missing (PCEP error 6/9)',
    'pcegate: standard input: offset 20: the last message is cut short after 4 bytes',
    '',
  ]);
  expect(JSON.parse(stdout)).toMatchObject([
    { offset: 0, kind: 'keepalive' },
    { offset: 4, faults: [{ code: { type: 6, value: 9 } }] },
    { offset: 16 },
  ]);
});

test('a capture is reassembled on any port, other traffic is passed over, and TLS ends it', async () => {
  const packets = [
    tcpPacket(1, 'GET / HTTP/1.1', { port: 80 }),
    tcpPacket(1, bytes('200200042007000c0f10'), { port: 5000 }),
    tcpPacket(11, bytes('000800000002'), { port: 5000 }),
    tcpPacket(1, bytes('200d00041603010200')),
  ];
  const { code, stdout, stderr } = await decode(pcap(packets), '--json');
  expect(JSON.parse(stdout)).toMatchObject([
    { kind: 'keepalive', packet: 2, source: '192.0.2.1:50000', destination: '192.0.2.7:5000' },
    { kind: 'close', close: { reason: 2 }, packet: 3, time: '1970-01-01T00:00:02.000Z' },
    { kind: 'start-tls' },
  ]);
  expect([code, stderr]).toEqual([0, expect.stringContaining('the rest is encrypted with TLS')]);
});

test('after a hole in a capture, decoding goes on at the next message', async () => {
  const { code, stdout, stderr } = await decode(
    pcap([tcpPacket(1, bytes('2007000c0f10')), tcpPacket(13, bytes('20020004'))]),
  );
  expect([code, stderr, stdout]).toEqual([
    1,
    expect.stringContaining('offset 6: the capture lacks 6 bytes'),
    expect.stringContaining('Keepalive'),
  ]);
});

test('an empty file is a failure', async () => {
  expect(await decode('')).toMatchObject({ code: 1, stderr: 'pcegate: standard input: holds no PCEP messages\n' });
});
