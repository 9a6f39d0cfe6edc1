import { leafText, memberOf, type DataObject, type DataValue, type EntryKey, type LeafValue } from '../../yang/data.js';
import { DataError, quoted, type ErrorTag } from '../../yang/error.js';
import { unknownChild } from '../../yang/names.js';
import { entryKey, splitKey, type Path } from '../../yang/path.js';
import { isParent, rivalsOf, type DataNode, type LeafListNode, type ListNode } from '../../yang/schema.js';
import type { ParentNode, Schema, SchemaNode } from '../../yang/schema.js';
import { keyLeaves, parseLeafText } from '../../yang/value.js';
import { mergeObject, mergeValue } from './merge.js';
import { RecordList } from './record-list.js';
import { isRecordList, pruned, withMember } from './records.js';
import type { Position, PathEdit } from './transaction.js';

type Entry = DataObject | LeafValue;

/** The configuration after one edit. Only what lies on the edit's path is copied. */
export function applyEdit(schema: Schema, root: DataObject, edit: PathEdit): DataObject {
  return new Editor(schema, edit).object(schema, root, 0) ?? {};
}

class Editor {
  private readonly path: Path;

  constructor(
    private readonly schema: Schema,
    private readonly edit: PathEdit,
  ) {
    this.path = edit.path;
  }

  /** The new content of the root, container or list entry that the first `depth` steps lead to. */
  object(node: ParentNode, stored: DataObject | undefined, depth: number, keys?: DataObject): DataObject | undefined {
    const step = this.path[depth];
    if (!step) {
      return this.target(stored !== undefined, stored, (base, given) =>
        mergeObject(node, base ?? keys, given as DataObject),
      );
    }
    const child = node.children.get(step.member);
    if (!child) throw unknownChild(node, step.member, this.path.slice(0, depth));
    if (!child.config) this.fail('invalid-value', 'this is state, which cannot be written');
    const old = stored && memberOf(stored, step.member);
    const value = step.key === undefined ? this.member(child, old, depth + 1) : this.entry(child, old, depth + 1);
    if (value === old) return stored;
    const changed = withMember(stored ?? keys, step.member, value);
    const rivals = value === undefined ? [] : rivalsOf(child);
    return rivals.reduce((object, rival) => withMember(object, rival.member, undefined), changed);
  }

  private member(node: DataNode, stored: DataValue | undefined, depth: number): DataValue | undefined {
    if (depth === this.path.length) this.checkOrdered(undefined);
    if (node.kind === 'container') {
      const object = this.object(node, stored as DataObject | undefined, depth);
      return object && pruned(node, object);
    }
    if (depth < this.path.length) {
      this.fail('invalid-value', `${node.name} ${node.kind === 'list' ? 'needs its keys here' : 'has no children'}`);
    }
    return this.target(stored !== undefined, stored, (base, given) => mergeValue(node, base, given));
  }

  private entry(node: DataNode, stored: DataValue | undefined, depth: number): DataValue | undefined {
    const key = this.path[depth - 1]?.key ?? '';
    const last = depth === this.path.length;
    if (node.kind !== 'list' && (node.kind !== 'leaf-list' || !last)) {
      this.fail('invalid-value', `${node.name} is not a list`);
    }
    if (last) this.checkOrdered(node);
    if (node.kind === 'list' && isRecordList(node)) {
      const records = (stored as RecordList | undefined) ?? RecordList.empty;
      const list = records.with([[key, this.listEntry(node, records.get(key), key, depth)]]);
      return list.isEmpty ? undefined : list;
    }
    const entries = (stored ?? []) as readonly Entry[];
    const index = indexOf(node, entries, key);
    const old = entries[index];
    const entry = isParent(node)
      ? this.listEntry(node, old as DataObject | undefined, key, depth)
      : this.target(index >= 0, old, () => parseLeafText(node, key, this.path));
    const result = entries.filter((_, at) => at !== index);
    const position = last && 'position' in this.edit ? this.edit.position : undefined;
    const current = index >= 0 ? index : result.length;
    if (entry !== undefined) result.splice(position ? this.indexAt(node, result, position) : current, 0, entry);
    return result.length > 0 ? (result as DataValue) : undefined;
  }

  private listEntry(node: ListNode, old: DataObject | undefined, key: EntryKey, depth: number): DataObject | undefined {
    const entry = this.object(node, old, depth, keyLeaves(node, key));
    if (entry && (node.keys.some(({ member }) => entry[member] === undefined) || entryKey(node, entry) !== key)) {
      this.fail('invalid-value', 'the key of an entry cannot change; delete the entry and create another');
    }
    return entry;
  }

  /** What the operation leaves at the end of the path. */
  private target<Value>(
    exists: boolean,
    stored: Value | undefined,
    merge: (base: Value | undefined, given: DataValue) => Value | undefined,
  ): Value | undefined {
    const { edit } = this;
    if (edit.operation === 'create' && exists) this.fail('data-exists', 'this exists already');
    if ('value' in edit) return merge(edit.operation === 'merge' ? stored : undefined, edit.value);
    if (edit.operation !== 'remove' && !exists) this.fail('data-missing', 'this does not exist');
    return edit.operation === 'move' ? stored : undefined;
  }

  private checkOrdered(node: (SchemaNode & { userOrdered: boolean }) | undefined): void {
    if ('position' in this.edit && this.edit.position && !node?.userOrdered) {
      this.fail('invalid-value', 'only an entry of a user-ordered list can be given a position');
    }
  }

  private indexAt(node: ListNode | LeafListNode, others: readonly Entry[], position: Position): number {
    if (!('point' in position)) return position.where === 'first' ? 0 : others.length;
    const index = indexOf(node, others, position.point);
    if (index >= 0) return position.where === 'before' ? index : index + 1;
    const reason = `there is no other entry ${quoted(splitKey(position.point).join(','))} to go ${position.where}`;
    return this.fail('bad-attribute', reason, 'missing-instance');
  }

  private fail(tag: ErrorTag, reason: string, appTag?: string): never {
    throw new DataError(tag, reason, { schema: this.schema, path: this.path, appTag });
  }
}

export function indexOf(node: ListNode | LeafListNode, entries: readonly Entry[], key: EntryKey): number {
  return entries.findIndex(
    (entry) => key === (node.kind === 'list' ? entryKey(node, entry as DataObject) : leafText(entry as LeafValue)),
  );
}
