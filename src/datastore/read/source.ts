import { entriesOf, KeyedList, leafText, memberOf, type DataObject, type DataValue } from '../../yang/data.js';
import type { EntryKey, LeafValue, List } from '../../yang/data.js';
import { entryKey, findEntry } from '../../yang/path.js';
import type { DataNode, ListNode, SchemaNode } from '../../yang/schema.js';
import { exactKey, matchesKey } from './pattern.js';
import type { Shape } from './shape.js';

/** The configuration and the state at one place in the tree. Configuration decides whether a configured node exists. */
export interface Source<Value = DataObject> {
  readonly config?: Value;
  readonly state?: Value;
}

export type ListShape = Shape<ListNode>;

/** A longer array is rendered as it is read, so that it cannot hold up the thread. */
const MAX_EAGER_ENTRIES = 64;

const DEFAULT_TAG: DataObject = { 'ietf-netconf-with-defaults:default': true };

export const isListShape = (shape: Shape): shape is ListShape => shape.node.kind === 'list';

function memberSource<Value>({ node, readsState }: Shape, { config, state }: Source): Source<Value> {
  return {
    config: config && node.config ? memberOf(config, node.member) : undefined,
    state: state && readsState ? memberOf(state, node.member) : undefined,
  } as Source<Value>;
}

export function containerIn(shape: Shape, parent: Source): Source | undefined {
  const { node } = shape;
  const source = memberSource<DataObject>(shape, parent);
  const exists = node.config ? source.config || (node.kind === 'container' && !node.presence) : source.state;
  return exists ? source : undefined;
}

export function entryIn(shape: ListShape, parent: Source, key: EntryKey): Source | undefined {
  return entryOf(shape.node, memberSource<List>(shape, parent), key);
}

/** The entries that the shape's pattern allows. */
export function* entriesIn(shape: ListShape, parent: Source): Generator<[EntryKey, Source]> {
  const { node, step } = shape;
  const only = step && exactKey(step);
  if (only !== undefined) {
    const entry = entryIn(shape, parent, only);
    if (entry) yield [only, entry];
    return;
  }
  for (const entry of allEntries(node, memberSource<List>(shape, parent))) {
    const key = entryKey(node, entry.config ?? entry.state ?? {});
    if (!step || matchesKey(step, key)) yield [key, entry];
  }
}

function entryOf(node: ListNode, list: Source<List>, key: EntryKey): Source | undefined {
  const config = findEntry(node, list.config, key);
  const state = config || !node.config ? findEntry(node, list.state, key) : undefined;
  return (config ?? state) ? { config, state } : undefined;
}

function* allEntries(node: ListNode, { config, state }: Source<List>): Generator<Source> {
  if (!node.config) {
    for (const entry of entriesOf(state)) yield { state: entry };
    return;
  }
  const states = !state || state instanceof KeyedList ? state : new Map(state.map((it) => [entryKey(node, it), it]));
  for (const entry of entriesOf(config)) yield { config: entry, state: states?.get(entryKey(node, entry)) };
}

function isDefault(node: DataNode, value: DataValue): boolean {
  if (node.kind === 'leaf') return node.default === value;
  const text = (values: readonly LeafValue[]): string => JSON.stringify(values.map(leafText));
  return node.kind === 'leaf-list' && node.defaults.length > 0 && text(node.defaults) === text(value as LeafValue[]);
}

/** For a value that equals its default, the annotation that says so (RFC 8040 §4.8.9, RFC 7952 §5.2). */
export function defaultTag(node: DataNode, value: DataValue): DataValue | undefined {
  if (!isDefault(node, value)) return undefined;
  return Array.isArray(value) ? value.map(() => DEFAULT_TAG) : DEFAULT_TAG;
}

/** The value of an atomic shape. */
export function valueIn(shape: Shape, parent: Source): DataValue | undefined {
  if (isListShape(shape)) {
    const { state } = memberSource<List>(shape, parent);
    const rendered = state && Array.from(entriesOf(state), (entry) => render(shape, { state: entry }));
    return rendered?.length ? rendered : undefined;
  }
  const { node } = shape;
  const holder = node.config ? parent.config : parent.state;
  const value = holder && memberOf(holder, node.member);
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return undefined;
  return shape.defaults === 'trim' && isDefault(node, value) ? undefined : value;
}

/** Merges and prunes a root, container or list entry. Long lists within it stay lazy. */
export function render(shape: Shape<SchemaNode>, source: Source): DataObject {
  const result: Record<string, DataValue> = {};
  for (const child of shape.children) {
    const { node } = child;
    const value = child.atomic
      ? valueIn(child, source)
      : isListShape(child)
        ? renderList(child, source)
        : renderContainer(child, source);
    if (value === undefined) continue;
    result[node.member] = value;
    const tag = shape.defaults === 'report-all-tagged' && defaultTag(node, value);
    if (tag) result[`@${node.member}`] = tag;
  }
  return result;
}

function renderContainer(shape: Shape, parent: Source): DataObject | undefined {
  const source = containerIn(shape, parent);
  if (!source) return undefined;
  const object = render(shape, source);
  const outlined = shape.children.length === 0 && (source.config ?? source.state) !== undefined;
  const significant = outlined || (shape.node.kind === 'container' && shape.node.presence);
  return significant || Object.keys(object).length > 0 ? object : undefined;
}

function renderList(shape: ListShape, parent: Source): List | undefined {
  const list = memberSource<List>(shape, parent);
  const entries = (shape.node.config ? list.config : list.state) ?? [];
  const values = (): Iterable<DataObject> => renderEntries(shape, list);
  if (!(entries instanceof KeyedList) && entries.length <= MAX_EAGER_ENTRIES) {
    return entries.length > 0 ? [...values()] : undefined;
  }
  return new KeyedList((key) => {
    const entry = entryOf(shape.node, list, key);
    return entry && render(shape, entry);
  }, values);
}

function* renderEntries(shape: ListShape, list: Source<List>): Generator<DataObject> {
  for (const entry of allEntries(shape.node, list)) yield render(shape, entry);
}
