import { topologyOf } from './network.js';

const SQUARE = ['A-B', 'B-D', 'A-C', 'C-D'];
const LAYERS = {
  optical: { switching: 'lsc', channels: { first: -40, last: 40 } },
  otn: { switching: 'otn-tdm', odu: 'odu4' },
  sdh: { switching: 'tdm', 'stm-level': 64 },
  ethernet: { switching: 'l2sc', bandwidth: '100000000000' },
};

export const REFLECTOR = '198.51.100.99';

/** The square A-B-D, A-C-D in every kind of switching. The routers connect from loopback addresses. */
export function layeredTopology() {
  const sids = (n) => ({ a: { 'adjacency-sid': 800_000 + n }, z: { 'adjacency-sid': 800_100 + n } });
  const packet = SQUARE.map((name, n) => [name, { bandwidth: '100000000000', ...sids(n) }]);
  const circuits = Object.entries(LAYERS).flatMap(([layer, fields]) =>
    SQUARE.map((name) => [`${name}/${layer}`, fields]),
  );
  const nodes = [...'ABCD'].map((name, n) => [name, { 'pcep-address': `127.0.8.${n + 1}` }]);
  return topologyOf([...packet, ...circuits], Object.fromEntries(nodes));
}

/** The ends of the n-th native IP path, which shares no address with another. */
export function ipEnds(n) {
  const end = (node, net) => ({
    node,
    'peer-address': `172.${net}.${n >> 8}.${n & 0xff}`,
    prefix: [`10.${net * 4 + (n >> 14)}.${(n >> 6) & 0xff}.${(n & 0x3f) * 4}/30`],
  });
  return { source: end('A', 16), destination: end('D', 17) };
}

const lsp = (name, fields) => ({ name, source: 'A', destination: 'D', ...fields });
const diverse = { constraints: { diversity: { group: 'twins', type: 'node' } } };

/** By the list that holds them, a path of every kind and variant. */
export const PATHS = {
  'pcegate-pcecc:pcecc/lsp': [
    lsp('our-labels', { constraints: { bandwidth: '1000000000', via: ['C'] } }),
    lsp('routers-labels', { 'label-allocation': 'pcc' }),
    lsp('twin/1', diverse),
    lsp('twin/2', diverse),
  ],
  'pcegate-native-ip:native-ip/path': [
    { name: 'raw', ...ipEnds(1) },
    { name: 'tunnel', ...ipEnds(2), mode: 'tunnel' },
    { name: 'ecmp', ...ipEnds(3), ecmp: true },
    { name: 'reflected', ...ipEnds(4), 'route-reflector': { node: 'B', 'peer-address': REFLECTOR } },
  ],
  'pcegate-mpls:mpls/lsp': [
    lsp('rsvp', { 'setup-type': 'rsvp-te', constraints: { bandwidth: '1000000000' } }),
    lsp('segments', { 'setup-type': 'sr-mpls', color: 7, constraints: { via: ['C'] } }),
  ],
  'pcegate-gmpls:gmpls/lsp': [
    lsp('wavelength', { switching: 'lsc', bidirectional: true }),
    lsp('protected', { switching: 'lsc', protection: {} }),
    lsp('by-link', { switching: 'lsc', granularity: 'link' }),
    lsp('odu', { switching: 'otn-tdm', traffic: { signal: 'odu2' } }),
    lsp('vc', { switching: 'tdm', traffic: { signal: 'vc-4' } }),
    lsp('line', { switching: 'l2sc', traffic: { rate: '1000000000' } }),
  ],
};

/** What an operator configures on A and delegates. */
export const OWN_LSPS = [
  { name: 'own-pcecc', destination: '192.0.2.3', setupType: 'pcecc' },
  { name: 'own-rsvp', destination: '192.0.2.3', setupType: 'rsvp-te', delegate: true, binding: 'pce' },
];

/** The topology and all paths, as one data document. */
export function everyPath() {
  const lists = Object.entries(PATHS).map(([list, paths]) => [list.split('/')[0], { [list.split('/')[1]]: paths }]);
  return { 'pcegate-topology:topology': layeredTopology(), ...Object.fromEntries(lists) };
}
