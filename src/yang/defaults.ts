import { entriesOf, KeyedList, memberOf, type DataObject, type DataValue, type List } from './data.js';
import { childOf, type Path } from './path.js';
import type { DataNode, ListNode, ParentNode, Schema } from './schema.js';
import { DataTree, type Instance } from './xpath/tree.js';

/**
 * The configuration of the root, container or list entry at `path`, with the defaults and non-presence containers
 * that are in use. A `KeyedList` stays lazy. `root` is what a `when` sees outside of `data`.
 */
export function withDefaults(schema: Schema, path: Path, data: DataObject, root: DataObject = {}): DataObject {
  const tree = new DataTree(schema, path.length > 0 ? root : data);
  let at = tree.root;
  for (const [i, { member, key }] of path.entries()) {
    const node = childOf(at.node, member);
    if (node?.kind !== 'container' && node?.kind !== 'list') throw new TypeError(`${member} has no children`);
    const above = (): DataValue | undefined =>
      node.kind === 'list' ? tree.entry(at, node, key ?? '')?.value : memberOf(at.value as DataObject, member);
    at = { node, parent: at, value: i === path.length - 1 ? data : (above() ?? {}) };
  }
  return fill(tree, at);
}

function fill(tree: DataTree, instance: Instance): DataObject {
  const filled: Record<string, DataValue> = {};
  for (const node of (instance.node as ParentNode).children.values()) {
    const value = node.config ? filledChild(tree, instance, node) : memberOf(instance.value as DataObject, node.member);
    if (value !== undefined) filled[node.member] = value;
  }
  return filled;
}

function filledChild(tree: DataTree, parent: Instance, node: DataNode): DataValue | undefined {
  const value = tree.valueInUse(parent, node);
  if (value === undefined) return undefined;
  if (node.kind === 'container') return fill(tree, { node, parent, value });
  return node.kind === 'list' ? filledList(tree, parent, node, value as List) : value;
}

function filledList(tree: DataTree, parent: Instance, node: ListNode, list: List): List {
  const filled = (value: DataObject): DataObject => fill(tree, { node, parent, value });
  if (!(list instanceof KeyedList)) return list.map(filled);
  return new KeyedList(
    (key) => {
      const entry = list.get(key);
      return entry && filled(entry);
    },
    () => mapEntries(list, filled),
  );
}

function* mapEntries(list: List, map: (entry: DataObject) => DataObject): Generator<DataObject> {
  for (const entry of entriesOf(list)) yield map(entry);
}
