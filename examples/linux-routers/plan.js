/*
 * The network, and what each part of it is configured with.
 *
 *                +--- B ---+        B is also the BGP route reflector.
 *                |         |
 *     west ----- A ------- D ----- east
 *                |         |
 *                +--- C ---+
 */
import { BRIDGE } from './ovs.js';

export const ROUTERS = ['A', 'B', 'C', 'D'];
export const LINKS = ['AB', 'AC', 'AD', 'BD', 'CD'];
export const EDGES = { west: 'A', east: 'D' };
export const REFLECTOR = 'B';
export const CONTROLLER = '198.51.100.254';
const AS_NUMBER = 64512;

const number = (router) => ROUTERS.indexOf(router) + 1;
const labelRange = (router) => ({ min: number(router) * 100_000, max: number(router) * 100_000 + 99_999 });

export const routerId = (router) => `192.0.2.${number(router)}`;
export const pcepAddress = (router) => `198.51.100.${number(router)}`;
/** Set aside for native IP paths: no other BGP session may use it. */
export const peerAddress = (router) => ({ 4: `192.0.2.10${number(router)}`, 6: `2001:db8::10${number(router)}` });

export function neighborsOf(router) {
  return LINKS.filter((link) => link.includes(router)).map((link) => link.replace(router, ''));
}

/** One router's end of its link with another. */
export function linkEnd(near, far) {
  const link = [near, far].sort().map(number).join('');
  return {
    device: `to-${far}`,
    mac: `02:00:00:00:${link}:0${number(near)}`,
    ipv4: `10.0.${link}.${number(near)}`,
    ipv6: `2001:db8:${link}::${number(near)}`,
  };
}

/** Each host is on two networks: `labelled`, which nothing routes but LSPs, and `routed`, whose IPv4 is in BGP. */
export function lan(host, kind, family = 4) {
  const [site, index] = [number(EDGES[host]), kind === 'labelled' ? 0 : 1];
  const [start, length] = family === 4 ? [`10.${site}.${index}.`, 24] : [`2001:db8:${site}:${index}::`, 64];
  const prefix = `${start}${family === 4 ? 0 : ''}/${length}`;
  return { prefix, length, gateway: `${start}1`, address: `${start}10` };
}

export function topology() {
  const end = (node, far) => ({ node, address: linkEnd(node, far).ipv4, 'ipv6-address': linkEnd(node, far).ipv6 });
  const node = (name) => ({
    name,
    'router-id': routerId(name),
    'pcep-address': pcepAddress(name),
    'label-range': labelRange(name),
    'as-number': AS_NUMBER,
  });
  const link = (name) => ({ name, a: end(name[0], name[1]), z: end(name[1], name[0]) });
  return { 'pcegate-topology:topology': { node: ROUTERS.map(node), link: LINKS.map(link) } };
}

/** The same keys as in ../agent.yaml. */
export function agentSettings(router) {
  const { min, max } = labelRange(router);
  const farHosts = Object.values(EDGES).includes(router) ? Object.keys(EDGES).filter((h) => EDGES[h] !== router) : [];
  return {
    'router-id': routerId(router),
    'pcep-address': pcepAddress(router),
    pce: [CONTROLLER],
    'state-dir': 'state',
    pcecc: {
      bridge: BRIDGE,
      'run-dir': 'ovs',
      'label-range': `${min}-${max}`,
      neighbors: neighborsOf(router).map((far) => {
        const { ipv4: address, mac } = linkEnd(far, router);
        return { address, port: linkEnd(router, far).device, mac };
      }),
      steer: farHosts.flatMap((host) =>
        [4, 6].map((family) => ({ prefix: lan(host, 'labelled', family).prefix, destination: routerId(EDGES[host]) })),
      ),
    },
    'native-ip': { 'as-number': AS_NUMBER, 'run-dir': 'frr', reflectors: [peerAddress(REFLECTOR)[4]] },
  };
}

/**
 * What the router runs without any controller: OSPF, and iBGP between router IDs. Every router is a client of the
 * reflector, and that is how a transit router learns a raw path's prefixes, with the far peer address as next hop.
 */
export function frrConfiguration(router) {
  const peers = router === REFLECTOR ? ROUTERS.filter((other) => other !== router) : [REFLECTOR];
  const eachPeer = (words) => peers.map((peer) => `neighbor ${routerId(peer)} ${words}`);
  const hosts = Object.keys(EDGES).filter((host) => EDGES[host] === router);
  return [
    ...neighborsOf(router).flatMap((far) => [
      `interface ${linkEnd(router, far).device}`,
      ...['network point-to-point', 'hello-interval 1', 'area 0'].map((words) => `ip ospf ${words}`),
      'exit',
    ]),
    ...['interface lo', 'ip ospf area 0', 'exit'],
    ...['router ospf', `ospf router-id ${routerId(router)}`, 'timers throttle lsa all 0', 'timers lsa min-arrival 0'],
    'exit',
    `router bgp ${AS_NUMBER}`,
    `bgp router-id ${routerId(router)}`,
    ...['remote-as internal', `update-source ${routerId(router)}`, 'timers connect 1'].flatMap(eachPeer),
    'address-family ipv4 unicast',
    ...(router === REFLECTOR ? eachPeer('route-reflector-client') : []),
    ...hosts.map((host) => `network ${lan(host, 'routed').prefix}`),
  ].join('\n');
}

export function lsp(source, destination, via) {
  return { name: `${source}-to-${destination}`, source, destination, constraints: { via: [via] } };
}

export function nativeIpPath(via) {
  const speaker = (node) => ({ node, 'peer-address': peerAddress(node)[4] });
  const edge = (host) => ({ ...speaker(EDGES[host]), prefix: [lan(host, 'routed').prefix] });
  const ends = { source: edge('west'), destination: edge('east'), 'route-reflector': speaker(REFLECTOR) };
  return { name: 'scenic', ...ends, constraints: { via: [via] } };
}
