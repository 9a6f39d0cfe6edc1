import { isDeepStrictEqual } from 'node:util';
import { memberOf, type DataObject, type DataValue, type EntryKey } from '../../yang/data.js';
import { nodeAt, type Path } from '../../yang/path.js';
import type { ContainerNode, DataNode, ListNode, ParentNode, Schema, SchemaNode } from '../../yang/schema.js';
import type { RecordChange } from '../backend.js';
import { RecordList } from './record-list.js';

/** Whether each entry of this list is a record. */
export function isRecordList(node: ListNode): boolean {
  return node.config && node.outermost;
}

export function configChildren(node: ParentNode): DataNode[] {
  return [...node.children.values()].filter((child) => child.config);
}

/** Sets a member, or leaves it out if it is undefined. */
export function withMember(object: DataObject | undefined, member: string, value: DataValue | undefined): DataObject {
  const result = { ...object, [member]: value };
  if (value === undefined) delete result[member];
  return result;
}

/** A container without presence is stored only while it holds something (RFC 7950 §7.5.1). */
export function pruned(node: ParentNode, object: DataObject): DataObject | undefined {
  return node.kind === 'container' && !node.presence && Object.keys(object).length === 0 ? undefined : object;
}

/** Refuses a model whose configuration does not divide into records. */
export function checkStorable(node: Schema | ContainerNode): void {
  for (const child of configChildren(node)) {
    if (child.kind === 'container') checkStorable(child);
    else if (child.kind === 'list' ? child.userOrdered : node.kind === 'root') {
      throw new Error(`${child.member}: top-level leaves and user-ordered outermost lists cannot be stored`);
    }
  }
}

const objectAt = (parent: DataObject | undefined, { member }: DataNode): DataObject | undefined =>
  parent && (memberOf(parent, member) as DataObject | undefined);

const listAt = (parent: DataObject | undefined, { member }: ListNode): RecordList =>
  (parent && (memberOf(parent, member) as RecordList | undefined)) ?? RecordList.empty;

/** What a container holds besides its lists of records. */
function remainder(node: ContainerNode, object: DataObject | undefined): DataObject | undefined {
  if (!object) return undefined;
  let rest = object;
  for (const child of configChildren(node)) {
    if (child.kind === 'list') rest = withMember(rest, child.member, undefined);
    if (child.kind === 'container') rest = withMember(rest, child.member, remainder(child, objectAt(object, child)));
  }
  return pruned(node, rest);
}

/** The records that differ between two configurations. Parts that they share are not visited. */
export function changesBetween(schema: Schema, before: DataObject, after: DataObject): RecordChange[] {
  const changes: RecordChange[] = [];
  const note = (path: Path, old?: DataObject, next?: DataObject): void => {
    if (!isDeepStrictEqual(old, next))
      changes.push({ path, ...(old && { before: old }), ...(next && { after: next }) });
  };
  const visit = (node: Schema | ContainerNode, path: Path, old?: DataObject, next?: DataObject): void => {
    if (old === next) return;
    if (node.kind === 'container' && path.length === 1) note(path, remainder(node, old), remainder(node, next));
    for (const child of configChildren(node)) {
      const { member } = child;
      if (child.kind === 'container') visit(child, [...path, { member }], objectAt(old, child), objectAt(next, child));
      if (child.kind !== 'list') continue;
      for (const entry of listAt(old, child).differences(listAt(next, child))) {
        note([...path, { member, key: entry.key }], entry.before, entry.after);
      }
    }
  };
  visit(schema, [], before, after);
  return changes;
}

/** The configuration with these changes made. It shares all else with `root`. */
export function withChanges(schema: Schema, root: DataObject, changes: readonly RecordChange[]): DataObject {
  const byNode = new Map<SchemaNode | undefined, [EntryKey, DataObject | undefined][]>();
  for (const { path, after } of changes) {
    const node = nodeAt(schema, path);
    if (!node) throw new Error(`no YANG module describes the record /${path.map(({ member }) => member).join('/')}`);
    const entries = byNode.get(node) ?? [];
    entries.push([path.at(-1)?.key ?? '', after]);
    byNode.set(node, entries);
  }
  const assemble = (node: DataNode, old: DataObject | undefined, rest?: DataObject): DataValue | undefined => {
    if (node.kind === 'list') {
      const entries = byNode.get(node);
      const list = entries ? listAt(old, node).with(entries) : listAt(old, node);
      return list.isEmpty ? undefined : list;
    }
    if (node.kind !== 'container') return rest && memberOf(rest, node.member);
    const own = objectAt(rest, node);
    if (node.presence && !own) return undefined;
    const members = configChildren(node).map((child) => [child.member, assemble(child, objectAt(old, node), own)]);
    return pruned(node, Object.fromEntries(members.filter(([, value]) => value !== undefined)) as DataObject);
  };
  const touched = new Set(changes.map(({ path }) => path[0]?.member));
  return configChildren(schema).reduce((result, top) => {
    if (!touched.has(top.member)) return result;
    const changed = byNode.get(top)?.at(-1);
    const rest = top.kind !== 'container' ? undefined : changed ? changed[1] : remainder(top, objectAt(root, top));
    return withMember(result, top.member, assemble(top, root, { [top.member]: rest }));
  }, root);
}

export function inverted(changes: readonly RecordChange[]): RecordChange[] {
  return changes.map(({ path, before, after }) => ({
    path,
    ...(after && { before: after }),
    ...(before && { after: before }),
  }));
}
