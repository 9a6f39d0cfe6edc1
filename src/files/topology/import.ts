import { FileError } from '../text.js';
import { buildTopology } from './build.js';
import { readCsv } from './csv.js';
import { readGml } from './gml.js';
import { readGraphml } from './graphml.js';
import { networksIn, readIetfNetwork } from './ietf-network.js';
import { at, membersOf, parseJson } from './json.js';
import { addRouterIds, equipLab } from './made-up.js';
import { readNodeLink } from './node-link.js';
import { Malformed, quote, type Sketch } from './sketch.js';
import { formatTopology, type Note } from './topology.js';

export interface ImportOptions {
  /** Make up what simulated routers need. */
  readonly lab?: boolean;
  /** Take each edge as one direction of a link, whatever the file says. */
  readonly directed?: boolean;
  /** Which network of an RFC 8345 file. */
  readonly network?: string;
}

interface Imported {
  /** A pcegate-topology document. */
  readonly json: string;
  /** What was changed, made up or left out, a line for each kind. */
  readonly notes: readonly string[];
}

const MAX_UNUSED_LISTED = 20;

/** Converts a topology in any format that we read. `path` is for messages. */
export function importTopology(text: string, path: string, options: ImportOptions = {}): Imported {
  const cases = new Map<string, { count: number; example: string }>();
  const note: Note = (what, example) => {
    const { count, example: first } = cases.get(what) ?? { count: 0, example };
    cases.set(what, { count: count + 1, example: first });
  };
  try {
    const sketch = readSketch(text, options);
    const edges = options.directed ? sketch.edges.map((edge) => ({ ...edge, directed: true })) : sketch.edges;
    const topology = buildTopology({ ...sketch, edges }, note);
    if (options.lab) equipLab(topology);
    else addRouterIds(topology, note);
    const notes = [...cases].map(
      ([what, { count, example }]) => `${what}: ${quote(example)}${count > 1 ? ` and ${count - 1} more` : ''}`,
    );
    return { json: formatTopology(topology), notes: [...notes, ...remarksOn({ ...sketch, edges })] };
  } catch (error) {
    throw error instanceof Malformed ? new FileError(path, error.message, error.line) : error;
  }
}

/** The format is told from the content, since files are misnamed and standard input has no name. */
function readSketch(text: string, { network }: ImportOptions): Sketch {
  const start = text.trimStart()[0];
  if (start === undefined) throw new Malformed('the file is empty');
  if (/^\s*(```|\/[/*])/.test(text)) throw new Malformed('remove the comment or Markdown fence that starts the file');
  if (start === '<') return readGraphml(text);
  if (start !== '{') return /\bgraph\s*\[/i.test(text) ? readGml(text) : readCsv(text);
  const document = parseJson(text);
  const networks = networksIn(document);
  if (networks.length > 0) return readIetfNetwork(networks, network);
  if (at(document, 'nodes') !== undefined) return readNodeLink(document);
  const isOurs = membersOf(document).some(([name]) => name === 'pcegate-topology:topology');
  throw new Malformed(
    isOurs
      ? 'this is a pcegate topology already; use it as it is'
      : 'the JSON has neither "nodes" (node-link) nor "ietf-network:networks" (RFC 8345)',
  );
}

function remarksOn({ nodes, edges }: Sketch): string[] {
  const remarks: string[] = [];
  const unused = [...new Set([...nodes, ...edges].flatMap(({ entry }) => entry.unused()))];
  if (unused.length > 0) remarks.push(`did not use ${unused.slice(0, MAX_UNUSED_LISTED).map(quote).join(', ')}`);
  const pairs = new Set(edges.map(({ source, target }) => `${source}\0${target}`));
  if (
    edges.length > 0 &&
    edges.every(({ source, target, directed }) => !directed && pairs.has(`${target}\0${source}`))
  ) {
    remarks.push('every link is also listed the other way round; if those are its two directions, add --directed');
  }
  return remarks;
}
