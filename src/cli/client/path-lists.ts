import type { DataObject } from '../../yang/data.js';
import { type Path, childOf, nodeAt } from '../../yang/path.js';
import type { ListNode, Schema } from '../../yang/schema.js';

/** A list of paths: configured ones, or ones that routers have delegated. */
export interface PathList {
  /** The name of its top-level container, such as `pcecc`. */
  readonly kind: string;
  readonly node: ListNode;
  readonly path: Path;
}

/** One configured path. */
export interface PathRef {
  readonly list: PathList;
  readonly name: string;
}

export type PathState = {
  readonly status?: string;
  readonly reason?: string;
  readonly 'in-sync'?: boolean;
  readonly 'change-failed'?: boolean;
  readonly route?: readonly string[];
  readonly link?: readonly string[];
};

export type PathEntry = DataObject & { readonly name: string; readonly state?: PathState };

/** Any list whose entries have `state/in-sync`, so that a new technology needs no change here. */
export function pathLists(schema: Schema): PathList[] {
  return [...schema.children.values()].flatMap((top) =>
    [...(top.kind === 'container' ? top.children.values() : [])].flatMap((node) =>
      node.kind === 'list' && childOf(childOf(node, 'state'), 'in-sync')
        ? { kind: top.name, node, path: [{ member: top.member }, { member: node.member }] }
        : [],
    ),
  );
}

/** The paths that a data document configures, in its order. */
export function pathsIn(schema: Schema, data: DataObject): PathRef[] {
  const lists = pathLists(schema);
  return Object.entries(data).flatMap(([top, content]) =>
    lists
      .filter(({ path }) => path[0]?.member === top)
      .flatMap((list) =>
        (((content as DataObject)[list.node.member] ?? []) as PathEntry[]).map(({ name }) => ({ list, name })),
      ),
  );
}

/** The path of one entry of the list at `list`. */
export function entryPath(list: Path, key: string): Path {
  return list.map((step, index) => (index === list.length - 1 ? { ...step, key } : step));
}

/** Where the list's deleted paths show until their routers confirm. */
export function teardownOf(schema: Schema, { path }: PathList): Path | undefined {
  const teardown = [...path.slice(0, -1), { member: 'teardown' }];
  return nodeAt(schema, teardown) && teardown;
}

/** As the command line names a path: `pcecc/gold`. */
export function labelOf({ list, name }: PathRef): string {
  return `${list.kind}/${name}`;
}

/** The node at the path's `source` or `destination`, which is a name or a container with one. */
export function endOf(entry: DataObject, member: string): string | undefined {
  const end = entry[member] as string | { node?: string } | undefined;
  return typeof end === 'string' ? end : end?.node;
}
