import { SaxesParser } from 'saxes';
import { Entry, Malformed, quote, type Sketch, type SketchEdge, type SketchNode } from './sketch.js';

interface Key {
  readonly name: string;
  /** `node`, `edge`, `all` and so on. */
  readonly domain: string;
  fallback?: string;
}

/** An element that is open. `close` gets the text directly inside it. */
interface Element {
  text: string;
  readonly directed?: boolean;
  readonly entry?: Entry;
  readonly key?: Key;
  readonly close?: (text: string) => void;
}

/** GraphML, with yEd's node labels. Nested graphs are flattened. */
export function readGraphml(text: string): Sketch {
  const nodes: SketchNode[] = [];
  const edges: SketchEdge[] = [];
  const keys = new Map<string, Key>();
  const defaults: Key[] = [];
  const open: Element[] = [];
  const parser = new SaxesParser();

  function enter(tag: string, attributes: Partial<Record<string, string>>, parent: Element): Partial<Element> {
    const required = (name: string): string => {
      const value = attributes[name]?.trim();
      if (value === undefined) throw new Malformed(`<${tag}> has no ${name}`, parser.line);
      return value;
    };
    const withDefaults = (entry: Entry): Partial<Element> => ({
      entry,
      close: () => {
        for (const { name, domain, fallback = '' } of defaults) {
          if ((domain === tag || domain === 'all') && !entry.has(name)) entry.add(name, fallback);
        }
      },
    });
    switch (tag) {
      case 'key': {
        const key = { name: attributes['attr.name'] ?? required('id'), domain: attributes.for ?? 'all' };
        keys.set(required('id'), key);
        return { key };
      }
      case 'default':
        return { close: (fallback) => parent.key && defaults.push({ ...parent.key, fallback }) };
      case 'graph':
        return { directed: attributes.edgedefault?.trim().toLowerCase() === 'directed', entry: undefined };
      case 'node': {
        const entry = new Entry(parser.line);
        nodes.push({ id: required('id'), entry });
        return withDefaults(entry);
      }
      case 'edge': {
        const entry = new Entry(parser.line);
        const directed = attributes.directed ? /true|1/i.test(attributes.directed) : parent.directed === true;
        edges.push({ source: required('source'), target: required('target'), entry, directed });
        return withDefaults(entry);
      }
      case 'data': {
        const name = keys.get(required('key'))?.name ?? required('key');
        return { close: (value) => parent.entry?.add(name, value) };
      }
      case 'nodelabel':
        return { close: (label) => parent.entry?.has('label') || parent.entry?.add('label', label) };
      case 'hyperedge':
        throw new Malformed('a <hyperedge> cannot be a link; draw it as a node with edges', parser.line);
      default:
        return {};
    }
  }

  const collect = (piece: string): void => {
    const element = open.at(-1);
    if (element?.close) element.text += piece;
  };
  parser.on('text', collect);
  parser.on('cdata', collect);
  parser.on('opentag', ({ name, attributes }) => {
    const tag = name.slice(name.indexOf(':') + 1).toLowerCase();
    if (open.length === 0 && tag !== 'graphml') {
      throw new Malformed(`this is XML but not GraphML: its root is ${quote(name)}`, parser.line);
    }
    const parent = open.at(-1) ?? { text: '' };
    open.push({ text: '', directed: parent.directed, entry: parent.entry, ...enter(tag, attributes, parent) });
  });
  parser.on('closetag', () => {
    const element = open.pop();
    element?.close?.(element.text);
  });
  parser.on('error', ({ message }) => {
    throw new Malformed(`bad XML: ${message.replace(/^\d+:\d+: /, '')}`, parser.line);
  });
  // The declaration has done its job once the text is decoded, and XML forbids the blank lines that people put before it.
  parser.write(text.replace(/<\?xml [^>\n]*\?>/, '')).close();
  return { nodes, edges };
}
