import { inChunks } from '../chunks.js';
import {
  entriesOf,
  isDataObject,
  leafText,
  memberOf,
  type DataObject,
  type DataValue,
  type LeafValue,
  type List,
} from '../data.js';
import { childOf, quoteLiteral, splitKey } from '../path.js';
import {
  schemaOf,
  type DataNode,
  type LeafListNode,
  type LeafNode,
  type Module,
  type ParentNode,
  type Schema,
  type SchemaNode,
} from '../schema.js';
import type { Path } from '../path.js';
import { typeOfValue, parseInstanceIdentifier } from '../value.js';
import { ILLEGAL_CHARACTER } from '../value/read.js';

/** A carriage return would be read back as a line feed. */
const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
};
const SPECIAL = new RegExp(`[&<>"\\r]|${ILLEGAL_CHARACTER.source}`, 'gu');
const REPLACEMENT_CHARACTER = '\ufffd';

/** Text that may hold prefixes, with the `xmlns` attributes that its element needs for them. Both are escaped. */
interface PrefixedText {
  readonly text: string;
  readonly declarations: string;
}

/**
 * The element of a node, in chunks. A list or leaf-list (given whole, or as one entry) makes one element per entry;
 * the root makes those of its children, for the caller to wrap.
 */
export function encodeXml(node: SchemaNode, value: DataValue): Iterable<string> {
  return inChunks(node.kind === 'root' ? content(node, value as DataObject) : elements(node, value, true));
}

/** Safe as text and within double quotes. A character that XML cannot carry becomes U+FFFD. */
export function escapeXml(text: string): string {
  return text.replace(SPECIAL, (character) => ESCAPES[character] ?? REPLACEMENT_CHARACTER);
}

/** A path as XML writes an instance-identifier, such as `error-path`: every name has a prefix (RFC 7950 §9.13.2). */
export function xmlInstanceIdentifier(schema: Schema, path: Path): PrefixedText {
  const modules = new Set<Module | undefined>();
  const prefixed = (module: Module, name: string): string => (modules.add(module), `${module.name}:${name}`);
  let node: SchemaNode | undefined = schema;
  let text = '';
  for (const { member, key } of path) {
    const child: DataNode | undefined = (node = childOf(node, member));
    if (!child) break;
    text += `/${prefixed(child.module, member.slice(member.indexOf(':') + 1))}`;
    for (const [i, value] of (key === undefined ? [] : splitKey(key)).entries()) {
      const leaf = child.kind === 'list' ? child.keys[i] : undefined;
      modules.add(schema.identities.get(value)?.module);
      text += `[${leaf ? prefixed(leaf.module, leaf.name) : '.'}=${quoteLiteral(value)}]`;
    }
  }
  return { text: escapeXml(text || '/'), declarations: [...modules].map(declaration).join('') };
}

/** The prefix is the module's name: unlike its own prefix, that cannot clash with another's. */
function declaration(module: Module | undefined): string {
  return module ? ` xmlns:${module.name}="${escapeXml(module.namespace)}"` : '';
}

/** The schema's order has the keys first, as RFC 7950 §7.8.5 demands. */
function* content(parent: ParentNode, object: DataObject): Generator<string> {
  for (const node of parent.children.values()) {
    const value = memberOf(object, node.member);
    if (value !== undefined) yield* elements(node, value, node.member !== node.name);
  }
}

function* elements(node: DataNode, value: DataValue, qualified: boolean): Generator<string> {
  const start = qualified ? `<${node.name} xmlns="${escapeXml(node.module.namespace)}"` : `<${node.name}`;
  if (node.kind === 'leaf' || node.kind === 'leaf-list') {
    const values = (node.kind === 'leaf-list' && Array.isArray(value) ? value : [value]) as LeafValue[];
    for (const item of values) {
      const { text, declarations } = leafContent(node, item);
      yield `${start}${declarations}>${text}</${node.name}>`;
    }
    return;
  }
  for (const entry of isDataObject(value) ? [value] : entriesOf(value as List)) {
    yield `${start}>`;
    yield* content(node, entry);
    yield `</${node.name}>`;
  }
}

function leafContent(node: LeafNode | LeafListNode, value: LeafValue): PrefixedText {
  const text = leafText(value);
  const kind = text.includes(':') ? typeOfValue(node, value).kind : undefined;
  const path = kind === 'instance-identifier' ? parseInstanceIdentifier(schemaOf(node), text) : undefined;
  if (path) return xmlInstanceIdentifier(schemaOf(node), path);
  const identity = kind === 'identityref' ? schemaOf(node).identities.get(text) : undefined;
  return { text: escapeXml(text), declarations: declaration(identity?.module) };
}
