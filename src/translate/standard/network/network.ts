import { Multimap } from '../../../base/multimap.js';
import type { Link } from '../../../engine/network/topology.js';
import { KeyedList, type DataObject } from '../../../yang/data.js';
import type { Path } from '../../../yang/path.js';
import type { Binding, BindingContext } from '../../binding.js';
import { lazyList } from '../../lazy-list.js';
import { linkId, nameIn, nodeId, SIDES } from './ids.js';
import { renderLink } from './link.js';
import { renderNode } from './node.js';

const ROOT = 'ietf-network:networks';
const NETWORK_ID = 'pcegate';
const NETWORK: Path = [{ member: ROOT }, { member: 'network', key: NETWORK_ID }];
const LINK = 'ietf-network-topology:link';

/** The topology as RFC 8345 and RFC 8795 model it. */
export function bindIetfNetwork(context: BindingContext): Binding {
  const { topology, ledger, peers } = context.engine.network;
  const linksAt = followTopology(context);
  const network: DataObject = {
    'network-id': NETWORK_ID,
    'network-types': { 'ietf-te-topology:te-topology': {} },
    'ietf-te-topology:te-topology-identifier': { 'provider-id': 0, 'client-id': 0, 'topology-id': NETWORK_ID },
    node: lazyList(
      (id) => (nodeId(nameIn(id)) === id ? topology.nodes.get(nameIn(id)) : undefined),
      () => topology.nodes.values(),
      (node) => renderNode(node, linksAt.get(node.name), peers.ofNode(node.name)?.connected ?? false),
    ),
    [LINK]: new KeyedList(
      (id) => {
        const link = topology.links.get(nameIn(id));
        const side = link && SIDES.find((each) => linkId(link.name, each) === id);
        return side && renderLink(link, side, ledger);
      },
      function* () {
        for (const link of topology.links.values()) for (const side of SIDES) yield renderLink(link, side, ledger);
      },
    ),
  };
  return { root: ROOT, state: { network: [network] } };
}

/** Marks what changes, and keeps the links of each node. */
function followTopology(context: BindingContext): Multimap<string, Link> {
  const { topology, events } = context.engine.network;
  const linksAt = new Multimap<string, Link>();
  const known = new Map<string, Link>();
  const markNode = (name: string): void => context.stateChanged([...NETWORK, { member: 'node', key: nodeId(name) }]);
  const markLink = (name: string): void => {
    for (const side of SIDES) context.stateChanged([...NETWORK, { member: LINK, key: linkId(name, side) }]);
  };
  const index = (link: Link | undefined, edit: 'add' | 'delete'): void => {
    if (!link) return;
    for (const side of SIDES) {
      linksAt[edit](link[side], link);
      markNode(link[side]);
    }
  };

  events.on('topology', ({ nodes, links }) => {
    nodes.forEach(markNode);
    for (const name of links) {
      const link = topology.links.get(name);
      index(known.get(name), 'delete');
      index(link, 'add');
      if (link) known.set(name, link);
      else known.delete(name);
      markLink(name);
    }
  });
  events.on('session', ({ node }) => node !== undefined && markNode(node));
  events.on('claim', (claim) => claim.kind === 'bandwidth' && claim.amount > 0 && markLink(claim.link));
  return linksAt;
}
