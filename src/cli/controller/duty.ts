import type { Datastore } from '../../datastore/api.js';
import type { Engine, EngineOptions } from '../../engine/engine.js';
import type { Store } from '../../store/store.js';
import { openBackend } from '../../translate/backend.js';
import type { DataFile } from '../data-file.js';
import type { Metrics } from '../metrics/metrics.js';

export type Role = 'leader' | 'standby';

export const STOPPING = 'the controller is stopping';

/** Being in charge of the network. With etcd a controller takes it up and lays it down, and its ports stay open. */
export class Duty {
  #engine?: Engine;

  constructor(
    private readonly datastore: Datastore,
    private readonly surroundings: Omit<EngineOptions, 'store'>,
    private readonly metrics: Metrics,
    private unloaded: DataFile | undefined,
  ) {}

  /** Starts an engine on the store. `term` aborts if the right to do so is lost meanwhile. */
  async takeUp(store: Store, term?: AbortSignal): Promise<void> {
    const backend = await openBackend(this.datastore.schema, { ...this.surroundings, store });
    try {
      term?.throwIfAborted();
      this.metrics.follow(backend.engine);
      await this.datastore.attach(backend, () => {
        term?.throwIfAborted();
        this.#engine = backend.engine;
        return this.#load();
      });
      term?.throwIfAborted();
    } catch (error) {
      backend.engine.stop();
      throw error;
    }
  }

  /** Closes the PCEP sessions and removes nothing from the routers. Northbound clients are told the reason. */
  layDown(reason: string): void {
    this.datastore.detach(reason);
    this.#engine?.stop();
    this.#engine = undefined;
    this.metrics.follow(undefined);
  }

  async #load(): Promise<void> {
    const file = this.unloaded;
    if (!file) return;
    await this.datastore.load(file.data).catch((error: unknown) => {
      throw file.locate(error);
    });
    // Only once: at a later election the file would undo what was written since.
    this.unloaded = undefined;
  }
}
