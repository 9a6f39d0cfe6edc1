import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PcapWriter } from '../../src/files/capture/pcap-writer.js';
import { pcapPackets } from '../../src/files/capture/pcap.js';
import { pcapngPackets } from '../../src/files/capture/pcapng.js';
import { reassemble } from '../../src/files/capture/reassembly.js';
import { readCapture } from '../../src/files/capture/read.js';
import { FileError } from '../../src/files/text.js';
import { pcap, tcpPacket } from '../support/pcap.js';
import { scratchFile } from '../support/scratch.js';
import { fuzzing } from '../support/fuzz.js';

const read = (content) => readCapture(scratchFile('input', content));
const piecesOf = async (content) => [...(await read(content)).pieces];
const textOf = async (content) =>
  (await piecesOf(content)).map(({ missing, bytes }) => '?'.repeat(missing) + bytes).join('');

describe('hex', () => {
  const BYTES = '200a0014201000100000100000110002 61620000'.replace(' ', '');

  test.each([
    ['plain', BYTES.toUpperCase()],
    ['commented words', '# a report\n200a0014 // header\n20100010 00001000\n\n00110002 61620000\n'],
    ['colons', BYTES.match(/../g).join(':')],
    [
      'a C array',
      `{ ${BYTES.match(/../g)
        .map((byte) => `0x${byte.replace(/^0/, '')}`)
        .join(', ')} };`,
    ],
    ['escapes', `b"${BYTES.replace(/../g, '\\x$&')}"`],
    [
      'xxd',
      '00000000: 200a 0014 2010 0010 0000 1000 0011 0002   ... ...........\n00000010: 6162 0000                                ab..\n',
    ],
    [
      'hexdump -C',
      '00000000  20 0a 00 14 20 10 00 10  00 00 10 00 00 11 00 02  | ... ...........|\n00000010  61 62 00 00                                       |ab..|\n00000014\n',
    ],
    ['od', '0000000 20 0a 00 14 20 10 00 10 00 00 10 00 00 11 00 02\n0000020 61 62 00 00\n0000024\n'],
    [
      'Wireshark',
      '0000   20 0a 00 14 20 10 00 10 00 00 10 00 00 11 00 02    ... ...........\n0010   61 62 00 00                                       ab..\n',
    ],
    ['UTF-16 with CRLF', Buffer.from(`\ufeff${BYTES}\r\n`, 'utf16le')],
    ['unmarked UTF-16', Buffer.from(` ${BYTES}`, 'utf16le')],
    ['a comment in a code page', Buffer.from(`# Zürich\n${BYTES}`, 'latin1')],
    ['the bytes themselves', Buffer.from(BYTES, 'hex')],
  ])('%s is read', async (_, content) => expect((await read(content)).bytes.toString('hex')).toBe(BYTES));

  test.each([
    ['2002\nOpen 0004', 'line 2: "Open" is not hex'],
    ['2002000', '7 hex digits'],
    ['0000  20 02\n0010  00 04', 'line 2: the offset is 0010, but the lines before it hold 2 bytes'],
    ['0000  20 02\n*\n0010  00 04', 'make it again with -v'],
  ])('%j is refused', (content, cause) => expect(read(content)).rejects.toThrow(cause));
});

test('hex past its limit is refused', () => expect(read('20'.repeat(2 ** 23 + 1))).rejects.toThrow('limit of 16 MiB'));

