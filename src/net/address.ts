import { isIPv4, isIPv6 } from 'node:net';

/** An address in canonical text (dotted quad, or RFC 5952), so that equal addresses are equal strings. */
export type IpAddress = string;

export type Family = 4 | 6;

export const ADDRESS_BYTES = { 4: 4, 6: 16 } as const;

const IPV6_GROUPS = 8;
const MAPPED_PREFIX = '::ffff:';
const DOT = 0x2e;
const ZERO = 0x30;
const MAX_OCTET = 0xff;
/** Each octet as text, and with a dot after it. A report has a dozen addresses, and these halve the cost of each. */
const OCTETS = Array.from({ length: MAX_OCTET + 1 }, (_, octet) => String(octet));
const DOTTED = OCTETS.map((octet) => `${octet}.`);

export function familyOf(address: IpAddress): Family {
  return address.includes(':') ? 6 : 4;
}

/** Whether the text is an address of that family, in any spelling. */
export function isAddress(text: string, family: Family): boolean {
  return family === 4 ? isIPv4(text) : isIPv6(text) && !text.includes('%');
}

/** The canonical form of any spelling of an address, or undefined if the text is none. Zones are refused. */
export function parseAddress(text: string): IpAddress | undefined {
  if (isAddress(text, 4)) return text;
  return isAddress(text, 6) ? formatIpv6(ipv6Groups(text)) : undefined;
}

/** The address of a socket's end. A dual-stack listener shows an IPv4 peer as `::ffff:a.b.c.d`. */
export function socketAddress(text: string): IpAddress | undefined {
  const address = parseAddress(text.replace(/%.*/, ''));
  return address?.startsWith(MAPPED_PREFIX) && address.includes('.') ? address.slice(MAPPED_PREFIX.length) : address;
}

/** The caller has checked that the bytes are there. */
export function readAddress(bytes: Uint8Array, offset: number, family: Family): IpAddress {
  if (family === 4) {
    const dotted = (at: number): string => DOTTED[bytes[at] ?? 0] ?? '';
    return dotted(offset) + dotted(offset + 1) + dotted(offset + 2) + OCTETS[bytes[offset + 3] ?? 0];
  }
  const groups: number[] = [];
  for (let at = offset; at < offset + ADDRESS_BYTES[6]; at += 2) {
    groups.push(((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0));
  }
  return formatIpv6(groups);
}

/** Returns the offset after the address. */
export function writeAddress(
  address: IpAddress,
  bytes: Uint8Array,
  offset: number,
  family = familyOf(address),
): number {
  let at = offset;
  if (family === 6) {
    for (const group of ipv6Groups(address)) {
      bytes[at++] = group >> 8;
      bytes[at++] = group & 0xff;
    }
    return at;
  }
  let octet = 0;
  for (let i = 0; i < address.length; i++) {
    const code = address.charCodeAt(i);
    if (code === DOT) bytes[at++] = octet;
    octet = code === DOT ? 0 : octet * 10 + code - ZERO;
  }
  bytes[at++] = octet;
  return at;
}

export function addressBytes(address: IpAddress): Uint8Array {
  const bytes = new Uint8Array(ADDRESS_BYTES[familyOf(address)]);
  writeAddress(address, bytes, 0);
  return bytes;
}

export function isLoopback(address: IpAddress): boolean {
  return address === '::1' || address.startsWith('127.');
}

/** False for the unspecified, multicast, reserved and broadcast addresses. */
export function isUnicast(address: IpAddress): boolean {
  const first = addressBytes(address)[0] ?? 0;
  return familyOf(address) === 4 ? first !== 0 && first < 224 : address !== '::' && first !== 0xff;
}

function ipv6Groups(text: string): number[] {
  const [head = [], tail = []] = text.split('::').map((part) => (part ? part.split(':').flatMap(groupValues) : []));
  return [...head, ...new Array<number>(IPV6_GROUPS - head.length - tail.length).fill(0), ...tail];
}

function groupValues(text: string): number[] {
  if (!text.includes('.')) return [parseInt(text, 16)];
  const [a = 0, b = 0, c = 0, d = 0] = text.split('.').map(Number);
  return [(a << 8) | b, (c << 8) | d];
}

/** The first longest run of two or more zero groups becomes `::` (RFC 5952 §4); mapped IPv4 stays dotted (§5). */
function formatIpv6(groups: readonly number[]): IpAddress {
  let best = { start: 0, length: 0 };
  for (let i = 0, run = 0; i < groups.length; i++) {
    run = groups[i] === 0 ? run + 1 : 0;
    if (run > best.length) best = { start: i + 1 - run, length: run };
  }
  if (best.start === 0 && best.length === 5 && groups[5] === 0xffff) {
    const octets = groups.slice(6).flatMap((group) => [group >> 8, group & 0xff]);
    return MAPPED_PREFIX + octets.join('.');
  }
  const text = groups.map((group) => group.toString(16));
  if (best.length < 2) return text.join(':');
  return `${text.slice(0, best.start).join(':')}::${text.slice(best.start + best.length).join(':')}`;
}
