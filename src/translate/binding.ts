import type { BackendListener, RecordChange } from '../datastore/backend.js';
import type { Engine } from '../engine/engine.js';
import type { DataObject } from '../yang/data.js';
import type { Path } from '../yang/path.js';
import type { Schema } from '../yang/schema.js';

export interface BindingContext extends BackendListener {
  readonly engine: Engine;
  readonly schema: Schema;
}

/** A record of configuration as the engine is to have it. */
export interface Applied {
  readonly path: Path;
  /** The list that the record is an entry of, and its key. Undefined for the rest of the top-level container. */
  readonly list?: string;
  readonly key: string;
  /** With defaults filled in. Undefined if the entry is deleted. */
  readonly data?: DataObject;
  /** A digest of the record as it is stored. */
  readonly revision: string;
}

/** An RPC, on valid input with defaults filled in. */
export type Operation = (input: never) => DataObject | void | Promise<DataObject | void>;

/** Ties one YANG module to the engine. It marks the state that changes through its context. */
export interface Binding {
  /** Its top-level container, as `module:name`. */
  readonly root?: string;
  readonly state?: DataObject;
  /** Gets the records under `root` of one transaction. */
  apply?(records: readonly Applied[]): void;
  /** The rules that YANG cannot state. It sees every change of a transaction, and throws a `DataError`. */
  check?(changes: readonly RecordChange[], candidate: DataObject): void;
  readonly operations?: Readonly<Record<string, Operation>>;
}

/** Typed operations for the generated `Operations` of a module. */
export type Handlers<Operations extends Record<string, { input: unknown; output: unknown }>> = {
  readonly [Name in keyof Operations]: (
    input: Operations[Name]['input'],
  ) => Operations[Name]['output'] | void | Promise<Operations[Name]['output'] | void>;
};
