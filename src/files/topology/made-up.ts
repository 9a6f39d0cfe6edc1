import { parseAddress, type IpAddress } from '../../net/address.js';
import { Malformed } from './sketch.js';
import type { LinkEnd, Note, Topology } from './topology.js';

/** These keep node SIDs, adjacency SIDs and label ranges apart within the 20 bits of a label. */
const MAX_LAB_NODES = 50_000;
const MAX_LAB_LINKS = 200_000;
const FIRST_NODE_SID = 16_001;
const FIRST_ADJACENCY_SID = 600_001;
const FIRST_LABEL = 100_000;
/** Every range is this wide, and they start at different labels below `FIRST_LABEL + RANGE_STARTS`. */
const RANGE_LABELS = 300_000;
const RANGE_STARTS = 200_000;
/** The first private AS (RFC 6996), for all nodes, so that any two can be iBGP peers. */
const LAB_AS = 64_512;
const HOSTS_PER_OCTET = 250;
const OCTET = 256;
const HEX = 16;

/** A router ID is mandatory, so each node that has none gets one from 10.0.0.0/9. */
export function addRouterIds(topology: Topology, note?: Note): void {
  const next = unusedAddresses(topology, (n) => hostAddress(10, 0, n));
  for (const node of topology.node.filter((node) => !node['router-id'])) {
    node['router-id'] = next();
    note?.('made up router IDs, to be replaced before real routers connect', node['router-id']);
  }
}

/** Makes up all that simulated routers need and the file lacks. */
export function equipLab(topology: Topology): void {
  const { node: nodes, link: links } = topology;
  if (nodes.length > MAX_LAB_NODES || links.length > MAX_LAB_LINKS) {
    const size = `${nodes.length} nodes and ${links.length} links`;
    throw new Malformed(`it has ${size}; the limit for --lab is ${MAX_LAB_NODES} and ${MAX_LAB_LINKS}`);
  }
  addRouterIds(topology);
  // A round step makes a label's digits tell which node it belongs to.
  const step = 10 ** Math.floor(Math.log10(RANGE_STARTS / nodes.length));
  for (const [i, node] of nodes.entries()) {
    const min = FIRST_LABEL + i * step;
    node['pcep-address'] = hostAddress(127, 1, i);
    node['label-range'] = { min, max: min + RANGE_LABELS - 1 };
    node['as-number'] ??= LAB_AS;
    node['node-sid'] = FIRST_NODE_SID + i;
  }
  const ends = endsIn(topology);
  const nextAddress = unusedAddresses(topology, linkAddress);
  const nextInterface = unused(
    ends.map((end) => end['interface-id']),
    (n) => n + 1,
  );
  for (const [i, end] of ends.entries()) {
    // Drawn even when not needed, so that the two ends of a link stay in one subnet.
    const address = nextAddress();
    end.address ??= address;
    end['ipv6-address'] = parseAddress(`fd00:0:${groups((i >> 1) + 1)}::${(i % 2) + 1}`);
    end['interface-id'] ??= nextInterface();
    end['adjacency-sid'] = FIRST_ADJACENCY_SID + i;
  }
}

function endsIn(topology: Topology): LinkEnd[] {
  return topology.link.flatMap(({ a, z }) => [a, z]);
}

/** The nth host from first.second.0.1, leaving out addresses that end in 0 or 255. */
function hostAddress(first: number, second: number, n: number): IpAddress {
  const block = Math.floor(n / HOSTS_PER_OCTET);
  return [first, second + Math.floor(block / OCTET), block % OCTET, (n % HOSTS_PER_OCTET) + 1].join('.');
}

/** The nth host of the /30 subnets of 10.128.0.0/9, which have two each. */
function linkAddress(n: number): IpAddress {
  const offset = 4 * (n >> 1) + (n % 2) + 1;
  return [10, 128 + (offset >> 16), (offset >> 8) % OCTET, offset % OCTET].join('.');
}

/** A 32-bit number as two groups of an IPv6 address. */
function groups(n: number): string {
  return `${(n >> 16).toString(HEX)}:${(n & 0xffff).toString(HEX)}`;
}

function unusedAddresses(topology: Topology, nth: (n: number) => IpAddress): () => IpAddress {
  return unused(
    [...topology.node.map((node) => node['router-id']), ...endsIn(topology).map((end) => end.address)],
    nth,
  );
}

/** Hands out the values of a sequence, leaving out those that the file uses. */
function unused<T>(used: readonly (T | undefined)[], nth: (n: number) => T): () => T {
  const taken = new Set(used);
  let n = 0;
  return () => {
    while (taken.has(nth(n))) n++;
    return nth(n++);
  };
}
