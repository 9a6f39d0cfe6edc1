import { leafText, type DataObject, type DataValue, type LeafValue } from '../../yang/data.js';
import { DataError } from '../../yang/error.js';
import { entryKey, type Path } from '../../yang/path.js';
import { isParent, qualifiedName, schemaOf } from '../../yang/schema.js';
import { isWholeList, type Target } from './api-path.js';
import { unwrap, type Content } from './content.js';
import { RESTCONF } from './envelope.js';

function refuse({ node, path }: Target, reason: string): never {
  throw new DataError('invalid-value', reason, { schema: schemaOf(node), path });
}

/** An edit names exactly one instance (RFC 8040 §4.7, RFC 8072 §2.2). */
export function requireInstance(target: Target): void {
  if (isWholeList(target)) refuse(target, 'name one entry of this list, as in list=key, or write to its parent');
}

/** The value in a body that represents the target itself, as for PUT. */
export function targetValue(target: Target, content: Content): DataValue {
  const { node, path } = target;
  if (node.kind === 'root') {
    // A bare data document, as `pcegate import` writes, is taken too; but `{}` must not erase everything.
    const bare = content.names.length > 0 && !content.names.includes('data');
    return (bare ? content : unwrap(content, RESTCONF, 'data')).decode(node, path);
  }
  if (isParent(node)) return unwrap(content, node.module, node.name).decode(node, path);
  const child = childValue({ node: node.parent, path: path.slice(0, -1) }, content);
  const [given, wanted] = [child.path.at(-1), path.at(-1)];
  if (given?.member !== wanted?.member) refuse(target, `the body must hold "${qualifiedName(node)}"`);
  if (given?.key !== wanted?.key) refuse(target, 'the value in the body differs from that in the path');
  return child.value;
}

/** The one child of the target in a body, as for POST. */
export function childValue(target: Target, content: Content): { path: Path; value: DataValue } {
  const { node: parent, path } = target;
  if (!isParent(parent)) refuse(target, 'a leaf has no children to create');
  const [member = '', value] = Object.entries(content.decode(parent, path))[0] ?? [];
  const node = parent.children.get(member);
  const reason = 'the body must hold exactly one node or list entry; use PATCH for several';
  if (!node || value === undefined || content.names.length !== 1) refuse(target, reason);
  if (node.kind === 'leaf' || node.kind === 'container') return { path: [...path, { member }], value };
  const [entry, ...others] = value as readonly DataValue[];
  if (entry === undefined || others.length > 0) refuse(target, reason);
  const key = node.kind === 'list' ? entryKey(node, entry as DataObject) : leafText(entry as LeafValue);
  return { path: [...path, { member, key }], value: entry };
}