describe('a capture', () => {
  test('is put in order, without what was sent twice, across the wrap of sequence numbers', async () => {
    const packets = [
      tcpPacket(2 ** 32 - 3, '', { syn: true }),
      tcpPacket(2, 'ef'),
      tcpPacket(2 ** 32 - 2, 'abc'),
      tcpPacket(0, 'cd'),
      tcpPacket(0, 'cd'),
    ];
    expect(await textOf(pcap(packets))).toBe('abcdef');
  });

  test('says where bytes were missed or not kept', async () => {
    expect(await textOf(pcap([tcpPacket(1, 'ab'), tcpPacket(5, 'efgh').subarray(0, -1), tcpPacket(9, 'i')]))).toBe(
      'ab??efg?i',
    );
  });

  test('tells a new connection on the same ports from the old', async () => {
    const pieces = await piecesOf(
      pcap([100, 7].flatMap((start) => [tcpPacket(start, '', { syn: true }), tcpPacket(start + 1, 'a')])),
    );
    expect(new Set(pieces.map(({ flow }) => flow)).size).toBe(2);
  });

  test.each([
    ['loopback', 0, '02000000'],
    ['Ethernet with two VLAN tags', 1, `${'00'.repeat(12)}88a80001810000020800`],
    ['Ethernet with MPLS', 1, `${'00'.repeat(12)}8847000100ff000111ff`],
    ['Linux cooked', 113, `${'00'.repeat(14)}0800`],
    ['Linux cooked 2', 276, `0800${'00'.repeat(18)}`],
  ])('over %s is read without its padding', async (_, linkType, header) => {
    expect(
      await textOf(pcap([Buffer.concat([Buffer.from(header, 'hex'), tcpPacket(1, 'ab'), Buffer.alloc(4)])], linkType)),
    ).toBe('ab');
  });

  test('that is cut short, or of another link type, is refused', async () => {
    await expect(piecesOf(pcap([tcpPacket(1, 'ab')]).subarray(0, -1))).rejects.toThrow(
      'cut short or damaged at offset 24',
    );
    await expect(piecesOf(pcap([tcpPacket(1, 'ab')], 105))).rejects.toThrow('link type 105');
  });

  /** A section, an interface of raw IP that counts milliseconds, and one packet at 1500. */
  const PCAPNG = Buffer.concat([
    Buffer.from('0a0d0d0a0000001c1a2b3c4d00010000ffffffffffffffff0000001c', 'hex'),
    Buffer.from('000000010000001c006500000000000000090001030000000000001c', 'hex'),
    Buffer.from('000000060000004c0000000000000000000005dc0000002c0000002c', 'hex'),
    tcpPacket(1, 'abcd'),
    Buffer.from('0000004c', 'hex'),
  ]);

  test('in big-endian pcapng is read with its own unit of time', async () => {
    expect(await piecesOf(PCAPNG)).toMatchObject([{ bytes: Buffer.from('abcd'), packet: { time: 1500 } }]);
  });

  test.each([
    ['pcap', pcapPackets, pcap([tcpPacket(1, 'abcd'), tcpPacket(5, 'x'.repeat(30))])],
    ['pcapng', pcapngPackets, PCAPNG],
  ])('in %s that is damaged anywhere is read or refused', { timeout: 0 }, (_, packetsOf, sound) => {
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat(sound.length - 1)), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(edits, fc.nat(sound.length), (changes, cut) => {
      const file = Buffer.from(sound);
      for (const [at, value] of changes) file[at] = value;
      try {
        return [...reassemble(packetsOf(file.subarray(0, cut % 2 ? cut : undefined), 'input'))].length <= 4;
      } catch (error) {
        return error instanceof FileError;
      }
    });
    fc.assert(property, fuzzing(1, 2000));
  });

  test('that we write is read back, even with a message too long for one packet', async () => {
    const writer = new PcapWriter();
    const sent = {
      time: 1500.25,
      source: { host: '2001:db8::1', port: 4189 },
      destination: { host: '::1', port: 9 },
      bytes: Buffer.alloc(65532, 'xyz'),
    };
    const pieces = await piecesOf(Buffer.concat([writer.header(), writer.packets(sent)]));
    expect(pieces[0]).toMatchObject({
      flow: { source: sent.source, destination: sent.destination },
      packet: { time: 1500.25 },
    });
    expect(Buffer.concat(pieces.map(({ bytes }) => bytes)).equals(sent.bytes)).toBe(true);
  });
});
