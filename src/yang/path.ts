import {
  KEY_SEPARATOR,
  KeyedList,
  leafText,
  type DataObject,
  type EntryKey,
  type LeafValue,
  type List,
} from './data.js';
import { isParent, type ListNode, type Schema, type SchemaNode } from './schema.js';

/** One level of a data tree: a member named as in a `DataObject`, and for one entry of a list or leaf-list its key. */
export interface Step {
  readonly member: string;
  readonly key?: EntryKey;
}

/** A place in the data tree, with no wildcards. The root is the empty path. */
export type Path = readonly Step[];

/** No name, and no value of any YANG type, holds these characters (RFC 7950 §9.4). */
const STEP_MARK = '\x01';
const KEY_MARK = '\x02';

export function entryKey(list: ListNode, entry: DataObject): EntryKey {
  const only = list.keys.length === 1 ? list.keys[0] : undefined;
  if (only) return leafText(entry[only.member] as LeafValue);
  return joinKey(list.keys.map((key) => entry[key.member] as LeafValue));
}

/** The key of the entry whose key leaves have these canonical values. */
export function joinKey(values: readonly LeafValue[]): EntryKey {
  return values.map(leafText).join(KEY_SEPARATOR);
}

/** The canonical text of each key leaf. */
export function splitKey(key: EntryKey): string[] {
  return key.split(KEY_SEPARATOR);
}

export function findEntry(node: ListNode, list: List | undefined, key: EntryKey): DataObject | undefined {
  return list instanceof KeyedList ? list.get(key) : list?.find((entry) => entryKey(node, entry) === key);
}

/** Text that is equal for equal paths and different for others, to key a map with. Not for people. */
export function pathId(path: Path): string {
  let id = '';
  for (const step of path) id = stepId(id, step.member, step.key);
  return id;
}

/** Extends a `pathId` by one step. */
export function stepId(parentId: string, member: string, key?: EntryKey): string {
  return key === undefined ? parentId + STEP_MARK + member : parentId + STEP_MARK + member + KEY_MARK + key;
}

/** The child with exactly this member name. At the root, an RPC's name leads to its input. */
export function childOf(node: SchemaNode | undefined, member: string): Exclude<SchemaNode, Schema> | undefined {
  if (!node || !isParent(node)) return undefined;
  const child = node.children.get(member);
  if (child || node.kind !== 'root') return child;
  return node.operations.get(member)?.input ?? node.notifications.get(member);
}

/** The schema node of a path, or undefined if it has none. */
export function nodeAt(schema: Schema, path: Path): SchemaNode | undefined {
  return path.reduce<SchemaNode | undefined>((node, step) => childOf(node, step.member), schema);
}

/** For people, in gNMI's style and without module names: `/pcecc/lsp[name=gold]/source`. */
export function formatPath(schema: Schema, path: Path): string {
  const name = (member: string): string => member.slice(member.indexOf(':') + 1);
  return render(schema, path, name, (text) => text.replace(/[\\\]]/g, '\\$&')) || '/';
}

/** As RFC 7951 §6.11 writes it, for `error-path`: `/pcegate-pcecc:pcecc/lsp[name='gold']/source`. */
export function formatInstanceIdentifier(schema: Schema, path: Path): string {
  return render(schema, path, (member) => member, quoteLiteral) || '/';
}

/** XPath has no escapes, so text with both kinds of quote has no valid spelling. */
export function quoteLiteral(text: string): string {
  return text.includes("'") ? `"${text}"` : `'${text}'`;
}

function render(schema: Schema, path: Path, name: (member: string) => string, quote: (key: string) => string): string {
  let node: SchemaNode | undefined = schema;
  let text = '';
  for (const { member, key } of path) {
    node = childOf(node, member);
    const keys = node?.kind === 'list' ? node.keys : [];
    const values = key === undefined ? [] : splitKey(key);
    text += `/${name(member)}${values.map((value, i) => `[${keys[i]?.name ?? '.'}=${quote(value)}]`).join('')}`;
  }
  return text;
}
