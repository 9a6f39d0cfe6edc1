import { entriesOf, leafText, memberOf, type DataObject, type DataValue } from '../../yang/data.js';
import type { LeafValue, List } from '../../yang/data.js';
import { entryKey } from '../../yang/path.js';
import { rivalsOf, type DataNode, type ListNode, type ParentNode } from '../../yang/schema.js';
import { RecordList } from './record-list.js';
import { isRecordList, pruned } from './records.js';

/** Merges decoded data into stored data. With nothing stored, it gives the stored form of `given`. */
export function mergeValue(node: DataNode, stored: DataValue | undefined, given: DataValue): DataValue | undefined {
  switch (node.kind) {
    case 'leaf':
      return given;
    case 'leaf-list': {
      const values = [...((stored ?? []) as LeafValue[]), ...(given as LeafValue[])];
      return values.length > 0 ? [...new Map(values.map((value) => [leafText(value), value])).values()] : undefined;
    }
    case 'container':
      return pruned(node, mergeObject(node, stored as DataObject | undefined, given as DataObject));
    case 'list':
      return mergeList(node, stored as List | undefined, given as List);
  }
}

export function mergeObject(node: ParentNode, stored: DataObject | undefined, given: DataObject): DataObject {
  const result = { ...stored };
  for (const member in given) {
    const [child, value] = [node.children.get(member), given[member]];
    if (!child || value === undefined) continue;
    const merged = mergeValue(child, stored && memberOf(stored, member), value);
    if (merged === undefined) continue;
    result[member] = merged;
    // A new case displaces the old one (RFC 7950 §7.9). Two cases in one request are left for validation to refuse.
    for (const rival of rivalsOf(child)) if (memberOf(given, rival.member) === undefined) delete result[rival.member];
  }
  return result;
}

function mergeList(node: ListNode, stored: List | undefined, given: List): List | undefined {
  const records = isRecordList(node) ? ((stored as RecordList | undefined) ?? RecordList.empty) : undefined;
  const entries = new Map([...entriesOf(records ? [] : stored)].map((entry) => [entryKey(node, entry), entry]));
  for (const entry of entriesOf(given)) {
    const key = entryKey(node, entry);
    entries.set(key, mergeObject(node, entries.get(key) ?? records?.get(key), entry));
  }
  return entries.size === 0 ? stored : (records?.with(entries) ?? [...entries.values()]);
}
