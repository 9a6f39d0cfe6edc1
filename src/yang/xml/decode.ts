import type { DataObject, DataValue, LeafValue } from '../data.js';
import { Decoder, type DecodeOptions, type Members } from '../decoder.js';
import { quoted } from '../error.js';
import { unknownChild } from '../names.js';
import {
  schemaOf,
  type DataNode,
  type LeafListNode,
  type LeafNode,
  type ListNode,
  type ParentNode,
} from '../schema.js';
import { readValue } from '../value/read.js';
import { namespaceOf, type XmlElement } from './parse.js';

/** As `decodeMembers`, for elements that are children of `parent`. */
export function decodeElements(
  parent: ParentNode,
  elements: readonly XmlElement[],
  options: DecodeOptions = {},
): DataObject {
  return new XmlDecoder(parent, options).members(parent, elements);
}

class XmlDecoder extends Decoder<XmlElement> {
  private readonly modules: ReadonlyMap<string, string>;

  constructor(start: ParentNode, options: DecodeOptions) {
    super(start, options);
    this.modules = new Map([...schemaOf(start).modules.values()].map((module) => [module.namespace, module.name]));
  }

  /** The entries of a list may be interleaved with other elements (RFC 7950 §7.8.5). */
  members(parent: ParentNode, elements: readonly XmlElement[], result: Members = {}): DataObject {
    const groups = new Map<DataNode, [XmlElement, ...XmlElement[]]>();
    for (const element of elements) {
      const node = this.child(parent, element);
      if (!groups.get(node)?.push(element)) groups.set(node, [element]);
    }
    for (const [node, group] of groups) result[node.member] = this.within(node, () => this.value(node, group));
    return result;
  }

  protected key(_: ListNode, leaf: LeafNode, entry: XmlElement): LeafValue | undefined {
    const element = entry.children.find((child) => isElementOf(leaf, child));
    return element && this.leaf(leaf, element);
  }

  protected rest(list: ListNode, entry: XmlElement, keys: Members): DataObject {
    const places = list.keys.map((leaf) => entry.children.findIndex((element) => isElementOf(leaf, element)));
    if (places.some((place, i) => place < (places[i - 1] ?? 0))) {
      this.fail('bad-element', `the keys must be in the order ${list.keys.map((leaf) => leaf.name).join(', ')}`);
    }
    return this.members(list, this.childrenOf(entry), keys);
  }

  private child(parent: ParentNode, { name, namespace, attributes }: XmlElement): DataNode {
    const module = this.modules.get(namespace);
    if (!module) {
      const meant = [...parent.children.values()].find((child) => child.name === name);
      const problem = namespace ? `the unknown namespace ${quoted(namespace)}` : 'no namespace';
      this.fail(
        'unknown-namespace',
        `${quoted(name)} has ${problem}${meant ? `; use xmlns="${meant.module.namespace}"` : ''}`,
      );
    }
    const member = parent.kind !== 'root' && parent.module.name === module ? name : `${module}:${name}`;
    const node = parent.children.get(member);
    if (!node) throw unknownChild(parent, member, [...this.path]);
    if (attributes[0])
      this.fail('unknown-attribute', `${quoted(name)} cannot have the attribute ${quoted(attributes[0])}`);
    return node;
  }

  private value(node: DataNode, group: readonly [XmlElement, ...XmlElement[]]): DataValue {
    if (node.kind === 'list') return this.entries(node, group);
    if (node.kind === 'leaf-list')
      return this.distinct(
        node,
        group.map((element) => this.leaf(node, element)),
      );
    if (group.length > 1) this.fail('invalid-value', 'this element appears twice');
    return node.kind === 'leaf' ? this.leaf(node, group[0]) : this.members(node, this.childrenOf(group[0]));
  }

  private childrenOf({ text, children }: XmlElement): readonly XmlElement[] {
    return text.trim()
      ? this.fail('invalid-value', `expected elements, not the text ${quoted(text.trim())}`)
      : children;
  }

  private leaf(node: LeafNode | LeafListNode, element: XmlElement): LeafValue {
    if (element.children.length > 0) this.fail('invalid-value', 'expected a value, not elements');
    const moduleOf = (prefix: string): string | undefined => this.modules.get(namespaceOf(element, prefix) ?? '');
    // The parser's strings are slices, each of which would keep the whole request in memory.
    const text = structuredClone(element.text);
    return this.checked(node, readValue(node, node.type, { text, form: 'text', moduleOf }));
  }
}

function isElementOf(leaf: LeafNode, { name, namespace }: XmlElement): boolean {
  return name === leaf.name && namespace === leaf.module.namespace;
}
