import { familyOf, parseAddress, type Family } from '../../net/address.js';
import { parsePrefix } from '../../net/prefix.js';
import type { StringFormat } from '../type.js';

const ZONE = /^(%[\p{L}\p{N}]+)?$/u;
const DATE_AND_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;
const DOMAIN_LABEL = /^(\w[\w-]{0,61})?[a-z\d]$/i;
const MAX_DOMAIN_LENGTH = 253;

function address(family: Family, text: string): string | undefined {
  return familyOf(text) === family ? parseAddress(text) : undefined;
}

function zonedAddress(family: Family, text: string): string | undefined {
  const mark = text.includes('%') ? text.indexOf('%') : text.length;
  const [host, zone] = [address(family, text.slice(0, mark)), text.slice(mark)];
  return host !== undefined && ZONE.test(zone) ? host + zone : undefined;
}

/** Only an IPv6 prefix length of two digits may start with a zero. */
function prefix(family: Family, text: string): string | undefined {
  const padded = family === 4 ? /\/0\d/ : /\/0\d\d/;
  return familyOf(text) === family && !padded.test(text) ? parsePrefix(text) : undefined;
}

function domainName(text: string): string | undefined {
  if (text.length > MAX_DOMAIN_LENGTH) return undefined;
  const labels = text.replace(/\.$/, '').split('.');
  return text === '.' || labels.every((label) => DOMAIN_LABEL.test(label)) ? text.toLowerCase() : undefined;
}

function lowerCase(noun: string, syntax: RegExp): StringFormat {
  return { noun, canonical: (text) => (syntax.test(text) ? text.toLowerCase() : undefined) };
}

const OCTETS = lowerCase('hexadecimal octets joined by colons', /^([\da-f]{2}(:[\da-f]{2})*)?$/i);

/** The syntax and canonical form of the string typedefs below, by name. */
export const FORMATS = new Map<string, StringFormat>([
  ['ipv4-address', { noun: 'an IPv4 address', canonical: (text) => zonedAddress(4, text) }],
  ['ipv6-address', { noun: 'an IPv6 address', canonical: (text) => zonedAddress(6, text) }],
  ['ipv4-address-no-zone', { noun: 'an IPv4 address', canonical: (text) => address(4, text) }],
  ['ipv6-address-no-zone', { noun: 'an IPv6 address', canonical: (text) => address(6, text) }],
  ['ipv4-prefix', { noun: 'an IPv4 prefix', canonical: (text) => prefix(4, text) }],
  ['ipv6-prefix', { noun: 'an IPv6 prefix', canonical: (text) => prefix(6, text) }],
  ['domain-name', { noun: 'a domain name', canonical: domainName }],
  ['dotted-quad', { noun: 'a dotted quad', canonical: (text) => address(4, text) }],
  ['date-and-time', { noun: 'an RFC 3339 time', canonical: (text) => (DATE_AND_TIME.test(text) ? text : undefined) }],
  ['phys-address', OCTETS],
  ['hex-string', OCTETS],
  ['mac-address', lowerCase('a MAC address', /^[\da-f]{2}(:[\da-f]{2}){5}$/i)],
  ['uuid', lowerCase('a UUID', /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i)],
]);

function typesModule(name: string, typedefs: Readonly<Record<string, string>>): string {
  const body = Object.entries(typedefs).flatMap(([names, type]) =>
    names.split(' ').map((typedef) => `typedef ${typedef} { type ${type} }`),
  );
  const header = `namespace "urn:ietf:params:xml:ns:yang:ietf-${name}-types"; prefix ${name}; revision 2013-07-15;`;
  return `module ietf-${name}-types { ${header} ${body.join('\n')} }`;
}

/** The types of RFC 6991, except for object identifiers. */
export const BUILT_IN_MODULES = [
  typesModule('inet', {
    'ipv4-address ipv6-address ipv4-address-no-zone ipv6-address-no-zone': 'string;',
    'ipv4-prefix ipv6-prefix domain-name uri': 'string;',
    'ip-address': 'union { type ipv4-address; type ipv6-address; }',
    'ip-address-no-zone': 'union { type ipv4-address-no-zone; type ipv6-address-no-zone; }',
    'ip-prefix': 'union { type ipv4-prefix; type ipv6-prefix; }',
    host: 'union { type ip-address; type domain-name; }',
    'ip-version': 'enumeration { enum unknown; enum ipv4; enum ipv6; }',
    dscp: 'uint8 { range 0..63; }',
    'ipv6-flow-label': 'uint32 { range 0..1048575; }',
    'port-number': 'uint16;',
    'as-number': 'uint32;',
  }),
  typesModule('yang', {
    'counter32 gauge32 timeticks timestamp': 'uint32;',
    'counter64 gauge64': 'uint64;',
    'zero-based-counter32': 'uint32; default 0;',
    'zero-based-counter64': 'uint64; default 0;',
    'date-and-time phys-address mac-address hex-string uuid dotted-quad xpath1.0': 'string;',
    'yang-identifier': `string { pattern '[A-Za-z_][A-Za-z0-9_.\\-]*'; pattern '[Xx][Mm][Ll].*' { modifier invert-match; } }`,
  }),
];
