import type { DataObject } from '../data.js';
import type { Path } from '../path.js';
import type { Operation, Schema } from '../schema.js';

/** A record that is created, deleted or changed: an entry of an outermost list, or the rest of a top container. */
export interface Change {
  readonly path: Path;
  readonly before?: DataObject;
  readonly after?: DataObject;
}

/** Checks transactions on one configuration, which starts empty: pass the stored records as the first changes. */
export declare class Validator {
  constructor(schema: Schema);
  /**
   * Throws a `DataError` unless `candidate`, the committed configuration with these changes made, is valid. Its
   * outermost lists should be `KeyedList`s. Call the result once the transaction has committed, and before the next.
   */
  validate(changes: readonly Change[], candidate: DataObject): () => void;
}

/** Throws a `DataError` unless decoded input is valid beside this configuration. Returns it with its defaults. */
export declare function validateInput(operation: Operation, input: DataObject, config: DataObject): DataObject;
