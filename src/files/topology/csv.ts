import { END_PREFIXES, NODE_KEYS } from './attributes.js';
import { csvRows, type Row } from './csv-rows.js';
import { marksIn } from './numbers.js';
import { Entry, keyOf, Malformed, quote, type Sketch, type SketchNode } from './sketch.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Room for a title and notes above the header. */
const MAX_HEADER_LINE = 30;
const MAX_HEADER_LENGTH = 10_000;

const columnsFor = (prefixes: readonly string[]): string[] =>
  prefixes.flatMap((prefix) => [prefix, `${prefix}node`, `node${prefix}`, `${prefix}end`, `site${prefix}`]);
const END_COLUMNS = { a: [...columnsFor(END_PREFIXES.a), 'node1'], z: [...columnsFor(END_PREFIXES.z), 'node2'] };

/** A list of links, one a row, under a header that names at least the two ends. */
export function readCsv(text: string): Sketch {
  const lines = text.split('\n');
  const { line, delimiter, header } = findHeader(lines.slice(0, MAX_HEADER_LINE));
  const keys = header.map(keyOf);
  const repeated = header.find((name, i) => keyOf(name) && keys.indexOf(keyOf(name)) < i);
  if (repeated) throw new Malformed(`there are two columns ${quote(repeated)}`, line);
  const rows = [...csvRows(lines.slice(line).join('\n'), delimiter, line + 1)].filter((row) => !isRemark(row, keys));

  const nodes = new Map<string, SketchNode>();
  const edges = rows.map(({ line, cells }) => {
    if (cells.slice(header.length).some(Boolean)) {
      throw new Malformed(
        `the row has more cells than the header; put quotes round a value that holds "${delimiter}"`,
        line,
      );
    }
    const entry = header.reduce((row, name, i) => row.add(name || `column ${i + 1}`, cells[i] ?? ''), new Entry(line));
    return { source: noteEnd(nodes, entry, 'a'), target: noteEnd(nodes, entry, 'z'), entry, directed: false };
  });
  const numbers = rows.flatMap(({ cells }) => cells.filter((_, i) => !/srlg|name|label/.test(keys[i] ?? '')));
  return { nodes: [...nodes.values()], edges, marks: marksIn(numbers) ?? (delimiter === ',' ? undefined : {}) };
}

function findHeader(lines: readonly string[]): { line: number; delimiter: string; header: readonly string[] } {
  for (const [index, text] of lines.entries()) {
    for (const delimiter of text.length <= MAX_HEADER_LENGTH ? DELIMITERS : []) {
      const keys = text.split(delimiter).map(keyOf);
      if (!Object.values(END_COLUMNS).every((columns) => columns.some((column) => keys.includes(column)))) continue;
      const [row] = csvRows(text, delimiter, index + 1);
      return { line: index + 1, delimiter, header: row?.cells ?? [] };
    }
  }
  throw new Malformed(
    'this is not GraphML, GML or JSON, nor CSV with a header that has the columns "source" and "target"',
  );
}

/** A comment, or the header again where two lists were joined. */
function isRemark({ cells: [first = '', ...rest] }: Row, keys: readonly string[]): boolean {
  return (
    (first.startsWith('#') && !rest.some(Boolean)) || keys.every((key, i) => key === keyOf([first, ...rest][i] ?? ''))
  );
}

/** Adds a row's end to the nodes, with what columns such as `source latitude` say of it, and returns its name. */
function noteEnd(nodes: Map<string, SketchNode>, row: Entry, end: 'a' | 'z'): string {
  const id = row
    .text(...END_COLUMNS[end])
    ?.normalize()
    .replace(/\s+/g, ' ');
  if (id === undefined) throw new Malformed(`the row has no ${END_COLUMNS[end][0]}`, row.place);
  const node = nodes.get(id.toLowerCase()) ?? { id, entry: new Entry(row.place) };
  if (node.id !== id) {
    throw new Malformed(
      `${quote(id)} is ${quote(node.id)} on line ${node.entry.place}; use one letter case`,
      row.place,
    );
  }
  nodes.set(id.toLowerCase(), node);
  for (const key of Object.values(NODE_KEYS).flat()) {
    const value = row.text(...END_PREFIXES[end].map((prefix) => prefix + key));
    const known = node.entry.text(key);
    if (value === undefined || value === known) continue;
    if (known !== undefined)
      throw new Malformed(`${quote(id)} has ${key} ${quote(value)} here, but ${quote(known)} above`, row.place);
    node.entry.add(key, value);
  }
  return id;
}
