import { leafText, type LeafValue } from '../../yang/data.js';
import type { Path } from '../../yang/path.js';
import type { SchemaNode } from '../../yang/schema.js';
import { Search } from './paced.js';
import type { Match } from './query.js';
import type { Shape } from './shape.js';
import { containerIn, entriesIn, isListShape, render, valueIn, type Source } from './source.js';

export function findMatches(shape: Shape<SchemaNode> | undefined, root: Source): Search<Match> {
  return new Search(shape ? follow(shape, root, []) : []);
}

/** Follows the pattern down from a root, container or list entry. */
function* follow(shape: Shape<SchemaNode>, source: Source, path: Path): Generator<Match | undefined> {
  const [child] = shape.children;
  if (shape.matched || !child) {
    yield { path, node: shape.node, value: render(shape, source) };
    return;
  }
  const { node } = child;
  const { member } = node;
  if (child.atomic) {
    const value = child.matched ? valueIn(child, source) : undefined;
    const key = node.kind === 'leaf-list' ? child.step?.keys?.[0] : undefined;
    const chosen = key === undefined ? value : (value as LeafValue[] | undefined)?.filter((it) => leafText(it) === key);
    if (chosen === undefined || (Array.isArray(chosen) && chosen.length === 0)) return;
    yield { path: [...path, key === undefined ? { member } : { member, key }], node, value: chosen };
  } else if (isListShape(child)) {
    for (const [key, entry] of entriesIn(child, source)) {
      yield* follow(child, entry, [...path, { member, key }]);
      if (!child.matched) yield undefined;
    }
  } else {
    const container = containerIn(child, source);
    if (container) yield* follow(child, container, [...path, { member }]);
  }
}
