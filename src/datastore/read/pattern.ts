import { leafText } from '../../yang/data.js';
import { DataError, quoted } from '../../yang/error.js';
import { findChild, unknownChild } from '../../yang/names.js';
import { joinKey, splitKey, type Path } from '../../yang/path.js';
import { isParent, qualifiedName, type DataNode, type Schema, type SchemaNode } from '../../yang/schema.js';
import { parseLeafText } from '../../yang/value.js';
import type { Pattern, PatternStep } from './query.js';

/** A path element as gNMI spells it: `name`, `module:name`, `*` or `...`, with key values that may be `*`. */
export interface PathElement {
  readonly name: string;
  readonly keys?: Readonly<Record<string, string>>;
}

const ANY = '*';
const ANY_LEVELS = '...';

/** The pattern that matches just this path, or each entry of a list whose key the path leaves out. */
export function patternOf(schema: Schema, path: Path): Pattern {
  let parent: SchemaNode = schema;
  return path.map(({ member, key }, index) => {
    const node: DataNode | undefined = isParent(parent) ? parent.children.get(member) : undefined;
    if (!node) throw unknownChild(parent, member, path.slice(0, index));
    parent = node;
    return key === undefined ? { node } : { node, keys: splitKey(key) };
  });
}

/** The patterns, none within another, that the elements stand for. Throws a `DataError` if there are none. */
export function expandPattern(schema: Schema, elements: readonly PathElement[]): Pattern[] {
  let patterns: Pattern[] = [[]];
  let wild = false;
  // A match includes all that is below it, so a final `...` adds nothing.
  for (const element of elements.slice(0, elements.findLastIndex(({ name }) => name !== ANY_LEVELS) + 1)) {
    const next = patterns.flatMap((pattern) => extend(schema, pattern, element, wild));
    const [first = []] = patterns;
    if (next.length === 0) throw unknownChild(targetOf(schema, first), element.name, wild ? [] : pathOf(first));
    wild ||= element.name === ANY || element.name === ANY_LEVELS;
    patterns = [...new Map(next.map((pattern) => [pattern.at(-1)?.node, pattern])).values()];
  }
  const targets = new Set(patterns.map((pattern) => pattern.at(-1)?.node));
  return patterns.filter((pattern) => !pattern.slice(0, -1).some(({ node }) => targets.has(node)));
}

export function targetOf(schema: Schema, pattern: Pattern): SchemaNode {
  return pattern.at(-1)?.node ?? schema;
}

/** The one key that a step matches, unless it has a wildcard. */
export function exactKey({ keys }: PatternStep): string | undefined {
  return keys?.every((key) => key !== undefined) ? joinKey(keys) : undefined;
}

export function matchesKey({ keys }: PatternStep, key: string): boolean {
  return !keys || splitKey(key).every((value, index) => (keys[index] ?? value) === value);
}

/** The path of a pattern, without the keys that have wildcards. */
export function pathOf(pattern: Pattern): Path {
  return pattern.map((step) => ({ member: step.node.member, key: exactKey(step) }));
}

function extend(schema: Schema, pattern: Pattern, element: PathElement, wild: boolean): Pattern[] {
  const parent = targetOf(schema, pattern);
  const children = isParent(parent) ? [...parent.children.values()] : [];
  if (element.name === ANY_LEVELS) {
    return [pattern, ...children.flatMap((node) => extend(schema, [...pattern, { node }], element, wild))];
  }
  const nodes = element.name === ANY ? children : [findChild(parent, element.name) ?? []].flat();
  return nodes.flatMap((node) => {
    try {
      return [[...pattern, stepOf(schema, node, element, [...pathOf(pattern), { member: node.member }])]];
    } catch (error) {
      // After a wildcard, keys that do not suit this node only rule it out.
      if (error instanceof DataError && (wild || element.name === ANY)) return [];
      throw error;
    }
  });
}

function stepOf(schema: Schema, node: DataNode, element: PathElement, path: Path): PatternStep {
  const given = Object.entries(element.keys ?? {});
  if (given.length === 0) return { node };
  const leaves = node.kind === 'list' ? node.keys : [];
  const keys = leaves.map((): string | undefined => undefined);
  for (const [name, text] of given) {
    const leaf = leaves.find((key) => key.name === name || qualifiedName(key) === name);
    if (!leaf) {
      const known = leaves.length > 0 ? `use ${leaves.map((key) => key.name).join(', ')}` : 'this node has no keys';
      throw new DataError('invalid-value', `no key ${quoted(name)}; ${known}`, { schema, path });
    }
    if (text !== ANY) keys[leaves.indexOf(leaf)] = leafText(parseLeafText(leaf, text, path));
  }
  return { node, keys };
}
