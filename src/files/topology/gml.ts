import { Entry, Malformed, quote, type Sketch, type SketchEdge, type SketchNode } from './sketch.js';

/** A comment, a line end, a bracket, a string (whose closing quote may be missing) or a word. */
const TOKEN = /#.*|\n|[[\]]|"[^"]*"?|[^\s[\]"]+/g;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const MAX_CODE_POINT = 0x10ffff;

/** The Graph Modelling Language: nested lists of keys and values. */
export function readGml(text: string): Sketch {
  const nodes: SketchNode[] = [];
  const edges: Omit<SketchEdge, 'directed'>[] = [];
  let graph: Entry | undefined;
  for (const { key, parent, entry } of lists(text)) {
    const required = (name: string): string => {
      const value = entry.text(name);
      if (value === undefined) throw new Malformed(`the ${key} has no ${name}`, entry.place);
      return value;
    };
    if (key === 'graph' && graph) throw new Malformed('a second graph; keep one in a file', entry.place);
    if (key === 'graph') graph = entry;
    if (parent !== 'graph') continue;
    if (key === 'node') nodes.push({ id: required('id'), entry });
    if (key === 'edge') edges.push({ source: required('source'), target: required('target'), entry });
  }
  const directed = graph?.text('directed') === '1';
  return { nodes, edges: edges.map((edge) => ({ ...edge, directed })) };
}

/** Each list as it closes, with its plain values. */
function* lists(text: string): Generator<{ key: string; parent?: string; entry: Entry }> {
  const open: { key: string; entry: Entry }[] = [];
  let key: string | undefined;
  let line = 1;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '\n') line++;
    if (token === '\n' || token.startsWith('#')) continue;
    if (key === undefined) {
      const closed = token === ']' && open.pop();
      if (closed) yield { ...closed, parent: open.at(-1)?.key };
      else if (/^[a-z_]/i.test(token)) key = token;
      else throw new Malformed(`bad GML: expected a key, found ${quote(token)}`, line);
      continue;
    }
    if (token === ']') throw new Malformed(`bad GML: ${quote(key)} has no value`, line);
    if (token === '[') open.push({ key: key.toLowerCase(), entry: new Entry(line) });
    // networkx puts this before the only item of a list.
    else if (token !== '"_networkx_list_start"') open.at(-1)?.entry.add(key, valueOf(token, line));
    line += token.split('\n').length - 1;
    key = undefined;
  }
  const unclosed = open.at(-1);
  if (unclosed) throw new Malformed(`bad GML: the file ends inside this ${quote(unclosed.key)}`, unclosed.entry.place);
}

function valueOf(token: string, line: number): string {
  if (!token.startsWith('"')) return token;
  if (!token.endsWith('"') || token.length === 1) throw new Malformed('bad GML: a quote is never closed', line);
  return token.slice(1, -1).replace(/&(#?)(\w+);/g, (entity, numeric: string, name: string) => {
    const code = Number(`0${name}`);
    return numeric && code <= MAX_CODE_POINT ? String.fromCodePoint(code) : (ENTITIES.get(name) ?? entity);
  });
}
