import type { RecordChange } from '../datastore/backend.js';
import { slotsInUse } from '../engine/beneath.js';
import type { Link, LinkEnd, Node } from '../engine/network/topology.js';
import { entriesOf, type DataObject } from '../yang/data.js';
import { DataError, quoted } from '../yang/error.js';
import type { Path } from '../yang/path.js';
import type { Schema } from '../yang/schema.js';
import type { Applied, Binding, BindingContext } from './binding.js';
import type {
  ConfigRoot,
  LinkEndFields,
  RenderedLinkDirection,
  TopologyLink,
  TopologyNode,
  TopologyView,
} from './generated/pcegate-topology.js';
import { mapList } from './lazy-list.js';

export const TOPOLOGY = 'pcegate-topology:topology';

export function bindTopology(context: BindingContext): Binding {
  const { engine, schema } = context;
  const { topology, ledger, peers, events } = engine.network;
  const mark = (list: 'node' | 'link', key: string): void =>
    context.stateChanged([...entryPath(list, key), { member: 'state' }]);
  events.on('claim', (claim) => (claim.kind === 'label' ? mark('node', claim.node) : mark('link', claim.link)));
  events.on('session', ({ node }) => node !== undefined && mark('node', node));

  const direction = ({ name, multiplex }: Link, from: string): RenderedLinkDirection => ({
    'reserved-bandwidth': minimum(ledger.reserved(name, from), MAX_UINT64).toString(),
    ...(multiplex && {
      [multiplex.kind === 'spectrum' ? 'channel-in-use' : 'slot-in-use']: slotsInUse(
        multiplex,
        ledger.slots(name, from),
      ),
    }),
  });
  const state: TopologyView = {
    node: mapList(topology.nodes, ({ name }) => ({
      name,
      state: { connected: peers.ofNode(name)?.connected ?? false, 'labels-in-use': ledger.labelsInUse(name) },
    })),
    link: mapList(topology.links, (link) => ({
      name: link.name,
      state: {
        'a-to-z': direction(link, link.a),
        'z-to-a': direction(link, link.z),
        'path-count': engine.paths.holdings.onLink.get(link.name).size,
      },
    })),
  };

  function apply(records: readonly Applied[]): void {
    const [nodes, links] = ['node', 'link'].map((list) => records.filter((record) => record.list === list));
    for (const { key, data } of nodes ?? []) topology.setNode(key, data && toNode(data as TopologyNode));
    for (const { key, data } of links ?? []) topology.setLink(key, data && toLink(data as TopologyLink));
    if (nodes?.length) peers.review();
    events.emit('topology', { nodes: nodes?.map(({ key }) => key) ?? [], links: links?.map(({ key }) => key) ?? [] });
  }

  return { root: TOPOLOGY, state, apply, check: (changes, candidate) => checkAddresses(schema, changes, candidate) };
}

const MAX_UINT64 = 2n ** 64n - 1n;

function minimum(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

function entryPath(list: string, key: string): Path {
  return [{ member: TOPOLOGY }, { member: list, key }];
}

function toNode(node: TopologyNode): Node {
  return {
    name: node.name,
    routerId: node['router-id'],
    pcepAddress: pcepAddressOf(node),
    labelRange: node['label-range'],
    asNumber: node['as-number'],
    nodeSid: node['node-sid'],
    location: node.location,
  };
}

function pcepAddressOf(node: TopologyNode): string {
  return node['pcep-address'] ?? node['router-id'];
}

function toLink(link: TopologyLink): Link {
  const { name, a, z, metric, delay, enabled, switching } = link;
  return {
    name,
    a: a.node,
    z: z.node,
    ends: { a: toEnd(a), z: toEnd(z) },
    metric: a.metric ?? metric,
    reverseMetric: z.metric ?? metric,
    delay,
    bandwidth: Number(link.bandwidth ?? Infinity),
    adminGroups: link['admin-groups'],
    srlgs: link.srlg,
    enabled,
    switching,
    multiplex: multiplexOf(link),
  };
}

const ODU_ORDERS = { odu1: 1, odu2: 2, odu3: 3, odu4: 4 } as const;
const DEFAULT_SPACING_GHZ = 50;

export function multiplexOf({ channels, 'stm-level': level, odu }: TopologyLink): Link['multiplex'] {
  if (level !== undefined) return { kind: 'sdh', level };
  if (odu !== undefined) return { kind: 'otn', k: ODU_ORDERS[odu] };
  if (!channels) return undefined;
  const { first, last, spacing = DEFAULT_SPACING_GHZ } = channels;
  return { kind: 'spectrum', first, last, spacingGhz: Number(spacing) };
}

function toEnd(end: LinkEndFields): LinkEnd {
  return {
    address: end.address,
    ipv6Address: end['ipv6-address'],
    interfaceId: end['interface-id'],
    adjacencySid: end['adjacency-sid'],
  };
}

/** `unique` does not see that one node's pcep-address is the router ID that another node's session comes from. */
function checkAddresses(schema: Schema, changes: readonly RecordChange[], candidate: DataObject): void {
  if (!changes.some(({ path, after }) => after && path[0]?.member === TOPOLOGY && path[1]?.member === 'node')) return;
  const seen = new Map<string, string>();
  for (const node of entriesOf((candidate as Partial<ConfigRoot>)[TOPOLOGY]?.node)) {
    const address = pcepAddressOf(node);
    const other = seen.get(address);
    if (other !== undefined) {
      const reason = `its PCEP session would come from ${address}, as that of node ${quoted(other)} does`;
      throw new DataError('operation-failed', reason, {
        schema,
        path: entryPath('node', node.name),
        appTag: 'data-not-unique',
      });
    }
    seen.set(address, node.name);
  }
}
