import { SECOND } from '../../base/time.js';
import { type IpAddress, isUnicast, parseAddress } from '../../net/address.js';
import { type Endpoint, parseEndpoint, PCEP_PORT } from '../../net/endpoint.js';
import { type IpPrefix, parsePrefix, splitPrefix } from '../../net/prefix.js';
import { DEFAULT_POLICY, type LabelRange } from '../../pcc/settings.js';
import { HOST, type Kind, count } from '../settings/kinds.js';

const { min: FIRST_LABEL, max: LAST_LABEL } = DEFAULT_POLICY.localLabels;

export const ADDRESS: Kind<IpAddress> = {
  expected: 'a unicast IPv4 or IPv6 address',
  parse(text) {
    const address = parseAddress(text);
    return address !== undefined && isUnicast(address) ? address : undefined;
  },
};

/** Host bits are more likely a slip than a wish for the whole network. */
export const PREFIX: Kind<IpPrefix> = {
  expected: 'a prefix without host bits, such as 203.0.113.0/24',
  parse(text) {
    const prefix = parsePrefix(text);
    return prefix && splitPrefix(prefix).address === parseAddress(splitPrefix(text).address) ? prefix : undefined;
  },
};

export const CONTROLLER: Kind<Endpoint> = {
  expected: 'HOST, HOST:PORT or [IPV6]:PORT',
  parse(text) {
    const host = HOST.parse(text, '');
    const endpoint = host === undefined ? parseEndpoint(text) : { host, port: PCEP_PORT };
    return endpoint?.port === 0 ? undefined : endpoint;
  },
};

export const INTERFACE: Kind<string> = {
  expected: 'the name of an interface: up to 15 letters, digits, dots, dashes and underscores',
  parse: (text) => /^\w[\w.-]{0,14}$/.exec(text)?.[0],
};

export const MAC: Kind<string> = {
  expected: 'a MAC address such as 00:00:5e:00:53:01',
  parse: (text) => /^[\da-f]{2}(:[\da-f]{2}){5}$/.exec(text.toLowerCase().replaceAll('-', ':'))?.[0],
};

export const LABEL_RANGE: Kind<LabelRange> = {
  expected: `FIRST-LAST, two labels from ${FIRST_LABEL} to ${LAST_LABEL}`,
  parse(text) {
    const [min, max, ...more] = text.split('-').map((part) => count(FIRST_LABEL, LAST_LABEL).parse(part, ''));
    return min && max && min <= max && more.length === 0 ? { min, max } : undefined;
  },
};

/** In milliseconds. */
export const TIMEOUT: Kind<number> = {
  expected: 'a whole number of seconds, or "never"',
  parse: (text) => (/^never$/i.test(text) ? Infinity : /^\d+$/.test(text) ? Number(text) * SECOND : undefined),
};
