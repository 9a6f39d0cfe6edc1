import type { DataObject, DataValue } from '../data.js';
import type { Path } from '../path.js';
import type { ParentNode, SchemaNode } from '../schema.js';

export interface DecodeOptions {
  /** Where the node is, for messages and for the keys of a list entry. The root by default. */
  readonly path?: Path;
  /** Also accepts the spellings of gNMI clients, YAML files and protobuf messages that docs/yang.md lists. */
  readonly forgiving?: boolean;
  /** Also accepts nodes that are not configuration or input. */
  readonly state?: boolean;
}

/**
 * The canonical form of a node's value, given as `parseJson` returns it or as plain values (bigint too). If the path
 * ends in a key, the value is that one entry, and its keys may be left out. Checks names, types, keys and duplicates;
 * the `Validator` checks the rest.
 */
export declare function decodeValue(node: SchemaNode, value: unknown, options?: DecodeOptions): DataValue;

/**
 * Decodes an object that holds some children of `parent`, such as a RESTCONF body, RPC input or a whole document.
 * The result's members are named as within the parent, and the parent's own keys need not be among them.
 */
export declare function decodeMembers(parent: ParentNode, value: unknown, options?: DecodeOptions): DataObject;
