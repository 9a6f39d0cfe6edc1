import { isUtf8 } from 'node:buffer';
import { decodeText, FileError, readBytes } from '../text.js';
import { parseHex } from './hex.js';
import { isPcap, pcapPackets, type Packet } from './pcap.js';
import { isPcapng, pcapngPackets } from './pcapng.js';
import { reassemble, type Piece } from './reassembly.js';
import { isKnownLink } from './segment.js';

/** A file of packets gives the pieces of its TCP flows; any other gives one run of bytes. */
export type Capture =
  { readonly kind: 'packets'; readonly pieces: Iterable<Piece> } | { readonly kind: 'bytes'; readonly bytes: Buffer };

/** The whole file is held in memory. */
const MAX_CAPTURE_BYTES = 256 * 2 ** 20;
/** Hex takes many times its size in memory while it is parsed. */
const MAX_HEX_MEBIBYTES = 16;
const SAMPLE_BYTES = 256;
/** Byte-order marks, and the archives for which `decodeText` has advice. */
const TEXT_SIGNATURE = /^(efbbbf|fffe|feff|0000feff|1f8b|504b0304)/;

/** Tells the format from the content: pcap, pcapng, hex, or the bytes themselves. */
export async function readCapture(path: string): Promise<Capture> {
  const file = await readBytes(path, MAX_CAPTURE_BYTES);
  const packets = isPcap(file) ? pcapPackets(file, path) : isPcapng(file) ? pcapngPackets(file, path) : undefined;
  if (packets) return { kind: 'packets', pieces: reassemble(ofKnownLinks(packets, path)) };
  if (!isText(file)) return { kind: 'bytes', bytes: file };
  if (file.length > MAX_HEX_MEBIBYTES * 2 ** 20) {
    throw new FileError(
      path,
      `is larger than the limit of ${MAX_HEX_MEBIBYTES} MiB for hex; give the bytes or a capture`,
    );
  }
  // Only comments can be outside ASCII, so any code page will do.
  const text = decodeText(file, path, { encoding: isUtf8(file) ? undefined : 'windows-1252' });
  return { kind: 'bytes', bytes: parseHex(text, path) };
}

function isText(file: Buffer): boolean {
  const sample = file.toString('latin1', 0, SAMPLE_BYTES);
  if (TEXT_SIGNATURE.test(file.toString('hex', 0, SAMPLE_BYTES))) return true;
  const isUnmarkedUtf16 = /^\0?([\s!-~]\0){4}/.test(sample);
  return isUnmarkedUtf16 || !/[^\s!-\xff]/.test(sample);
}

/** A capture from several interfaces may have some that we cannot read. It is an error only if all are so. */
function* ofKnownLinks(packets: Iterable<Packet>, path: string): Generator<Packet> {
  let unknown: number | undefined;
  let anyKnown = false;
  for (const packet of packets) {
    if (isKnownLink(packet.linkType)) {
      anyKnown = true;
      yield packet;
    } else {
      unknown = packet.linkType;
    }
  }
  if (unknown !== undefined && !anyKnown) {
    throw new FileError(
      path,
      `its packets have link type ${unknown}; capture Ethernet, Linux cooked, loopback or raw IP`,
    );
  }
}
