import { patternOf } from '../../datastore/read/pattern.js';
import type { Fields, Query } from '../../datastore/read/query.js';
import type { EntryKey } from '../../yang/data.js';
import type { Schema } from '../../yang/schema.js';

/** A list directly under a top container. */
export interface ListName {
  readonly top: string;
  readonly list: string;
}

export interface PathList extends ListName {
  readonly kind: string;
  readonly role: 'configured' | 'delegated' | 'teardown';
}

export const NODES: ListName = { top: 'pcegate-topology:topology', list: 'node' };
export const LINKS: ListName = { ...NODES, list: 'link' };
export const SESSIONS: ListName = { top: 'pcegate-speaker:speaker', list: 'session' };

/** Each kind of path has a top container of its name, with a teardown list beside its other lists. */
export function pathLists(schema: Schema): PathList[] {
  return [...schema.children.values()].flatMap((top) => {
    if (top.kind !== 'container' || !top.children.has('teardown')) return [];
    const lists = [...top.children.values()].filter((node) => node.kind === 'list');
    return lists.map(({ member, config }): PathList => {
      const role = config ? 'configured' : member === 'teardown' ? 'teardown' : 'delegated';
      return { top: top.member, list: member, kind: top.name, role };
    });
  });
}

/** Every entry, or the one with the key. `leaves` are paths within an entry; without any, all of it is read. */
export function queryOf(schema: Schema, { top, list }: ListName, leaves: readonly string[], key?: EntryKey): Query {
  const pattern = patternOf(schema, [{ member: top }, { member: list, key }]);
  return { pattern, fields: fieldsOf(leaves.map((leaf) => leaf.split('/'))) };
}

function fieldsOf(paths: readonly (readonly string[])[]): Fields {
  const below = (name: string): Fields => fieldsOf(paths.filter(([first]) => first === name).map((it) => it.slice(1)));
  return new Map(paths.flatMap(([name]) => (name === undefined ? [] : [[name, below(name)] as const])));
}
