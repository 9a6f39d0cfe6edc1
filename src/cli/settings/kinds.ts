import { resolve } from 'node:path';
import { parseBoolean, parseSize } from '../../files/quantity.js';
import { parseAddress } from '../../net/address.js';
import { type Endpoint, parseEndpoint } from '../../net/endpoint.js';

/** One kind of value that a setting may have. */
export interface Kind<Value> {
  /** In help. A switch has none. */
  readonly placeholder?: string;
  /** Completes "must be …". */
  readonly expected: string;
  /** Undefined if the text is not of this kind. A relative path starts in `folder`. */
  parse(text: string, folder: string): Value | undefined;
}

export const TEXT: Kind<string> = { placeholder: 'text', expected: 'text', parse: (text) => text || undefined };

export const SWITCH: Kind<boolean> = { expected: 'true or false', parse: parseBoolean };

export const FILE: Kind<string> = {
  placeholder: 'file',
  expected: 'a path',
  parse: (text, folder) => (text ? resolve(folder, text) : undefined),
};

export const FOLDER: Kind<string> = { ...FILE, placeholder: 'dir' };

export const ENDPOINT: Kind<Endpoint> = {
  placeholder: 'host:port',
  expected: 'HOST:PORT or [IPV6]:PORT, with a port up to 65535',
  parse: (text) => parseEndpoint(text.trim()),
};

export const HOST: Kind<string> = {
  placeholder: 'host',
  expected: 'a host name or an address, without a port',
  parse: (text) => parseAddress(text) ?? parseEndpoint(`${text}:0`)?.host,
};

export const SIZE: Kind<number> = {
  placeholder: 'size',
  expected: 'a size such as 65536, 512KiB or 64MiB',
  parse: (text) => parseSize(text) || undefined,
};

export const URLS: Kind<string[]> = {
  placeholder: 'url,...',
  expected: 'URLs such as http://HOST:2379, all http or all https, with no user name or path',
  parse(text) {
    const members = text.split(',').map((url) => /^(?:(https?):\/\/)?([^/]+)\/?$/.exec(url.trim()) ?? []);
    const schemes = new Set(members.map(([, scheme = 'http']) => scheme));
    const valid = schemes.size === 1 && members.every(([, , address = '']) => parseEndpoint(address));
    return valid ? members.map(([, scheme = 'http', address]) => `${scheme}://${address}`) : undefined;
  },
};

export function count(min: number, max: number): Kind<number> {
  return {
    placeholder: 'n',
    expected: `a whole number from ${min} to ${max}`,
    parse: (text) =>
      /^\s*\d+\s*$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined,
  };
}

export function oneOf<const Word extends string>(placeholder: string, words: readonly Word[]): Kind<Word> {
  return {
    placeholder,
    expected: `one of ${words.join(', ')}`,
    parse: (text) => words.find((word) => word === text.trim().toLowerCase()),
  };
}
