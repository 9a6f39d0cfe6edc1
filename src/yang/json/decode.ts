import { leafText, type DataObject, type DataValue, type EntryKey, type LeafValue } from '../data.js';
import { Decoder, type DecodeOptions, type Members } from '../decoder.js';
import { quoted } from '../error.js';
import { findChild, unknownChild } from '../names.js';
import {
  qualifiedName,
  type DataNode,
  type LeafListNode,
  type LeafNode,
  type ListNode,
  type ParentNode,
  type SchemaNode,
} from '../schema.js';
import { keyLeaves } from '../value.js';
import { describeType } from '../value/mismatch.js';
import { readValue } from '../value/read.js';
import { readForgiving, spellJson } from './leaf.js';

type JsonObject = Readonly<Record<string, unknown>>;

/**
 * The canonical form of a node's value, given as `parseJson` returns it or as plain values (bigint too). If the path
 * ends in a key, the value is that one entry, and its keys may be left out. Checks names, types, keys and duplicates;
 * the `Validator` checks the rest.
 */
export function decodeValue(node: SchemaNode, value: unknown, options: DecodeOptions = {}): DataValue {
  return new JsonDecoder(node, options).target(node, value, options.path?.at(-1)?.key);
}

/**
 * Decodes an object that holds some children of `parent`, such as a RESTCONF body, RPC input or a whole document.
 * The result's members are named as within the parent, and the parent's own keys need not be among them.
 */
export function decodeMembers(parent: ParentNode, value: unknown, options: DecodeOptions = {}): DataObject {
  return new JsonDecoder(parent, options).members(parent, value);
}

class JsonDecoder extends Decoder<unknown> {
  target(node: SchemaNode, value: unknown, key: EntryKey | undefined): DataValue {
    if (node.kind === 'root') return this.members(node, value);
    this.checkWritable(node);
    if (key === undefined || node.kind === 'container' || node.kind === 'leaf') return this.value(node, value);
    const lone: unknown = this.options.forgiving && Array.isArray(value) && value.length === 1 ? value[0] : value;
    if (node.kind === 'leaf-list') return this.sameKey(key, this.leaf(node, lone));
    const keys = keyLeaves(node, key);
    const entry = { ...keys, ...this.members(node, lone) };
    for (const leaf of node.keys) {
      this.within(leaf, () => this.sameKey(leafText(keys[leaf.member] as LeafValue), entry[leaf.member] as LeafValue));
    }
    return entry;
  }

  members(parent: ParentNode, value: unknown, keys?: Members): DataObject {
    const object = this.object(value);
    const result = keys ?? {};
    let respelled: Set<DataNode> | undefined;
    for (const name of Object.keys(object)) {
      const raw = object[name];
      if (raw === undefined) continue;
      const node = this.child(parent, name);
      if (!node) throw unknownChild(parent, name, [...this.path]);
      if (name !== node.member) {
        if (Object.hasOwn(object, node.member) || respelled?.has(node)) {
          this.fail('invalid-value', `${quoted(node.name)} appears twice`);
        }
        (respelled ??= new Set()).add(node);
      }
      if (keys && node.kind === 'leaf' && node.isKey) continue;
      result[node.member] = this.within(node, () => this.value(node, raw));
    }
    return result;
  }

  protected key(_: ListNode, leaf: LeafNode, entry: unknown): LeafValue | undefined {
    const object = entry as JsonObject;
    const raw = Object.hasOwn(object, leaf.member) ? object[leaf.member] : object[qualifiedName(leaf)];
    return raw === undefined ? undefined : this.leaf(leaf, raw);
  }

  protected rest(list: ListNode, entry: unknown, keys: Members): DataObject {
    return this.members(list, entry, keys);
  }

  /** A module name that RFC 7951 §4 does not need is accepted, since a RESTCONF body has to start with one. */
  private child(parent: ParentNode, name: string): DataNode | undefined {
    return this.options.forgiving || name.includes(':') ? findChild(parent, name) : parent.children.get(name);
  }

  private value(node: DataNode, value: unknown): DataValue {
    if (node.kind === 'leaf') return this.leaf(node, value);
    if (node.kind === 'container') return this.members(node, value);
    const items = this.array(value);
    if (node.kind === 'list')
      return this.entries(
        node,
        items.map((item) => this.object(item)),
      );
    return this.distinct(
      node,
      items.map((item) => this.leaf(node, item)),
    );
  }

  private leaf(node: LeafNode | LeafListNode, value: unknown): LeafValue {
    const spelling = spellJson(value) ?? this.unexpected(describeType(node.type), value);
    if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
      this.fail('invalid-value', `a number as large as ${value} may have lost digits; put it in quotes`);
    }
    return this.checked(
      node,
      this.options.forgiving ? readForgiving(node, spelling) : readValue(node, node.type, spelling),
    );
  }

  private object(value: unknown): JsonObject {
    if (value === null && this.options.forgiving) return {};
    return isObject(value) ? value : this.unexpected('an object', value);
  }

  private array(value: unknown): readonly unknown[] {
    if (Array.isArray(value)) return value;
    if (!this.options.forgiving) this.unexpected('an array', value);
    return value === null ? [] : [value];
  }

  private sameKey(inPath: string, value: LeafValue): LeafValue {
    const text = leafText(value);
    return text === inPath
      ? value
      : this.fail('invalid-value', `the path says ${quoted(inPath)}, but the value ${quoted(text)}`);
  }

  private unexpected(wanted: string, value: unknown): never {
    const spelling = spellJson(value);
    const other = isObject(value) ? 'an object' : value === null ? 'null' : 'this value';
    const found = Array.isArray(value)
      ? 'an array'
      : spelling
        ? `the ${spelling.form} ${quoted(spelling.text)}`
        : other;
    this.fail('invalid-value', `expected ${wanted}, not ${found}`);
  }
}

/** A `Map` or a `Date` from a YAML tag has no members, and would pass for an empty container. */
function isObject(value: unknown): value is JsonObject {
  return Object.prototype.toString.call(value) === '[object Object]' && !spellJson(value);
}
