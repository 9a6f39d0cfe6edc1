import { Composer, type CST, Lexer, type ParsedNode, Parser, type YAMLError, type YAMLMap } from 'yaml';
import { isAlias, isMap, isScalar, isSeq } from 'yaml';
import { FileError, lineAt } from './text.js';

/** Every scalar is text, so `007`, `no` and a 64-bit number stay as written until a schema says what they are. */
type YamlValue = string | null | YamlValue[] | { [key: string]: YamlValue };

/** The keys and positions that lead to a value. */
export type Route = readonly (string | number)[];

/** A few aliases of aliases can stand for billions of values. */
const MAX_ALIASED_VALUES = 5_000_000;
const NULL = /^(~|null|Null|NULL|)$/;
/** Web pages put these where YAML needs a space, and they look the same. */
const NO_BREAK_SPACE = /(^ *-?|:)\u00a0/m;
const MERGE_KEY = '<<';

/** Where the library's own words would not tell a user what to change. */
const ADVICE: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'indent with spaces, not tabs',
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation here and on the next line, and put a value that holds ": " in quotes',
  MULTILINE_IMPLICIT_KEY: 'expected "name: value", with a space after the colon',
  // The library would quote the value, which may be a secret.
  UNEXPECTED_TOKEN: 'unexpected text; check the indentation, and put quotes around a value that starts with a symbol',
  TAG_RESOLVE_FAILED: 'put quotes around a value that starts with "!"',
};

/** The one document in a YAML text; null if there is none. The path is for messages. */
export function parseYaml(text: string, path: string, maxDepth: number): YamlValue {
  const fault = (problem: string, offset: number): FileError => new FileError(path, problem, lineAt(text, offset));
  const documents = [...compose(text, maxDepth, fault)];
  for (const { errors, warnings } of documents) {
    const [error] = [...errors, ...warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
    if (!error) continue;
    const pasted = NO_BREAK_SPACE.exec(text);
    if (pasted) throw fault('bad YAML: replace the no-break space here with a plain one', pasted.index);
    throw fault(`bad YAML: ${ADVICE[error.code] ?? error.message}`, error.pos[0]);
  }
  const [first = null, second] = documents.map(({ contents }) => contents).filter(hasContent);
  if (second) throw fault('a second document starts here; join the two, or use two files', second.range[0]);
  return new Converter(maxDepth, fault).convert(first, 0);
}

/** The line of the value at a route, or of the nearest that leads to it. JSON is YAML, too. */
export function lineOf(text: string, route: Route): number {
  let node = [...compose(text, Infinity, Error)].map(({ contents }) => contents).find(hasContent);
  let offset = node?.range[0] ?? 0;
  for (const step of route) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    node = (isSeq(node) ? node.items[Number(step)] : pair?.value) ?? undefined;
    offset = (pair?.key ?? node)?.range[0] ?? offset;
  }
  return lineAt(text, offset);
}

type Fault = (problem: string, offset: number) => Error;

function hasContent(node: ParsedNode | null): node is ParsedNode {
  return node !== null && !(isScalar(node) && node.source === '');
}

function tooDeep(maxDepth: number): string {
  return `the document is nested deeper than the limit of ${maxDepth} levels`;
}

function compose(text: string, maxDepth: number, fault: Fault): ReturnType<Composer<ParsedNode>['compose']> {
  function* tokens(): Generator<CST.Token> {
    const parser = new Parser();
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      // Besides collections, the stack holds the document and a scalar.
      if (parser.stack.length > maxDepth + 2) throw fault(tooDeep(maxDepth), parser.offset);
    }
    yield* parser.end();
  }
  // The library's check for repeated keys is quadratic.
  return new Composer({ schema: 'failsafe', uniqueKeys: false }).compose(tokens());
}

class Converter {
  readonly #anchors = new Map<string, { value: YamlValue; size: number }>();
  #written = 0;
  #aliased = 0;

  constructor(
    private readonly maxDepth: number,
    private readonly fault: Fault,
  ) {}

  convert(node: ParsedNode | null, depth: number): YamlValue {
    if (node === null) return null;
    if (isAlias(node)) return this.#resolve(node.source, node.range[0]);
    const before = this.#written++ + this.#aliased;
    let value: YamlValue;
    if (isScalar(node)) value = node.type === 'PLAIN' && NULL.test(node.source) ? null : node.source;
    else if (depth >= this.maxDepth) throw this.fault(tooDeep(this.maxDepth), node.range[0]);
    else if (isSeq(node)) value = node.items.map((item) => this.convert(item, depth + 1));
    else value = this.#map(node, depth + 1);
    if (node.anchor) this.#anchors.set(node.anchor, { value, size: this.#written + this.#aliased - before });
    return value;
  }

  #resolve(name: string, offset: number): YamlValue {
    const anchor = this.#anchors.get(name);
    if (!anchor)
      throw this.fault('this alias has no anchor before it; put quotes around a value that starts with "*"', offset);
    this.#aliased += anchor.size;
    if (this.#aliased <= MAX_ALIASED_VALUES) return anchor.value;
    throw this.fault(`aliases stand for more than the limit of ${MAX_ALIASED_VALUES} values`, offset);
  }

  #map(node: YAMLMap.Parsed, depth: number): YamlValue {
    const members = new Map<string, YamlValue>();
    for (const { key, value } of node.items) {
      if (!isScalar(key)) throw this.fault('a key must be plain text', node.range[0]);
      if (members.has(key.source)) throw this.fault(`"${key.source}" appears twice`, key.range[0]);
      members.set(key.source, this.convert(value, depth));
    }
    const merged = members.has(MERGE_KEY) ? [members.get(MERGE_KEY)].flat() : [];
    members.delete(MERGE_KEY);
    for (const source of merged) {
      if (!isMapping(source)) throw this.fault(`"${MERGE_KEY}" must name a mapping`, node.range[0]);
      for (const [key, value] of Object.entries(source)) if (!members.has(key)) members.set(key, value);
    }
    return Object.fromEntries(members);
  }
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}
