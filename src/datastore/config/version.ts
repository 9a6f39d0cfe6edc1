import { randomBytes } from 'node:crypto';
import { memberOf, type DataObject, type DataValue, type LeafValue, type List } from '../../yang/data.js';
import { withDefaults } from '../../yang/defaults.js';
import { DataError } from '../../yang/error.js';
import { childOf, findEntry, type Path } from '../../yang/path.js';
import type { Schema, SchemaNode } from '../../yang/schema.js';
import type { RecordChange } from '../backend.js';
import { findMatches } from '../read/matches.js';
import { shapeOf } from '../read/shape.js';
import { applyEdit, indexOf } from './apply-edit.js';
import { withChanges } from './records.js';
import type { Edit, Revision, Snapshot } from './transaction.js';

/** A `DataError` that one edit of a transaction caused. */
export class EditError extends DataError {
  constructor(
    readonly editIndex: number,
    { tag, reason, path, appTag }: DataError,
    schema: Schema,
  ) {
    super(tag, reason, { schema, path, appTag });
  }
}

const EPOCH_BYTES = 6;

/** Stands for a non-presence container that holds nothing. */
const ABSENT: DataObject = {};

/** When each record, top container and root was made. What has no entry dates from the start. */
class History {
  private readonly epoch = randomBytes(EPOCH_BYTES).toString('hex');
  private count = 0;
  readonly start = this.next();
  readonly revisions = new WeakMap<object, Revision>();

  next(): Revision {
    return { tag: `${this.epoch}-${this.count++}`, time: Date.now() };
  }
}

/** One immutable version of the configuration. */
export class Version implements Snapshot {
  private defaulted?: DataObject;

  constructor(
    readonly schema: Schema,
    readonly root: DataObject,
    private readonly history = new History(),
  ) {}

  get rootWithDefaults(): DataObject {
    return (this.defaulted ??= withDefaults(this.schema, [], this.root, this.root));
  }

  exists(path: Path): boolean {
    return this.trail(path).length === path.length;
  }

  revision(path: Path): Revision {
    const trail = this.trail(path);
    const record = path.findIndex(({ key }) => key !== undefined);
    const holder = path.length === 0 ? this.root : trail[Math.max(record, 0)];
    // What is absent has nothing to stamp, and may have been there before: the root's revision is never stale.
    if (typeof holder !== 'object' || holder === ABSENT) return this.revision([]);
    return this.history.revisions.get(holder) ?? this.history.start;
  }

  /** The values along the path, as far as it exists. */
  trail(path: Path): DataValue[] {
    const values: DataValue[] = [];
    let node: SchemaNode | undefined = this.schema;
    for (const { member, key } of path) {
      node = childOf(node, member);
      if (!node?.config) break;
      let value = memberOf((values.at(-1) ?? this.root) as DataObject, member);
      if (node.kind === 'container' && !node.presence) value ??= ABSENT;
      if (key !== undefined && node.kind === 'list') value = findEntry(node, value as List | undefined, key);
      if (key !== undefined && node.kind === 'leaf-list') {
        const entries = (value ?? []) as readonly LeafValue[];
        value = entries[indexOf(node, entries, key)];
      }
      if (value === undefined) break;
      values.push(value);
    }
    return values;
  }

  /** The root that these edits lead to, not yet validated. */
  edited(edits: readonly Edit[]): DataObject {
    const { schema } = this;
    return edits.reduce((root, edit, index) => {
      try {
        if (edit.operation !== 'remove-matching') return applyEdit(schema, root, edit);
        const shape = shapeOf(schema, { pattern: edit.pattern, content: 'config', depth: 0 });
        const paths = Array.from(findMatches(shape, { config: root }), ({ path }) => path);
        return paths.reduce((rest, path) => applyEdit(schema, rest, { operation: 'remove', path }), root);
      } catch (error) {
        throw error instanceof DataError ? new EditError(index, error, schema) : error;
      }
    }, this.root);
  }

  /** The next version. Records that did not change keep their revisions. */
  with(changes: readonly RecordChange[]): Version {
    if (changes.length === 0) return this;
    const root = withChanges(this.schema, this.root, changes);
    const revision = this.history.next();
    this.history.revisions.set(root, revision);
    for (const { path, after } of changes) {
      for (const made of [after, root[path[0]?.member ?? '']]) {
        if (typeof made === 'object') this.history.revisions.set(made, revision);
      }
    }
    return new Version(this.schema, root, this.history);
  }
}
