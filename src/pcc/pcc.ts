import type { Logger } from 'pino';
import type { StateReport } from '../pcep/index.js';
import type { Client } from '../session/client.js';
import type { Clock } from '../session/clock.js';
import { type DataPlane, type DataPlaneEvent, sessionKey, tunnelKey } from './data-plane.js';
import { reasonOf } from './forwarding.js';
import { recordedRoute } from './gmpls/technology.js';
import { type Item, isLsp } from './item.js';
import { type LspConfiguration, configureLsp, configuredLsp } from './lsp/configured.js';
import { noteLiveness, removeLsp } from './lsp/head-end.js';
import { requestPath } from './lsp/path-requests.js';
import { noteBgpState } from './native-ip/bgp-session.js';
import { Orphans } from './orphans.js';
import { changeLabel, withdrawLabel } from './pcecc/allocation.js';
import { Router } from './router.js';
import type { StateStore } from './saved-state.js';
import type { PccSettings } from './settings.js';
import { Speaker } from './speaker.js';
import { Synchronization } from './synchronization.js';
import { WorkQueue } from './work-queue.js';

export interface PccOptions {
  readonly settings: PccSettings;
  readonly client: Client;
  readonly dataPlane: DataPlane;
  readonly clock: Clock;
  readonly log: Logger;
  /** Without one, the router starts empty. */
  readonly store?: StateStore;
}

/** A router's PCEP side: a stateful PCC with PCECC, native IP and GMPLS. It does no I/O but through what is passed in. */
export class Pcc {
  readonly #client: Client;
  readonly #router: Router;
  readonly #queue: WorkQueue;
  readonly #orphans: Orphans;
  readonly #synchronization: Synchronization;
  readonly #speaker: Speaker;
  /** The latest word on each session and tunnel, so that a flapping one takes one place in the queue. */
  readonly #events = new Map<string, DataPlaneEvent>();
  #opened?: Promise<void>;
  #state: 'stopped' | 'starting' | 'started' = 'stopped';

  constructor({ settings, client, dataPlane, clock, log, store }: PccOptions) {
    if (settings.stateTimeout < settings.redelegationTimeout) {
      throw new Error('the state time-out must be at least as long as the redelegation time-out');
    }
    this.#client = client;
    this.#router = new Router(settings, dataPlane, log, store);
    this.#queue = new WorkQueue((error) => this.#failed(error));
    this.#orphans = new Orphans(this.#router, clock, (task) => this.#queue.post(task));
    this.#synchronization = new Synchronization(this.#router);
    this.#speaker = new Speaker(this.#router, client, this.#queue, this.#orphans, this.#synchronization);
  }

  /** Whether a session is up, and its PCE has been sent the LSP database. */
  get synchronized(): boolean {
    return this.#speaker.session?.synchronized === true;
  }

  /** Restores what was saved, the first time, and starts connecting. It does not wait for a session. */
  async start(): Promise<void> {
    if (this.#state === 'stopped') this.#state = 'starting';
    await this.#open();
    if (this.#state !== 'starting') return;
    this.#state = 'started';
    this.#client.start(this.#speaker);
  }

  /** Closes the session until `start`. The router goes on forwarding, and its time-outs run. */
  stop(): void {
    if (this.#state === 'started') this.#client.stop();
    this.#state = 'stopped';
    this.#speaker.endSession();
  }

  /** Ends the PCC for good, and leaves the data plane as it is. */
  async close(): Promise<void> {
    this.stop();
    await this.#queue.close();
    this.#orphans.stop();
  }

  /** The LSPs that start here, as they are reported. D is set while some PCE holds the delegation. */
  lsps(): StateReport[] {
    return this.#router.database.all().filter(isLsp).map(describe);
  }

  /** The same for instructions. A transit router's two CCIs share a report. */
  instructions(): StateReport[] {
    return this.#router.database
      .all()
      .filter((item) => !isLsp(item))
      .map(describe);
  }

  /** Adds an LSP or changes it, its delegation and binding label included. Resolves to its PLSP-ID. */
  configureLsp(configuration: LspConfiguration): Promise<number> {
    return this.#run(async (router) => {
      const item = await configureLsp(router, configuration);
      requestPath(router, item);
      return item.report.lsp.plspId;
    });
  }

  /** Asks the PCE for a better path for an LSP that is not delegated. The LSP keeps its own unless it gets one. */
  reoptimizeLsp(name: string): Promise<void> {
    return this.#run((router) => Promise.resolve(requestPath(router, configuredLsp(router, name), true)));
  }

  removeLsp(name: string): Promise<void> {
    return this.#run((router) => removeLsp(router, configuredLsp(router, name)));
  }

  /** Replaces a label that this router allocated with the one given, or any. Resolves to the new label. */
  changeLabel(ccId: number, label?: number): Promise<number> {
    return this.#run((router) => changeLabel(router, ccId, label));
  }

  withdrawLabel(ccId: number): Promise<void> {
    return this.#run((router) => withdrawLabel(router, ccId));
  }

  async #run<T>(task: (router: Router) => Promise<T>): Promise<T> {
    await this.#open();
    return this.#queue.run(() => task(this.#router));
  }

  #open(): Promise<void> {
    const { database, forwarding, dataPlane } = this.#router;
    return (this.#opened ??= this.#queue.run(async () => {
      this.#synchronization.survived = await database.restore();
      await dataPlane.open(forwarding.restore(database.all()), (event) => this.#observe(event));
      this.#orphans.restored();
    }));
  }

  #observe(event: DataPlaneEvent): void {
    const key = event.kind === 'bgp' ? sessionKey(event) : tunnelKey(event.name);
    const isQueued = this.#events.has(key);
    this.#events.set(key, event);
    if (isQueued) return;
    this.#queue.post(() => {
      const latest = this.#events.get(key) ?? event;
      this.#events.delete(key);
      return latest.kind === 'bgp'
        ? noteBgpState(this.#router, latest, latest.state)
        : noteLiveness(this.#router, latest.name, latest.up, latest.recorded && recordedRoute(latest.recorded));
    });
  }

  /** Work that answers no request has failed, as when the store is full. The PCE may not know our state. */
  #failed(error: unknown): void {
    this.#router.log.error({ reason: reasonOf(error) }, 'cannot record a change');
    const { session } = this.#router;
    if (session && !session.synchronized) this.#synchronization.abandon(session, reasonOf(error));
  }
}

function describe({ report, controller }: Item): StateReport {
  return { ...report, lsp: { ...report.lsp, delegate: controller !== undefined } };
}
