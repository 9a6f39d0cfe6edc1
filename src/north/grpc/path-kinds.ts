import type protobuf from 'protobufjs';
import { patternOf } from '../../datastore/read/pattern.js';
import type { Query } from '../../datastore/read/query.js';
import type { DataObject } from '../../yang/data.js';
import { DataError } from '../../yang/error.js';
import type { Path } from '../../yang/path.js';
import type { ListNode, Schema } from '../../yang/schema.js';
import { parseKey } from '../../yang/value.js';
import type { Call } from './calls.js';
import { enumValueName, toMessage, type Message } from './convert.js';
import { protos } from './protos.js';
import { invalidArgument } from './status.js';

/** One kind of path: a field of the message `Path`, and the YANG list behind it. */
export interface PathKind {
  /** As in the enum `PathKind`. */
  readonly name: string;
  readonly field: string;
  readonly type: protobuf.Type;
  readonly list: ListNode;
}

export interface PathRef {
  readonly kind: PathKind;
  readonly name: string;
}

/** The message `PathRef`. */
export interface RefMessage {
  readonly kind?: string | number;
  readonly name?: string;
}

/** The field `native_ip` stands for the configured list in `/pcegate-native-ip:native-ip`, and so on for each. */
export function pathKinds(schema: Schema): PathKind[] {
  return protos.lookupType('pcegate.v1.Path').fieldsArray.flatMap(({ name: field, resolvedType }) => {
    const yangName = field.replaceAll('_', '-');
    const top = schema.children.get(`pcegate-${yangName}:${yangName}`);
    const lists = top?.kind === 'container' ? [...top.children.values()].filter((node) => node.kind === 'list') : [];
    const list = lists.find(({ config }) => config);
    const name = enumValueName(protos.lookupEnum('pcegate.v1.PathKind'), yangName);
    return list ? [{ name, field, type: resolvedType as protobuf.Type, list }] : [];
  });
}

/** The kinds that a filter admits: all of them if it is unset. */
export function kindsOf(kinds: readonly PathKind[], filter: RefMessage['kind']): readonly PathKind[] {
  return filter === undefined || filter === 'PATH_KIND_UNSPECIFIED' ? kinds : [kindOf(kinds, filter)];
}

function kindOf(kinds: readonly PathKind[], name: RefMessage['kind']): PathKind {
  const kind = kinds.find((candidate) => candidate.name === name);
  if (!kind) throw invalidArgument(`a path's kind must be one of ${kinds.map((known) => known.name).join(', ')}`);
  return kind;
}

export function parseRef(kinds: readonly PathKind[], { kind: kindName, name }: RefMessage = {}): PathRef {
  const kind = kindOf(kinds, kindName);
  if (!name) throw new DataError('missing-element', `a path of kind ${kind.name} needs a name`);
  return { kind, name: parseKey(kind.list, [name], dataPath({ kind })) };
}

export function refId({ kind, name }: PathRef): string {
  return `${kind.field}/${name}`;
}

export function refMessage({ kind, name }: PathRef): RefMessage {
  return { kind: kind.name, name };
}

/** Without a name, the whole list. */
export function dataPath({ kind: { list }, name }: { kind: PathKind; name?: string }): Path {
  const top = list.parent.kind === 'root' ? [] : [{ member: list.parent.member }];
  return [...top, { member: list.member, key: name }];
}

/** The path that some data lies in, if any. */
export function refAt(kinds: readonly PathKind[], [top, entry]: Path): PathRef | undefined {
  const kind = kinds.find(({ list }) => list.parent.kind !== 'root' && list.parent.member === top?.member);
  return kind && entry?.member === kind.list.member && entry.key !== undefined ? { kind, name: entry.key } : undefined;
}

export function queryOf({ datastore }: Call, ref: { kind: PathKind; name?: string }): Query {
  return { pattern: patternOf(datastore.schema, dataPath(ref)) };
}

/** The message `Path`, with intent and state; undefined if there is no such path. */
export function readPath(call: Call, ref: PathRef): Message | undefined {
  const { field, type, list } = ref.kind;
  const [match] = call.datastore.read(call.principal, queryOf(call, ref));
  return match && { [field]: toMessage(type, list, match.value as DataObject) };
}
