import { readAddress, type Family } from '../../net/address.js';
import type { Endpoint } from '../../net/endpoint.js';
import type { Packet } from './pcap.js';

export interface TcpSegment {
  readonly source: Endpoint;
  readonly destination: Endpoint;
  readonly sequence: number;
  readonly syn: boolean;
  readonly payload: Buffer;
  /** More than the payload's, if the capture kept only the start of each packet. */
  readonly length: number;
}

export const RAW_IP_LINK = 101;
export const TCP = 6;
export const IP_HEADER_BYTES = { 4: 20, 6: 40 } as const;
export const TCP_HEADER_BYTES = 20;

/** Each link type's header length, and where its EtherType is if it has one. */
const LINKS: Partial<Record<number, { readonly length: number; readonly etherTypeAt?: number }>> = {
  0: { length: 4 }, // BSD loopback
  1: { length: 14, etherTypeAt: 12 }, // Ethernet
  [RAW_IP_LINK]: { length: 0 },
  108: { length: 4 }, // OpenBSD loopback
  113: { length: 16, etherTypeAt: 14 }, // Linux cooked, from `tcpdump -i any`
  228: { length: 0 }, // IPv4
  229: { length: 0 }, // IPv6
  276: { length: 20, etherTypeAt: 0 }, // Linux cooked, version 2
};

const ETHER_TYPE = { ip: [0x0800, 0x86dd], vlan: [0x8100, 0x88a8, 0x9100], mpls: 0x8847 };
const TAG_BYTES = 4;
const BOTTOM_OF_STACK = 0x100;
const FRAGMENT_BITS = 0x3fff;
/** Hop-by-hop options, routing and destination options. */
const IPV6_EXTENSIONS = [0, 43, 60];
const SYN = 0x02;

export function isKnownLink(linkType: number): boolean {
  return LINKS[linkType] !== undefined;
}

/** Undefined for anything but TCP in an unfragmented IP packet. Checksums are not checked: offloading spoils them. */
export function tcpSegment(packet: Packet): TcpSegment | undefined {
  const ip = ipPacket(packet);
  const family = ip && ip.length > 0 ? ip.readUInt8(0) >> 4 : undefined;
  if (!ip || (family !== 4 && family !== 6) || ip.length < IP_HEADER_BYTES[family]) return undefined;
  const start = tcpOffset(ip, family);
  if (start === undefined || start + TCP_HEADER_BYTES > ip.length) return undefined;
  // Segmentation offload leaves the length at zero.
  const declared = ip.readUInt16BE(family === 4 ? 2 : 4);
  const end = declared === 0 ? ip.length : declared + (family === 4 ? 0 : IP_HEADER_BYTES[6]);
  const payloadStart = start + (ip.readUInt8(start + 12) >> 4) * 4;
  return {
    source: { host: readAddress(ip, family === 4 ? 12 : 8, family), port: ip.readUInt16BE(start) },
    destination: { host: readAddress(ip, family === 4 ? 16 : 24, family), port: ip.readUInt16BE(start + 2) },
    sequence: ip.readUInt32BE(start + 4),
    syn: (ip.readUInt8(start + 13) & SYN) !== 0,
    payload: ip.subarray(payloadStart, end),
    length: Math.max(0, end - payloadStart),
  };
}

function ipPacket({ linkType, bytes }: Packet): Buffer | undefined {
  const link = LINKS[linkType];
  if (!link || bytes.length < link.length) return undefined;
  let at = link.length;
  if (link.etherTypeAt === undefined) return bytes.subarray(at);
  let etherType = bytes.readUInt16BE(link.etherTypeAt);
  for (; ETHER_TYPE.vlan.includes(etherType) && at + TAG_BYTES <= bytes.length; at += TAG_BYTES)
    etherType = bytes.readUInt16BE(at + 2);
  if (etherType !== ETHER_TYPE.mpls) return ETHER_TYPE.ip.includes(etherType) ? bytes.subarray(at) : undefined;
  while (at + TAG_BYTES <= bytes.length && !(bytes.readUInt32BE(at) & BOTTOM_OF_STACK)) at += TAG_BYTES;
  return bytes.subarray(at + TAG_BYTES);
}

function tcpOffset(ip: Buffer, family: Family): number | undefined {
  if (family === 4)
    return ip[9] === TCP && !(ip.readUInt16BE(6) & FRAGMENT_BITS) ? (ip.readUInt8(0) & 0xf) * 4 : undefined;
  let protocol = ip.readUInt8(6);
  let at: number = IP_HEADER_BYTES[6];
  while (IPV6_EXTENSIONS.includes(protocol) && at + 2 <= ip.length) {
    protocol = ip.readUInt8(at);
    at += 8 * (ip.readUInt8(at + 1) + 1);
  }
  return protocol === TCP ? at : undefined;
}
