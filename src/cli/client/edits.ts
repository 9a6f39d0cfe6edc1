import type { DataObject } from '../../yang/data.js';
import { type Path, entryKey } from '../../yang/path.js';
import { type ContainerNode, type ListNode, type Schema, qualifiedName } from '../../yang/schema.js';
import type { Edit } from './restconf.js';

/** What the controller stores as one: an entry of an outermost list, or the rest of a top-level container. */
interface ConfigRecord {
  readonly path: Path;
  readonly node: ContainerNode | ListNode;
  readonly data: DataObject;
}

export function recordsOf(schema: Schema, document: DataObject): ConfigRecord[] {
  return Object.entries(document).flatMap(([member, content]): ConfigRecord[] => {
    const top = schema.children.get(member);
    if (top?.kind !== 'container') return [];
    const members = Object.entries(content as DataObject);
    const rest = members.filter(([name]) => top.children.get(name)?.kind !== 'list');
    const entries = members.flatMap(([name, value]) => {
      const node = top.children.get(name);
      if (node?.kind !== 'list') return [];
      return (value as DataObject[]).map((data) => ({
        path: [{ member }, { member: name, key: entryKey(node, data) }],
        node,
        data,
      }));
    });
    return rest.length > 0 ? [{ path: [{ member }], node: top, data: Object.fromEntries(rest) }, ...entries] : entries;
  });
}

/** The edits that write a document. What is in no list is always merged: replacing it would empty the lists beside it. */
export function editsFor(schema: Schema, document: DataObject, operation: 'replace' | 'merge'): Edit[] {
  return recordsOf(schema, document).map(({ path, node, data }) =>
    node.kind === 'list'
      ? { operation, path, value: { [qualifiedName(node)]: [data] } }
      : { operation: 'merge', path, value: { [qualifiedName(node)]: data } },
  );
}
