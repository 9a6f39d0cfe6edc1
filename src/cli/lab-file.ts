import { FileError } from '../files/text.js';
import type { IpAddress } from '../net/address.js';
import { type LabLink, type LabLinkEnd, type LabNode, type LabTopology, pcepAddressOf } from '../pcc/lab/topology.js';
import type { ConfigRoot as NativeIpRoot } from '../translate/generated/pcegate-native-ip.js';
import type {
  ConfigRoot,
  LinkEndFields,
  Topology,
  TopologyLink,
  TopologyNode,
} from '../translate/generated/pcegate-topology.js';
import { multiplexOf } from '../translate/topology.js';
import { type DataObject, KeyedList, entriesOf } from '../yang/data.js';
import { loadSchema } from '../yang/load.js';
import type { Schema } from '../yang/schema.js';
import { Validator } from '../yang/validate/validator.js';
import { readDataFile } from './data-file.js';

const TOPOLOGY = 'pcegate-topology:topology';

/** Reads the topology of a data file, and the route reflectors that its native IP paths name. */
export async function readLabFile(path: string): Promise<{ topology: LabTopology; reflectors: IpAddress[] }> {
  const schema = loadSchema();
  const file = await readDataFile(path, schema);
  const { [TOPOLOGY]: data = {}, 'pcegate-native-ip:native-ip': nativeIp } = file.data as Partial<
    ConfigRoot & NativeIpRoot
  >;
  try {
    validate(schema, data);
  } catch (error) {
    throw file.locate(error);
  }
  const topology = labTopology(data);
  if (topology.nodes.length === 0)
    throw new FileError(path, 'has no topology nodes; `pcegate import --lab` makes a topology');
  const names = new Map<IpAddress, string>();
  for (const node of topology.nodes) {
    const other = names.get(pcepAddressOf(node));
    if (other) throw new FileError(path, `"${other}" and "${node.name}" both connect from ${pcepAddressOf(node)}`);
    names.set(pcepAddressOf(node), node.name);
  }
  const reflectors = [...entriesOf(nativeIp?.path)].flatMap(
    (entry) => entry['route-reflector']?.['peer-address'] ?? [],
  );
  return { topology, reflectors };
}

/** A disabled link is still there for the routers: only the controller avoids it. */
export function labTopology({ node, link }: Topology): LabTopology {
  return {
    nodes: Array.from(entriesOf(node), labNode),
    links: Array.from(entriesOf(link), labLink),
  };
}

function validate(schema: Schema, topology: Topology): void {
  const lists = (['node', 'link'] as const).map((member) => {
    const entries = entriesOf<DataObject & { name: string }>(topology[member]);
    return [member, new Map(Array.from(entries, (entry) => [entry.name, entry]))] as const;
  });
  const changes = lists.flatMap(([member, entries]) =>
    Array.from(entries, ([key, after]) => ({ path: [{ member: TOPOLOGY }, { member, key }], after })),
  );
  const keyed = lists.map(
    ([member, entries]) =>
      [
        member,
        new KeyedList(
          (key) => entries.get(key),
          () => entries.values(),
        ),
      ] as const,
  );
  new Validator(schema).validate(changes, { [TOPOLOGY]: Object.fromEntries(keyed) });
}

function labNode(node: TopologyNode): LabNode {
  return {
    name: node.name,
    routerId: node['router-id'],
    pcepAddress: node['pcep-address'],
    labelRange: node['label-range'],
    asNumber: node['as-number'],
    nodeSid: node['node-sid'],
  };
}

function labLink(link: TopologyLink): LabLink {
  const { name, a, z, metric, switching } = link;
  return { name, a: labEnd(a), z: labEnd(z), metric, switching, multiplex: multiplexOf(link) };
}

function labEnd(end: LinkEndFields): LabLinkEnd {
  return {
    node: end.node,
    address: end.address,
    ipv6Address: end['ipv6-address'],
    interfaceId: end['interface-id'],
    adjacencySid: end['adjacency-sid'],
    metric: end.metric,
  };
}
