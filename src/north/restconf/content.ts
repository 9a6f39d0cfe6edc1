import type { FastifyRequest } from 'fastify';
import type { DataObject } from '../../yang/data.js';
import type { DocumentLimits } from '../../yang/document-limits.js';
import { DataError, quoted } from '../../yang/error.js';
import { decodeMembers } from '../../yang/json/decode.js';
import { JsonNumber, parseJson, type JsonValue } from '../../yang/json/parse.js';
import type { Path } from '../../yang/path.js';
import type { ParentNode } from '../../yang/schema.js';
import { decodeElements } from '../../yang/xml/decode.js';
import { parseXml, type XmlElement } from '../../yang/xml/parse.js';
import { bodyText } from '../http/body.js';
import type { Namespace } from './envelope.js';
import { bodyEncoding } from './media.js';

/** The members of a JSON object or the children of an XML element, so that no handler need know which. */
export interface Content {
  /** Without their modules. */
  readonly names: readonly string[];
  /** Each instance of a container or list. */
  all(module: Namespace, name: string): Content[];
  text(module: Namespace, name: string): string | undefined;
  /** Takes the content as children of `parent`, which is at `path`. */
  decode(parent: ParentNode, path: Path): DataObject;
}

function jsonContent(value: JsonValue, what: string): Content {
  if (typeof value !== 'object' || value === null || Array.isArray(value) || value instanceof JsonNumber) {
    throw new DataError('invalid-value', `${what} must be a JSON object`);
  }
  const member = (module: Namespace, name: string): JsonValue | undefined => {
    const given = Object.keys(value).filter((it) => it === name || it.endsWith(`:${name}`));
    if (given.length <= 1 && given.every((it) => it === name || it === `${module.name}:${name}`)) {
      return given.map((it) => value[it])[0];
    }
    throw new DataError('unknown-element', `give ${name} once, as "${module.name}:${name}"`);
  };
  return {
    names: Object.keys(value).map((name) => name.slice(name.indexOf(':') + 1)),
    all(module, name) {
      const found = member(module, name);
      return found === undefined ? [] : [found].flat().map((item) => jsonContent(item, name));
    },
    text(module, name) {
      const found = member(module, name);
      if (found === undefined || typeof found === 'string') return found;
      throw new DataError('invalid-value', `${name} must be a string`);
    },
    decode: (parent, path) => decodeMembers(parent, value, { path }),
  };
}

function xmlContent(elements: readonly XmlElement[]): Content {
  const named = ({ namespace }: Namespace, name: string): XmlElement[] => {
    const found = elements.filter((element) => element.name === name);
    if (found.every((element) => element.namespace === namespace)) return found;
    throw new DataError('unknown-namespace', `the element ${name} needs xmlns="${namespace}"`);
  };
  return {
    names: elements.map(({ name }) => name),
    all: (module, name) =>
      named(module, name).map(({ children, text }) => {
        // Taking it as empty would make a PUT erase the target.
        if (text.trim()) throw new DataError('invalid-value', `${name} must hold elements, not text`);
        return xmlContent(children);
      }),
    text: (module, name) => named(module, name)[0]?.text.trim(),
    decode: (parent, path) => decodeElements(parent, elements, { path }),
  };
}

/** Undefined if the request has no body. */
export function contentOf({ body, headers, method }: FastifyRequest, limits: DocumentLimits): Content | undefined {
  if (!Buffer.isBuffer(body) || body.length === 0) return undefined;
  const encoding = bodyEncoding(headers, method === 'PATCH');
  const text = bodyText(body, headers['content-type']);
  return encoding === 'json' ? jsonContent(parseJson(text, limits), 'the body') : xmlContent(parseXml(text, limits));
}

/** What is inside the one container or list entry that the content must consist of. */
export function unwrap(content: Content, module: Namespace, name: string): Content {
  const [only, ...others] = content.all(module, name);
  if (only && others.length === 0 && content.names.length === 1) return only;
  const stranger = content.names.find((given) => given !== name);
  const found = stranger === undefined ? '' : `, not ${quoted(stranger)}`;
  throw new DataError('invalid-value', `expected exactly one "${module.name}:${name}"${found}`);
}
