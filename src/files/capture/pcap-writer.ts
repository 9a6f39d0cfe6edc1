import { addressBytes, familyOf } from '../../net/address.js';
import { formatEndpoint, type Endpoint } from '../../net/endpoint.js';
import { PCAP_HEADER_BYTES, PCAP_MAGIC, PCAP_RECORD_BYTES } from './pcap.js';
import { IP_HEADER_BYTES, RAW_IP_LINK, TCP, TCP_HEADER_BYTES } from './segment.js';

/** Bytes that one end of a connection sent. Both hosts are addresses of one family. */
interface Transmission {
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly source: Endpoint;
  readonly destination: Endpoint;
  readonly bytes: Uint8Array;
}

const PCAP_VERSION = { major: 2, minor: 4 };
const MAX_PACKET_BYTES = 0xffff;
const MAX_PAYLOAD_BYTES = MAX_PACKET_BYTES - IP_HEADER_BYTES[6] - TCP_HEADER_BYTES;
const IPV4_START = 0x4500;
const IPV6_START = 0x6000;
const DONT_FRAGMENT = 0x4000;
const HOP_LIMIT = 255;
/** A header of five words, with PSH and ACK. */
const TCP_OFFSET_AND_FLAGS = 0x5018;
const WINDOW = 0xffff;

/** Makes a pcap file from payloads, by making up the IP and TCP headers around them. Write `header()` first. */
export class PcapWriter {
  /** The next sequence number of each direction. */
  private readonly sequences = new Map<string, number>();

  header(): Buffer {
    const { major, minor } = PCAP_VERSION;
    return halfWords(
      PCAP_HEADER_BYTES,
      ...halves(PCAP_MAGIC),
      major,
      minor,
      0,
      0,
      0,
      0,
      ...halves(MAX_PACKET_BYTES),
      ...halves(RAW_IP_LINK),
    );
  }

  /** What to append to the file: one packet, or two if the bytes do not fit in one. */
  packets(transmission: Transmission): Buffer {
    const { time, bytes } = transmission;
    const timestamp = [...halves(Math.floor(time / 1000)), ...halves(Math.floor((time % 1000) * 1000))];
    const parts: Buffer[] = [];
    for (let at = 0; at < bytes.length; at += MAX_PAYLOAD_BYTES) {
      const packet = this.ipPacket(transmission, bytes.subarray(at, at + MAX_PAYLOAD_BYTES));
      parts.push(
        halfWords(PCAP_RECORD_BYTES, ...timestamp, ...halves(packet.length), ...halves(packet.length)),
        packet,
      );
    }
    return Buffer.concat(parts);
  }

  private ipPacket({ source, destination }: Transmission, payload: Uint8Array): Buffer {
    const [from, to] = [formatEndpoint(source), formatEndpoint(destination)];
    const sequence = this.sequences.get(`${from} ${to}`) ?? 1;
    const acknowledged = this.sequences.get(`${to} ${from}`) ?? 1;
    this.sequences.set(`${from} ${to}`, (sequence + payload.length) >>> 0);

    const addresses = Buffer.concat([addressBytes(source.host), addressBytes(destination.host)]);
    const length = TCP_HEADER_BYTES + payload.length;
    const tcp = halfWords(
      TCP_HEADER_BYTES,
      source.port,
      destination.port,
      ...halves(sequence),
      ...halves(acknowledged),
      TCP_OFFSET_AND_FLAGS,
      WINDOW,
    );
    tcp.writeUInt16BE(checksum(addresses, halfWords(4, TCP, length), tcp, payload), 16);
    if (familyOf(source.host) === 6) {
      return Buffer.concat([halfWords(8, IPV6_START, 0, length, (TCP << 8) | HOP_LIMIT), addresses, tcp, payload]);
    }
    const ip = halfWords(12, IPV4_START, IP_HEADER_BYTES[4] + length, 0, DONT_FRAGMENT, (HOP_LIMIT << 8) | TCP);
    ip.writeUInt16BE(checksum(ip, addresses), 10);
    return Buffer.concat([ip, addresses, tcp, payload]);
  }
}

function halves(word: number): [number, number] {
  return [word >>> 16, word & 0xffff];
}

/** Big-endian 16-bit values, and zeros after them up to the length. */
function halfWords(length: number, ...values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(length);
  values.forEach((value, i) => bytes.writeUInt16BE(value, 2 * i));
  return bytes;
}

/** RFC 1071. Only the last part may have an odd length. */
function checksum(...parts: readonly Uint8Array[]): number {
  let sum = 0;
  for (const part of parts) part.forEach((byte, i) => (sum += i % 2 === 0 ? byte << 8 : byte));
  return 0xffff - (sum % 0xffff || 0xffff);
}
