import { leafText, type DataObject, type EntryKey, type LeafValue } from './data.js';
import { DataError } from './error.js';
import { joinKey, splitKey, type Path } from './path.js';
import { schemaOf, type LeafListNode, type LeafNode, type ListNode, type Schema } from './schema.js';
import { valueType, type LeafType, type LeafrefType, type UnionType } from './type.js';
import { readInstanceIdentifier } from './value/instance-identifier.js';
import { Mismatch, type Spelling } from './value/mismatch.js';
import { readValue } from './value/read.js';

type Leaf = LeafNode | LeafListNode;

export function valueError(node: Leaf, mismatch: Mismatch, path: Path): DataError {
  return new DataError('invalid-value', mismatch.reason, {
    schema: schemaOf(node),
    path,
    appTag: mismatch.rule?.appTag,
  });
}

/** The canonical value of any text spelling, as in a URL or a gNMI key. Throws a `DataError` at `path`. */
export function parseLeafText(node: Leaf, text: string, path: Path): LeafValue {
  const value = readValue(node, node.type, { text, form: 'text' });
  if (value instanceof Mismatch) throw valueError(node, value, path);
  return value;
}

/** The key of the entry that these texts name, in the schema's order. `path` is that of the list. Throws. */
export function parseKey(node: ListNode | LeafListNode, texts: readonly string[], path: Path): EntryKey {
  const keys = node.kind === 'list' ? node.keys : [node];
  if (texts.length !== keys.length || keys.length === 0) {
    const names = keys.map((key) => key.name).join(' and ');
    const reason = names ? `an entry is named by ${names}, not by ${texts.length} values` : 'this list has no keys';
    throw new DataError('invalid-value', reason, { schema: schemaOf(node), path });
  }
  const pathTo = (key: Leaf): Path => (key === node ? path : [...path, { member: key.member }]);
  return joinKey(keys.map((key, i) => parseLeafText(key, texts[i] ?? '', pathTo(key))));
}

/** The key leaves of the entry with this key. */
export function keyLeaves(list: ListNode, key: EntryKey): DataObject {
  const texts = splitKey(key);
  return Object.fromEntries(list.keys.map((leaf, i) => [leaf.member, parseLeafText(leaf, texts[i] ?? '', [])]));
}

/** How JSON spells a canonical value. */
function spellingOf(value: LeafValue): Spelling {
  return { text: leafText(value), form: typeof value === 'object' ? 'empty' : (typeof value as Spelling['form']) };
}

/** Whether a canonical value of the node is one of this member of its union. */
export function isOfType(node: Leaf, type: LeafType, value: LeafValue): boolean {
  return !(readValue(node, type, spellingOf(value)) instanceof Mismatch);
}

/** The type of a canonical value, seen through leafrefs and unions. */
export function typeOfValue(node: Leaf, value: LeafValue): Exclude<LeafType, LeafrefType | UnionType> {
  let type = valueType(node.type);
  while (type.kind === 'union') {
    type = valueType(type.members.find((member) => isOfType(node, member, value)) ?? { kind: 'string', patterns: [] });
  }
  return type;
}

/** Reads what `formatInstanceIdentifier` writes; undefined if the text is not the path of one node. */
export function parseInstanceIdentifier(schema: Schema, text: string): Path | undefined {
  return readInstanceIdentifier(schema, { text, form: 'text' }, readValue);
}
