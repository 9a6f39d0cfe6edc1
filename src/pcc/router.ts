import type { Logger } from 'pino';
import { MAX_MESSAGE_BYTES, encodeReport } from '../pcep/index.js';
import type { DataPlane } from './data-plane.js';
import { Database } from './database.js';
import { Forwarding } from './forwarding.js';
import type { Item } from './item.js';
import { LabelSpace } from './labels.js';
import type { StateStore } from './saved-state.js';
import type { ReportOptions, Session } from './session.js';
import type { PccSettings } from './settings.js';

/** Room for a message's header, the LSP-DB version and an error code. */
const REPORT_MARGIN_BYTES = 64;

/** What every procedure works on. Procedures run one at a time, so nothing changes under one while it waits. */
export class Router {
  readonly forwarding: Forwarding;
  readonly database: Database;
  readonly labels: LabelSpace;
  session?: Session;

  constructor(
    readonly settings: PccSettings,
    readonly dataPlane: DataPlane,
    readonly log: Logger,
    store?: StateStore,
  ) {
    this.forwarding = new Forwarding(dataPlane);
    this.database = new Database(this.forwarding, settings.maxRemembered, store);
    this.labels = new LabelSpace(settings, this.forwarding);
  }

  /** The PCE that is connected. */
  get controller(): string | undefined {
    return this.session?.controller;
  }

  /** Adds or changes an item, and reports it. */
  async commit(item: Item, options?: ReportOptions): Promise<void> {
    // An item that cannot be reported would fail every later synchronisation.
    if (encodeReport(item.report).length > MAX_MESSAGE_BYTES - REPORT_MARGIN_BYTES) {
      throw new Error('its report would not fit a PCEP message');
    }
    await this.database.put(item);
    this.report(item, options);
  }

  async remove(item: Item, srpId?: number): Promise<void> {
    await this.database.delete(item);
    this.report(item, { srpId, removed: true });
  }

  /** Gives an item to the connected PCE. Any other has no session, so it cannot be using it. */
  async handOver(item: Item, srpId?: number): Promise<void> {
    if (item.controller === this.controller) this.report(item, { srpId });
    else await this.commit({ ...item, controller: this.controller }, { srpId });
  }

  report(item: Item, options: ReportOptions = {}): void {
    if (this.session?.synchronized) this.session.report(item, this.database.version, options);
  }
}
