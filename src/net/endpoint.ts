import { parseAddress, isLoopback } from './address.js';

/** Where to listen or connect. The host is an address or a name. */
export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

/** RFC 5440 §5. */
export const PCEP_PORT = 4189;
const MAX_PORT = 65535;

/** Reads `HOST:PORT` or `[IPV6]:PORT`; undefined if the text is neither. */
export function parseEndpoint(text: string): Endpoint | undefined {
  const [, bracketed, plain, digits] = /^(?:\[(.+)\]|([\w.-]+)):(\d{1,5})$/.exec(text) ?? [];
  const host = bracketed === undefined ? plain : parseAddress(bracketed);
  const port = Number(digits);
  return host !== undefined && port <= MAX_PORT ? { host, port } : undefined;
}

export function formatEndpoint({ host, port }: Endpoint): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

/** Takes a host as a URL has it, too: an IPv6 address may be in brackets. */
export function isLoopbackHost(host: string): boolean {
  const address = parseAddress(host.replace(/^\[(.*)\]$/, '$1'));
  return address === undefined ? host.toLowerCase() === 'localhost' : isLoopback(address);
}

/** Whether a server on this host listens on all the addresses of its machine. */
export function isEveryAddress(host: string): boolean {
  return host === '0.0.0.0' || host === '::';
}
