import type { Backend, BackendListener, ConfigRecord, Notes, RecordChange } from '../datastore/backend.js';
import { ServiceError } from '../datastore/service-error.js';
import { StoreError, type Write } from '../engine/beneath.js';
import { Engine, type EngineOptions } from '../engine/engine.js';
import { revisionOf } from '../engine/revision.js';
import { OperationError, Setback } from '../engine/setbacks.js';
import type { DataObject } from '../yang/data.js';
import { withDefaults } from '../yang/defaults.js';
import { DataError } from '../yang/error.js';
import type { Path } from '../yang/path.js';
import type { Schema } from '../yang/schema.js';
import type { Applied, Binding } from './binding.js';
import type { Speaker } from './generated/pcegate-speaker.js';
import { bindGmpls } from './gmpls.js';
import { bindMpls } from './mpls.js';
import { checkNames } from './names.js';
import { bindNativeIp } from './native-ip.js';
import { bindPath } from './path.js';
import { bindPcecc } from './pcecc.js';
import { CONFIG_PREFIX, NOTE_PREFIX, recordKey, recordPath } from './records.js';
import { toSpeakerSettings } from './speaker/settings.js';
import { bindSpeaker, SPEAKER } from './speaker/speaker.js';
import { bindIetfNetwork } from './standard/network/network.js';
import { bindIetfPcep } from './standard/pcep/pcep.js';
import { bindTopology } from './topology.js';
import { bindTrace } from './trace.js';

/** In the order in which a transaction reaches them: paths refer to the topology. */
const BINDERS = [
  bindTopology,
  bindSpeaker,
  bindTrace,
  bindPath,
  bindPcecc,
  bindNativeIp,
  bindMpls,
  bindGmpls,
  bindIetfPcep,
  bindIetfNetwork,
];

/** A record and the text that is stored for it; neither if it is deleted. */
interface Stored {
  readonly path: Path;
  readonly data?: DataObject;
  readonly text?: string;
}

/** An engine that has read its store. It starts when a datastore opens the backend, and ends with `engine.stop`. */
export async function openBackend(schema: Schema, options: EngineOptions): Promise<EngineBackend> {
  const defaults = withDefaults(schema, [{ member: SPEAKER }], {}) as Speaker;
  return new EngineBackend(schema, await Engine.open(options, toSpeakerSettings(defaults)));
}

/** Puts the engine behind the datastore: it stores configuration, and hands each module's part to its binding. */
export class EngineBackend implements Backend {
  readonly state: Record<string, DataObject | undefined> = {};
  readonly #schema: Schema;
  #bindings: readonly Binding[] = [];

  constructor(
    schema: Schema,
    readonly engine: Engine,
  ) {
    this.#schema = schema;
  }

  async open(listener: BackendListener): Promise<{ records: readonly ConfigRecord[]; notes: Notes }> {
    const { engine } = this;
    const stored: (ConfigRecord & Stored)[] = [];
    const notes = new Map<string, string>();
    for await (const [key, text] of engine.store.scan(CONFIG_PREFIX)) {
      stored.push({ path: recordPath(key), data: JSON.parse(text) as DataObject, text });
    }
    for await (const [key, text] of engine.store.scan(NOTE_PREFIX)) notes.set(key.slice(NOTE_PREFIX.length), text);

    const context = {
      engine,
      schema: this.#schema,
      stateChanged: listener.stateChanged.bind(listener),
      isWatched: listener.isWatched.bind(listener),
      notify: listener.notify.bind(listener),
    };
    this.#bindings = BINDERS.map((bind) => bind(context));
    for (const { root, state } of this.#bindings) if (root !== undefined) this.state[root] = state;
    this.#apply(stored);
    engine.start();
    return { records: stored.map(({ path, data }) => ({ path, data })), notes };
  }

  check(changes: readonly RecordChange[], candidate: DataObject): void {
    checkNames(this.#schema, changes);
    for (const binding of this.#bindings) binding.check?.(changes, candidate);
  }

  async commit(changes: readonly RecordChange[], notes: Notes = new Map()): Promise<void> {
    const stored = changes.map(({ path, after }) => ({ path, data: after, text: after && JSON.stringify(after) }));
    const writes: Write[] = stored.map(({ path, text }) => ({ key: recordKey(path), value: text }));
    for (const [name, value] of notes) writes.push({ key: NOTE_PREFIX + name, value });
    try {
      await this.engine.store.commit(writes);
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      throw new ServiceError(error.code === 'full' ? 'resource-exhausted' : 'unavailable', error.message);
    }
    this.#apply(stored);
  }

  async invoke(name: string, input: DataObject): Promise<DataObject | undefined> {
    const operation = this.#bindings.find(({ operations }) => operations?.[name])?.operations?.[name];
    if (!operation) throw new DataError('operation-not-supported', `no operation ${name}`);
    try {
      return (await operation(input as never)) ?? undefined;
    } catch (error) {
      if (error instanceof Setback) throw new DataError('operation-failed', error.message);
      if (!(error instanceof OperationError)) throw error;
      throw new DataError(error.kind === 'not-found' ? 'data-missing' : 'operation-failed', error.message);
    }
  }

  #apply(stored: readonly Stored[]): void {
    for (const binding of this.#bindings) {
      const records = stored.filter(({ path }) => path[0]?.member === binding.root);
      if (records.length > 0) binding.apply?.(records.map((record) => this.#applied(record)));
    }
  }

  /** A container that is deleted still has its defaults. */
  #applied({ path, data, text = '' }: Stored): Applied {
    const entry = path[1];
    const given = entry ? data : (data ?? {});
    const filled = given && withDefaults(this.#schema, path, given);
    return { path, list: entry?.member, key: entry?.key ?? '', data: filled, revision: revisionOf(text) };
  }
}
