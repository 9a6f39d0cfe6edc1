import type { Path } from '../../yang/path.js';
import type { SchemaNode } from '../../yang/schema.js';
import type { Shape } from '../read/shape.js';
import { containerIn, entriesIn, isListShape, valueIn, type Source } from '../read/source.js';
import type { BatchBuilder } from './batch.js';

/** Adds each leaf of the shape to the builder, and yields after each list entry. */
export function* walkLeaves(shape: Shape<SchemaNode>, source: Source, path: Path, out: BatchBuilder): Generator<void> {
  for (const child of shape.children) {
    const { node } = child;
    const { member } = node;
    if (child.atomic) {
      const value = child.matched ? valueIn(child, source) : undefined;
      if (value !== undefined) out.updates.push({ path: [...path, { member }], node, value });
    } else if (isListShape(child)) {
      for (const [key, entry] of entriesIn(child, source)) {
        yield* walkLeaves(child, entry, [...path, { member, key }], out);
        yield;
      }
    } else {
      const container = containerIn(child, source);
      if (container) yield* walkLeaves(child, container, [...path, { member }], out);
    }
  }
}
