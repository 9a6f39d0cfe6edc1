import { cutShort, type Packet } from './pcap.js';

const BLOCK = { section: 0x0a0d0d0a, interface: 1, simplePacket: 3, enhancedPacket: 6 };
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
/** A block's type and length come before its body, and its length again after it. */
const BLOCK_HEAD_BYTES = 8;
const BLOCK_FRAME_BYTES = 12;
const INTERFACE_HEAD_BYTES = 8;
const ENHANCED_HEAD_BYTES = 20;
const RESOLUTION_OPTION = 9;
const POWER_OF_TWO = 0x80;

interface Interface {
  readonly linkType: number;
  readonly ticksPerSecond: number;
}

export function isPcapng(file: Buffer): boolean {
  return (
    file.length >= BLOCK_FRAME_BYTES &&
    file.readUInt32BE() === BLOCK.section &&
    [file.readUInt32BE(BLOCK_HEAD_BYTES), file.readUInt32LE(BLOCK_HEAD_BYTES)].includes(BYTE_ORDER_MAGIC)
  );
}

/** Wireshark's format. Each section has its own byte order and interfaces. */
export function* pcapngPackets(file: Buffer, path: string): Generator<Packet> {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  let littleEndian = true;
  let interfaces: Interface[] = [];
  const u32 = (at: number): number => view.getUint32(at, littleEndian);
  for (let at = 0, number = 1; at < file.length; at += u32(at + 4)) {
    if (at + BLOCK_FRAME_BYTES > file.length) throw cutShort(path, at);
    const type = u32(at);
    const body = at + BLOCK_HEAD_BYTES;
    if (type === BLOCK.section) [littleEndian, interfaces] = [file.readUInt32LE(body) === BYTE_ORDER_MAGIC, []];
    const length = u32(at + 4) - BLOCK_FRAME_BYTES;
    if (length < 0 || at + length + BLOCK_FRAME_BYTES > file.length) throw cutShort(path, at);

    if (type === BLOCK.interface) {
      if (length < INTERFACE_HEAD_BYTES) throw cutShort(path, at);
      interfaces.push(readInterface(new DataView(file.buffer, file.byteOffset + body, length), littleEndian));
    } else if (type === BLOCK.enhancedPacket) {
      const source = interfaces[u32(body)];
      if (!source || length < ENHANCED_HEAD_BYTES || u32(body + 12) > length - ENHANCED_HEAD_BYTES)
        throw cutShort(path, at);
      const time = ((u32(body + 4) * 2 ** 32 + u32(body + 8)) / source.ticksPerSecond) * 1000;
      const start = body + ENHANCED_HEAD_BYTES;
      yield { number: number++, time, linkType: source.linkType, bytes: file.subarray(start, start + u32(body + 12)) };
    } else if (type === BLOCK.simplePacket) {
      if (!interfaces[0]) throw cutShort(path, at);
      yield {
        number: number++,
        time: undefined,
        linkType: interfaces[0].linkType,
        bytes: file.subarray(body + 4, body + length),
      };
    }
  }
}

function readInterface(body: DataView, littleEndian: boolean): Interface {
  let ticksPerSecond = 1e6;
  for (let at = INTERFACE_HEAD_BYTES; at + 4 < body.byteLength;) {
    if (body.getUint16(at, littleEndian) === RESOLUTION_OPTION) {
      const resolution = body.getUint8(at + 4);
      ticksPerSecond = resolution & POWER_OF_TWO ? 2 ** (resolution - POWER_OF_TWO) : 10 ** resolution;
    }
    at += 4 + 4 * Math.ceil(body.getUint16(at + 2, littleEndian) / 4);
  }
  return { linkType: body.getUint16(0, littleEndian), ticksPerSecond };
}
