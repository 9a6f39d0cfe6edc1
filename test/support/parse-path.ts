import { DataError, quoted } from '../../src/yang/error.js';
import { findChild, resolveChild } from '../../src/yang/names.js';
import type { Path } from '../../src/yang/path.js';
import type { DataNode, Schema, SchemaNode } from '../../src/yang/schema.js';
import { parseKey } from '../../src/yang/value.js';

const NAME = /\/?([^/[\]]+)/y;
const KEY_NAME = /\[([^=\]]+)=/y;

/** Reads what `formatPath` writes; names may carry their module. Only the last list may lack its keys. */
export function parsePath(schema: Schema, text: string): Path {
  const reader = new PathReader(text);
  let path: Path = [];
  let parent: SchemaNode = schema;
  while (!reader.done) {
    if (parent.kind === 'list' && path.at(-1)?.key === undefined) {
      throw new DataError('invalid-value', 'give the keys of one entry, as in [name=x]', { schema, path });
    }
    const node = resolveChild(parent, reader.name(), path);
    const step = { member: node.member };
    const given = reader.keys();
    path = [...path, given.length > 0 ? { ...step, key: keyOf(schema, node, given, [...path, step]) } : step];
    parent = node;
  }
  return path;
}

function keyOf(schema: Schema, node: DataNode, given: readonly (readonly [string, string])[], path: Path): string {
  const refuse = (reason: string): never => {
    throw new DataError('invalid-value', reason, { schema, path });
  };
  if (node.kind !== 'list' && node.kind !== 'leaf-list') return refuse('this is not a list, so it takes no keys');
  const keys = node.kind === 'list' ? node.keys : [node];
  const texts = keys.map((key) => {
    const found = given.find(([name]) => (name === '.' ? node : findChild(node, name)) === key);
    return found?.[1] ?? refuse(`the key [${key === node ? '.' : key.name}=...] is missing`);
  });
  return parseKey(node, given.length > keys.length ? given.map(([, text]) => text) : texts, path);
}

class PathReader {
  private at = 0;

  constructor(private readonly text: string) {}

  get done(): boolean {
    return this.at === this.text.length || (this.at === this.text.length - 1 && this.text.endsWith('/'));
  }

  name(): string {
    return ((this.at === 0 || this.text[this.at] === '/') && this.match(NAME)) || this.fail();
  }

  keys(): [string, string][] {
    const keys: [string, string][] = [];
    while (this.text[this.at] === '[') keys.push([this.match(KEY_NAME) ?? this.fail(), this.value()]);
    return keys;
  }

  private value(): string {
    const { text, at: start } = this;
    while (text[this.at] !== ']') this.at += (text[this.at] ?? this.fail()) === '\\' ? 2 : 1;
    return text.slice(start, this.at++).replace(/\\([^])/g, '$1');
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[1];
    if (found !== undefined) this.at = pattern.lastIndex;
    return found;
  }

  private fail(): never {
    throw new DataError('invalid-value', `${quoted(this.text)} is not a path like /container/list[key=value]/leaf`);
  }
}
