import { formatBandwidth } from '../../routing/wording.js';
import { type DataObject, type DataValue, type LeafValue, leafText } from '../../yang/data.js';
import { entryKey, splitKey } from '../../yang/path.js';
import type { LeafListNode, LeafNode, ListNode, ParentNode } from '../../yang/schema.js';
import { BANDWIDTH_UNITS } from '../spelling.js';
import { printable } from '../terminal.js';
import { aligned, indented, table } from './table.js';

/** A leaf or a list somewhere under a node, named from there. */
interface Member {
  readonly name: string;
  readonly node: LeafNode | LeafListNode | ListNode;
  readonly value: DataValue | undefined;
}

/** Levels that say nothing to a reader. */
const UNNAMED = ['state', 'constraints'];
const MICROSECONDS_PER_MS = 1000;

export function routeText(hops: readonly string[] | undefined): string | undefined {
  return hops?.length ? hops.join(' > ') : undefined;
}

export function bandwidthText(bits: string | undefined): string | undefined {
  return bits && formatBandwidth(Number(bits));
}

/** Any data, by its schema: a line for each leaf, and then a table for each list. */
export function describe(node: ParentNode, data: DataObject): string[] {
  return [...aligned(leavesOf(node, data)), ...listsOf(node, data)];
}

/** The name and text of each leaf that has a value, lists aside. */
export function leavesOf(node: ParentNode, data: DataObject): [string, string][] {
  return membersOf(node, data).flatMap(({ name, node, value }) =>
    node.kind === 'list' || value === undefined ? [] : [[name, valueText(node, value)]],
  );
}

/** As `leavesOf`, with the leaves of lists too: `requested-label[Denver]/label`. */
export function allLeavesOf(node: ParentNode, data: DataObject): [string, string][] {
  const nested = membersOf(node, data).flatMap(({ name, node, value }) =>
    node.kind !== 'list' || !Array.isArray(value)
      ? []
      : (value as DataObject[]).flatMap((entry) => {
          const key = splitKey(entryKey(node, entry)).join();
          return allLeavesOf(node, entry).map(([leaf, text]): [string, string] => [`${name}[${key}]/${leaf}`, text]);
        }),
  );
  return [...leavesOf(node, data), ...nested];
}

/** A titled table for each list that has entries. */
export function listsOf(node: ParentNode, data: DataObject): string[] {
  return membersOf(node, data).flatMap(({ name, node, value }) =>
    node.kind === 'list' && Array.isArray(value) && value.length > 0
      ? ['', printable(name), ...indented(listTable(node, value as DataObject[]))]
      : [],
  );
}

/** `columns` maps each title to a leaf. By default every leaf has a column. */
export function listTable(list: ListNode, entries: readonly DataObject[], columns?: Record<string, string>): string[] {
  const shown = columns ?? Object.fromEntries(membersOf(list, {}).map(({ name }) => [name, name]));
  const rows = entries.map((entry) => new Map(leavesOf(list, entry)));
  return table(
    Object.keys(shown),
    rows.map((row) => Object.values(shown).map((name) => row.get(name))),
  );
}

function membersOf(parent: ParentNode, data: DataObject | undefined, prefix = ''): Member[] {
  return [...parent.children.values()].flatMap((node) => {
    const value = data?.[node.member];
    const name = prefix + node.name;
    if (node.kind !== 'container') return { name, node, value };
    const inner = value as DataObject | undefined;
    if (!UNNAMED.includes(node.name)) return membersOf(node, inner, `${name}/`);
    // The level stays where it tells two namesakes apart, such as the channel asked for and the one in use.
    return membersOf(node, inner).map((member) => ({
      ...member,
      name: (parent.children.has(member.name) ? `${name}/` : prefix) + member.name,
    }));
  });
}

function valueText(node: LeafNode | LeafListNode, value: DataValue): string {
  if (node.kind === 'leaf') return leafInUnits(node.units, leafText(value as LeafValue));
  const texts = (value as LeafValue[]).map((item) => leafInUnits(node.units, leafText(item)));
  return node.name.endsWith('route') ? (routeText(texts) ?? '') : texts.join(', ');
}

function leafInUnits(units: string | undefined, text: string): string {
  if (units === BANDWIDTH_UNITS) return bandwidthText(text) ?? text;
  if (units === 'microseconds') return `${Number(text) / MICROSECONDS_PER_MS} ms`;
  return units === undefined ? text : `${text} ${units}`;
}
