import { SaxesParser } from 'saxes';
import { DataError } from '../error.js';
import { DEFAULT_DOCUMENT_LIMITS, tooDeep, tooManyValues } from '../document-limits.js';

/** The namespaces that an element declares, and behind them those of its ancestors. */
interface Scope {
  readonly declared: Readonly<Record<string, string>>;
  readonly outer?: Scope;
}

export interface XmlElement {
  readonly name: string;
  readonly namespace: string;
  readonly children: readonly XmlElement[];
  readonly text: string;
  /** The names of its attributes, without the namespace declarations. */
  readonly attributes: readonly string[];
  readonly scope?: Scope;
}

const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** What a prefix in an element's text stands for; the empty prefix is the default namespace. */
export function namespaceOf(element: XmlElement, prefix: string): string | undefined {
  let scope = element.scope;
  while (scope && !Object.hasOwn(scope.declared, prefix)) scope = scope.outer;
  return scope?.declared[prefix];
}

/** The top elements of untrusted XML: one for a document, any number for a fragment. */
export function parseXml(text: string, limits = DEFAULT_DOCUMENT_LIMITS): XmlElement[] {
  const top: XmlElement[] = [];
  const open: (XmlElement & { children: XmlElement[]; text: string })[] = [];
  // Only a document may start with a declaration or hold a DTD, and only a fragment may have several top elements.
  const parser = new SaxesParser({ xmlns: true, fragment: !/^\ufeff?\s*<(\?xml\s|!DOCTYPE)/.test(text) });
  const fail = (reason: string): never => {
    throw new DataError('malformed-message', `bad XML at line ${parser.line}, column ${parser.column}: ${reason}`);
  };
  const addText = (piece: string): void => {
    const element = open.at(-1);
    if (element) element.text += piece;
    else if (piece.trim()) fail('there is text outside of the elements');
  };
  let values = 0;
  const count = (): void => {
    if (++values > limits.values) throw tooManyValues(limits);
  };
  parser.on('opentagstart', count);
  parser.on('attribute', count);
  parser.on('error', (error) => fail(error.message.replace(/^\d+:\d+: /, '')));
  parser.on('doctype', () => fail('a DTD is not allowed'));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => open.pop());
  parser.on('opentag', (tag) => {
    if (open.length >= limits.depth) throw tooDeep(limits);
    const parent = open.at(-1);
    const given = Object.values(tag.attributes);
    const attributes = given.filter(({ uri }) => uri !== XMLNS).map(({ name }) => name);
    const scope = given.length > attributes.length ? { declared: tag.ns, outer: parent?.scope } : parent?.scope;
    const element = { name: tag.local, namespace: tag.uri, children: [], text: '', attributes, scope };
    (parent?.children ?? top).push(element);
    open.push(element);
  });
  parser.write(text).close();
  return top;
}
