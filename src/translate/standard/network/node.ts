import type { Link, Node } from '../../../engine/network/topology.js';
import { familyOf } from '../../../net/address.js';
import type { DataObject } from '../../../yang/data.js';
import { nodeId, pointId, SIDES, type Side } from './ids.js';

export function renderNode(node: Node, links: ReadonlySet<Link>, connected: boolean): DataObject {
  const { name, routerId } = node;
  // A te-node-id is 32 bits, and a node without one may have no TE attributes.
  const isTeNode = familyOf(routerId) === 4;
  return {
    'node-id': nodeId(name),
    get 'ietf-network-topology:termination-point'() {
      return [...links].flatMap((link) =>
        SIDES.filter((side) => link[side] === name).map((side) => renderPoint(link, side)),
      );
    },
    'ietf-te-topology:te-node-id': isTeNode ? routerId : undefined,
    'ietf-te-topology:te': isTeNode ? renderTe(node, connected) : undefined,
  };
}

function renderTe({ name, asNumber, pcepAddress, location }: Node, connected: boolean): DataObject {
  return {
    'te-node-attributes': { 'domain-id': asNumber, name, 'signaling-address': [pcepAddress] },
    // A router that has lost its session may well go on forwarding.
    'oper-status': connected ? 'up' : 'unknown',
    geolocation: location,
  };
}

function renderPoint({ name, ends }: Link, side: Side): DataObject {
  const { address, interfaceId, ipv6Address } = ends[side];
  return { 'tp-id': pointId(name, side), 'ietf-te-topology:te-tp-id': address ?? interfaceId ?? ipv6Address };
}
