import type { DataObject, EntryKey, LeafValue } from './data.js';
import type { Path } from './path.js';
import type { LeafListNode, LeafNode, ListNode } from './schema.js';
import type { LeafType, LeafrefType, UnionType } from './type.js';

/** The canonical value of any text spelling, as in a URL or a gNMI key. Throws a `DataError` at `path`. */
export declare function parseLeafText(node: LeafNode | LeafListNode, text: string, path: Path): LeafValue;

/** The key of the entry that these texts name, in the schema's order. `path` is that of the list. Throws. */
export declare function parseKey(node: ListNode | LeafListNode, texts: readonly string[], path: Path): EntryKey;

/** The key leaves of the entry with this key. */
export declare function keyLeaves(list: ListNode, key: EntryKey): DataObject;

/** The type of a canonical value, seen through leafrefs and unions. */
export declare function typeOfValue(
  node: LeafNode | LeafListNode,
  value: LeafValue,
): Exclude<LeafType, LeafrefType | UnionType>;
