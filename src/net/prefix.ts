import { ADDRESS_BYTES, addressBytes, familyOf, parseAddress, readAddress, type IpAddress } from './address.js';

/** A prefix in canonical text, `address/length`, with the host bits clear. */
export type IpPrefix = string;

/** The prefix of that length that holds the address. */
export function prefixOf(address: IpAddress, length: number): IpPrefix {
  const masked = addressBytes(address).map((byte, i) => byte & (0xff00 >> Math.max(0, Math.min(8, length - 8 * i))));
  return `${readAddress(masked, 0, familyOf(address))}/${length}`;
}

export function hostLength(address: IpAddress): number {
  return ADDRESS_BYTES[familyOf(address)] * 8;
}

/** The canonical form of any spelling of a prefix, or undefined if the text is none. */
export function parsePrefix(text: string): IpPrefix | undefined {
  const [, host = '', digits] = /^(.+)\/(\d{1,3})$/.exec(text) ?? [];
  const address = parseAddress(host);
  const length = Number(digits);
  return address !== undefined && length <= hostLength(address) ? prefixOf(address, length) : undefined;
}

export function splitPrefix(prefix: IpPrefix): { address: IpAddress; length: number } {
  const slash = prefix.indexOf('/');
  return { address: prefix.slice(0, slash), length: Number(prefix.slice(slash + 1)) };
}

export function prefixContains(prefix: IpPrefix, address: IpAddress): boolean {
  return familyOf(prefix) === familyOf(address) && prefixOf(address, splitPrefix(prefix).length) === prefix;
}
