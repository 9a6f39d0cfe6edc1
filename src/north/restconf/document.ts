import { defaultTag } from '../../datastore/read/source.js';
import { inChunks } from '../../yang/chunks.js';
import { entriesOf, isDataObject, memberOf, type DataValue, type List } from '../../yang/data.js';
import { encodeJson } from '../../yang/json/encode.js';
import { isParent, qualifiedName, type SchemaNode } from '../../yang/schema.js';
import { encodeXml, escapeXml } from '../../yang/xml/encode.js';
import { RESTCONF } from './envelope.js';
import type { Encoding } from './media.js';

export interface Document {
  readonly node: SchemaNode;
  readonly value: DataValue;
  /** Marks the values that equal their defaults. */
  readonly tagged?: boolean;
}

/** RFC 6243 §6. */
const DEFAULT_ATTRIBUTE = 'xmlns:wd="urn:ietf:params:xml:ns:netconf:default:1.0" wd:default="true"';

/** The text of a reply, in chunks that are rendered as they are taken. */
export function* encodeDocument({ node, value, tagged }: Document, encoding: Encoding): Generator<string> {
  const root = node.kind === 'root';
  if (encoding === 'json') {
    const name = root ? `${RESTCONF.name}:data` : qualifiedName(node);
    yield* encodeJson({ [name]: value, [`@${name}`]: tagged && !root ? defaultTag(node, value) : undefined });
  } else {
    if (root) yield `<data xmlns="${RESTCONF.namespace}">`;
    yield* tagged ? inChunks(taggedXml(node, value)) : encodeXml(node, value);
    if (root) yield '</data>';
  }
  yield '\n';
}

function* taggedXml(node: SchemaNode, value: DataValue): Generator<string> {
  if (!isParent(node)) {
    const [text, start] = [[...encodeXml(node, value)].join(''), `<${node.name} `];
    yield defaultTag(node, value) ? text.replaceAll(start, `${start}${DEFAULT_ATTRIBUTE} `) : text;
    return;
  }
  for (const entry of isDataObject(value) ? [value] : entriesOf(value as List)) {
    if (node.kind !== 'root') yield `<${node.name} xmlns="${escapeXml(node.module.namespace)}">`;
    for (const child of node.children.values()) {
      const inner = memberOf(entry, child.member);
      if (inner !== undefined) yield* taggedXml(child, inner);
    }
    if (node.kind !== 'root') yield `</${node.name}>`;
  }
}
