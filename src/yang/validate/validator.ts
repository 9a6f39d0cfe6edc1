import { isDeepStrictEqual } from 'node:util';
import type { DataObject } from '../data.js';
import { withDefaults } from '../defaults.js';
import { pathId, stepId, type Path } from '../path.js';
import type { Operation, Schema } from '../schema.js';
import { schemaOf } from '../schema.js';
import { DataTree } from '../xpath/tree.js';
import { RecordChecker } from './record-checker.js';
import { RecordIndex } from './record-index.js';
import { Rules } from './rules.js';

/** A record that is created, deleted or changed: an entry of an outermost list, or the rest of a top container. */
interface Change {
  readonly path: Path;
  readonly before?: DataObject;
  readonly after?: DataObject;
}

/**
 * Checks transactions on one configuration, which starts empty: pass the stored records as the first changes.
 *
 * While it checks a record it notes what the rules read elsewhere. A later transaction then checks only the records
 * that it changes, and those that read what it changes.
 */
export class Validator {
  private readonly index = new RecordIndex();
  /** Of the outermost lists, by `pathId`. */
  private sizes = new Map<string, number>();
  private started = false;

  constructor(private readonly schema: Schema) {}

  /**
   * Throws a `DataError` unless `candidate`, the committed configuration with these changes made, is valid. Its
   * outermost lists should be `KeyedList`s. Call the result once the transaction has committed, and before the next.
   */
  validate(changes: readonly Change[], candidate: DataObject): () => void {
    const sizes = new Map(this.sizes);
    const due = new Map(changes.map(({ path }) => [pathId(path), path]));
    const touched = new Set<string>();
    for (const change of changes) {
      for (const place of changedPlaces(change)) touched.add(place);
      const list = listId(change.path);
      if (list) sizes.set(list, (sizes.get(list) ?? 0) + Number(!change.before) - Number(!change.after));
    }
    for (const place of touched) for (const { id, path } of this.index.readersOf(place)) due.set(id, path);
    if (!this.started) for (const path of this.topRecords()) due.set(pathId(path), path);

    const checker = new RecordChecker(this.schema, candidate, sizes, (claim) => {
      const holder = this.index.holderOf(claim);
      return holder && !due.has(holder.id) ? holder.path : undefined;
    });
    const findings = Array.from(due, ([id, path]) => checker.check(id, path));
    return () => {
      this.index.update(findings);
      this.sizes = sizes;
      this.started = true;
    };
  }

  /** The root and the top containers have rules even while nothing is written in them. */
  private topRecords(): Path[] {
    const containers = [...this.schema.children.values()].filter((node) => node.config && node.kind === 'container');
    return [[], ...containers.map(({ member }) => [{ member }])];
  }
}

/** Throws a `DataError` unless decoded input is valid beside this configuration. Returns it with its defaults. */
export function validateInput(operation: Operation, input: DataObject, config: DataObject): DataObject {
  const schema = schemaOf(operation.input);
  const root = { ...config, [operation.member]: input };
  const tree = new DataTree(schema, root);
  new Rules(tree, () => 0).check({ node: operation.input, parent: tree.root, value: input });
  return withDefaults(schema, [{ member: operation.member }], input, root);
}

/** The list that a record is an entry of, if it is one. */
function listId(path: Path): string | undefined {
  const last = path.at(-1);
  return last?.key === undefined ? undefined : stepId(pathId(path.slice(0, -1)), last.member);
}

/** Whoever read a member of an entry also read that the entry exists, or read its whole list. */
function changedPlaces({ path, before, after }: Change): string[] {
  const id = pathId(path);
  const list = listId(path);
  const existence = before && after ? [] : [id];
  if (list && existence.length > 0) return [id, list];
  const members = Object.keys({ ...before, ...after });
  const changed = members.filter((member) => !isDeepStrictEqual(before?.[member], after?.[member]));
  return [...existence, ...changed.map((member) => stepId(id, member))];
}
