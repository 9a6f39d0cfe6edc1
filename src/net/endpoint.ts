import { parseAddress } from './address.js';

/** Where to listen or connect. The host is an address or a name. */
export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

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
