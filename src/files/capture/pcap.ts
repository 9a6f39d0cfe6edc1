import { FileError } from '../text.js';

/** One captured frame. */
export interface Packet {
  /** Counted from 1, as Wireshark does. */
  readonly number: number;
  /** Milliseconds since 1970. */
  readonly time: number | undefined;
  readonly linkType: number;
  readonly bytes: Buffer;
}

export const PCAP_MAGIC = 0xa1b2c3d4;
const NANOSECOND_MAGIC = 0xa1b23c4d;
export const PCAP_HEADER_BYTES = 24;
export const PCAP_RECORD_BYTES = 16;
const LINK_TYPE_AT = 20;
const CAPTURED_LENGTH_AT = 8;

export function isPcap(file: Buffer): boolean {
  return file.length >= 4 && (isMagic(file.readUInt32BE()) || isMagic(file.readUInt32LE()));
}

/** The classic format of tcpdump, in either byte order. */
export function* pcapPackets(file: Buffer, path: string): Generator<Packet> {
  if (file.length < PCAP_HEADER_BYTES) throw cutShort(path, 0);
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const littleEndian = isMagic(file.readUInt32LE());
  const u32 = (at: number): number => view.getUint32(at, littleEndian);
  const ticksPerMillisecond = u32(0) === NANOSECOND_MAGIC ? 1e6 : 1e3;
  // The upper half says whether frames end with their checksum.
  const linkType = u32(LINK_TYPE_AT) & 0xffff;
  for (let at = PCAP_HEADER_BYTES, number = 1; at < file.length; number++) {
    const start = at + PCAP_RECORD_BYTES;
    const end = start > file.length ? start : start + u32(at + CAPTURED_LENGTH_AT);
    if (end > file.length) throw cutShort(path, at);
    yield {
      number,
      time: u32(at) * 1000 + u32(at + 4) / ticksPerMillisecond,
      linkType,
      bytes: file.subarray(start, end),
    };
    at = end;
  }
}

export function cutShort(path: string, offset: number): FileError {
  return new FileError(path, `the capture is cut short or damaged at offset ${offset}`);
}

function isMagic(word: number): boolean {
  return word === PCAP_MAGIC || word === NANOSECOND_MAGIC;
}
