import protobuf from 'protobufjs';
import { EMPTY, entriesOf, leafText } from '../../yang/data.js';
import type { DataObject, DataValue, LeafValue, List } from '../../yang/data.js';
import { isParent, type DataNode, type LeafListNode, type LeafNode, type ParentNode } from '../../yang/schema.js';
import { valueType } from '../../yang/type.js';
import { invalidArgument } from './status.js';

/** A message as protos.ts decodes it, and as it can be encoded. */
export type Message = Readonly<Record<string, unknown>>;

const UNSPECIFIED = 'UNSPECIFIED';

/** The field that stands for a YANG node. */
export function fieldName(yangName: string): string {
  return yangName.replace(/\W/g, '_');
}

/** `otn-tdm` is `SWITCHING_OTN_TDM` in an enum that starts with `SWITCHING_UNSPECIFIED`. */
export function enumValueName(type: protobuf.Enum, yangName: string): string {
  return (type.valuesById[0] ?? UNSPECIFIED).slice(0, -UNSPECIFIED.length) + fieldName(yangName).toUpperCase();
}

/** The message for some YANG data. Names match fields to nodes, so no message needs code of its own. */
export function toMessage(type: protobuf.Type, node: ParentNode, data: DataObject): Message {
  const message: Record<string, unknown> = {};
  for (const [field, child] of pairs(type, node)) {
    const value = data[child.member];
    if (value === undefined) continue;
    message[field.name] = field.repeated
      ? Array.from(entriesOf(value as List<DataValue>), (item) => toField(field, child, item))
      : toField(field, child, value);
  }
  return message;
}

/** The configuration or input in a message, as plain values for `decodeValue`. State is left out. */
export function fromMessage(type: protobuf.Type, node: ParentNode, message: Message): Record<string, unknown> {
  const plain: Record<string, unknown> = {};
  for (const [field, child] of pairs(type, node)) {
    const value = message[field.name];
    if (!child.config || isUnset(field, value)) continue;
    const converted = Array.isArray(value)
      ? value.map((item) => fromField(field, child, item))
      : fromField(field, child, value);
    if (converted !== undefined) plain[child.member] = converted;
  }
  return plain;
}

const knownPairs = new WeakMap<ParentNode, (readonly [protobuf.Field, DataNode])[]>();

/** A node is always carried by the same type of message. */
function pairs(type: protobuf.Type, node: ParentNode): (readonly [protobuf.Field, DataNode])[] {
  let found = knownPairs.get(node);
  if (!found) {
    found = [...node.children.values()].flatMap((child) => {
      const field = type.fields[fieldName(child.name)];
      return field ? [[field, child] as const] : [];
    });
    knownPairs.set(node, found);
  }
  return found;
}

/** Some encoders send the zero of a field without presence, which means the same as not sending it. */
function isUnset(field: protobuf.Field, value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  return value === undefined || (!field.partOf && !value);
}

function toField({ type, resolvedType }: protobuf.Field, node: DataNode, value: DataValue): unknown {
  if (isParent(node)) return toMessage(resolvedType as protobuf.Type, node, value as DataObject);
  if (resolvedType instanceof protobuf.Enum) return enumValueName(resolvedType, leafText(value as LeafValue));
  // The encoder takes text for 64-bit numbers, doubles and bytes, and anything truthy for true.
  return type === 'string' ? leafText(value as LeafValue) : value;
}

function fromField({ resolvedType }: protobuf.Field, node: DataNode, value: unknown): unknown {
  if (isParent(node)) return fromMessage(resolvedType as protobuf.Type, node, value as Message);
  if (resolvedType instanceof protobuf.Enum) return fromEnum(resolvedType, node, value);
  if (valueType(node.type).kind === 'empty') return value ? EMPTY : undefined;
  return Buffer.isBuffer(value) ? value.toString('base64') : value;
}

function fromEnum(type: protobuf.Enum, node: LeafNode | LeafListNode, value: unknown): string | undefined {
  if (value === type.valuesById[0]) return undefined;
  const yangType = valueType(node.type);
  const names = yangType.kind === 'enumeration' ? [...yangType.names.keys()] : [];
  const name = names.find((candidate) => enumValueName(type, candidate) === value);
  if (name === undefined) throw invalidArgument(`${fieldName(node.name)} cannot be ${String(value)}`);
  return name;
}
