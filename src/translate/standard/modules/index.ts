import { NETWORK, NETWORK_TOPOLOGY, TE_TOPOLOGY } from './network.js';
import { PCEP, PCEP_STATS } from './pcep.js';

function ietfModule(name: string, revision: string, body = ''): string {
  const namespace = `urn:ietf:params:xml:ns:yang:${name}`;
  return `module ${name} { yang-version 1.1; namespace "${namespace}"; prefix ${name}; revision ${revision}; ${body} }`;
}

function identities(base: string, prefix: string, names: string): string {
  const derived = names.split(' ').map((name) => `identity ${prefix}-${name} { base ${base}; }`);
  return `identity ${base}; ${derived.join(' ')}`;
}

/** The identities that we serve of RFC 8776. */
const TE_TYPES = ietfModule(
  'ietf-te-types',
  '2020-06-10',
  identities('path-signaling-type', 'path-setup', 'static rsvp sr') +
    identities('switching-capabilities', 'switching', 'psc1 l2sc tdm otn lsc') +
    identities('lsp-encoding-types', 'lsp-encoding', 'packet ethernet sdh oduk lambda'),
);

/** What the official modules import, however indirectly. The YANG library must list it all (RFC 8525 §3). */
const IMPORTED = Object.entries({
  'iana-bfd-types': '2026-07-02',
  'iana-routing-types': '2025-09-03',
  'iana-tls-cipher-suite-algs': '2024-10-16',
  'ietf-bfd-types': '2022-09-22',
  'ietf-crypto-types': '2024-10-10',
  'ietf-interfaces': '2018-02-20',
  'ietf-isis': '2022-10-19',
  'ietf-key-chain': '2017-06-15',
  'ietf-keystore': '2024-10-10',
  'ietf-netconf-acm': '2018-02-14',
  'ietf-ospf': '2022-10-19',
  'ietf-routing': '2018-03-13',
  'ietf-routing-types': '2017-12-04',
  'ietf-tls-client': '2024-10-10',
  'ietf-tls-common': '2024-10-10',
  'ietf-tls-server': '2024-10-10',
  'ietf-truststore': '2024-10-10',
}).map(([name, revision]) => ietfModule(name, revision));

export const STANDARD_MODULES = [PCEP, PCEP_STATS, NETWORK, NETWORK_TOPOLOGY, TE_TOPOLOGY, TE_TYPES, ...IMPORTED];
