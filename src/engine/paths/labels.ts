import { addressBook } from '../network/address-book.js';
import type { Network } from '../network/network.js';
import { Blocked } from '../setbacks.js';
import type { DesignContext, WantedBinding } from './technology.js';

/** The head end is owed a PCErr if it asked for the label itself (RFC 9604 §8). */
export class NoBindingLabel extends Blocked {}

/** A free label from the range that a node sets aside for the controller. */
export function newLabel({ topology, ledger }: Network, node: string, Shortage = Blocked): number {
  const { labelRange } = topology.node(node);
  if (!labelRange) throw new Shortage(`${node} has no label-range`);
  const label = ledger.nextFreeLabel(node, labelRange, topology.sids);
  if (label === undefined) throw new Shortage(`${node} has no free label in ${labelRange.min} to ${labelRange.max}`);
  return label;
}

/** Gives a binding from the controller's range its label (RFC 9604 §8). It outlasts reroutes: others depend on it. */
export function designBinding<Detail>(
  node: string,
  wanted: WantedBinding | undefined,
  before: WantedBinding | undefined,
  { network, previous }: DesignContext<Detail>,
): WantedBinding | undefined {
  if (!wanted?.byPce) return wanted;
  const held = before?.byPce && previous?.nodes[0] === node ? before.label : undefined;
  const label = wanted.label ?? held ?? newLabel(network, node, NoBindingLabel);
  const { min = Infinity, max = 0 } = network.topology.node(node).labelRange ?? {};
  if (label === held) return { byPce: true, label };
  if (label < min || label > max) throw new Blocked(`binding label ${label} is not in the label-range of ${node}`);
  if (network.ledger.isTaken(node, label)) throw new Blocked(`binding label ${label} is taken on ${node}`);
  if (addressBook(network.topology).sid(label, node)) {
    throw new Blocked(`binding label ${label} is a node or adjacency SID on ${node}`);
  }
  return { byPce: true, label };
}
