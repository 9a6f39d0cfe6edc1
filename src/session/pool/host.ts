import { Framer } from '../../pcep/index.js';
import type { Clock, Timer } from '../clock.js';
import type { Link } from '../link.js';
import { Session } from '../machine/session.js';
import { packReports, type CheckedReport } from '../report-batch.js';
import type { SessionSettings } from '../settings.js';
import type { RouterMessage } from '../transport.js';
import type { Bulletin, Order, SessionEvent } from './orders.js';
import { Lane, Turnstile } from './turnstile.js';

const STATISTICS_INTERVAL_MS = 1000;

/** An event costs the engine about as much as this many bytes of reports, however small the message behind it. */
const EVENT_COST = 256;

/** Smaller costs are saved up, so that a quiet worker needs no answer to each bulletin. */
const LEAST_COST = 32 * 1024;

/** Node drops a socket that a worker has no descriptor for, and tells neither side. */
const CONNECTION_WAIT_MS = 60_000;

/** A session whose connection is on its way from the pool. */
interface Expected {
  readonly settings: SessionSettings;
  readonly timer: Timer;
  tapped: boolean;
}

/** Runs the PCE's end of many sessions: all that a worker does, wherever it runs. */
export class Host {
  readonly #clock: Clock;
  readonly #publish: (bulletin: Bulletin) => void;
  readonly #turnstile: Turnstile;
  readonly #expected = new Map<number, Expected>();
  readonly #sessions = new Map<number, Session>();
  /** Sessions whose statistics have changed. */
  readonly #active = new Set<number>();
  #events: SessionEvent[] = [];
  /** One session's latest reports, which become an event when anything else happens. */
  #run: { readonly id: number; readonly reports: CheckedReport[] } | undefined;
  #cost = 0;
  #publishing = false;
  #statisticsTimer: Timer | undefined;

  constructor(clock: Clock, publish: (bulletin: Bulletin) => void) {
    this.#clock = clock;
    this.#publish = publish;
    this.#turnstile = new Turnstile(clock, (cost) => {
      this.#cost += cost;
      if (this.#cost >= LEAST_COST) this.#publishSoon();
    });
  }

  adopt(id: number, link: Link): void {
    const expected = this.#takeExpected(id);
    if (expected) this.#open(id, link, expected);
    else link.end();
  }

  order(orders: readonly Order[]): void {
    for (const order of orders) this.#obey(order);
  }

  closeAll(reason: string): void {
    for (const id of [...this.#sessions.keys(), ...this.#expected.keys()]) this.#close(id, reason);
    this.#statisticsTimer?.cancel();
    this.#statisticsTimer = undefined;
  }

  #obey(order: Order): void {
    switch (order.kind) {
      case 'open':
        return this.#expect(order.id, order.settings, order.tapped);
      case 'send':
        return this.#send(order.ids, order.messages);
      case 'close':
        return this.#close(order.id, order.reason, order.closeReason);
      case 'tap':
        return this.#tap(order.id, order.tapped);
      case 'probe':
        return this.#sessions.get(order.id)?.probe();
      case 'refund':
        return this.#turnstile.refund(order.cost);
    }
  }

  #expect(id: number, settings: SessionSettings, tapped: boolean): void {
    const timer = this.#clock.after(CONNECTION_WAIT_MS, () =>
      this.#close(id, 'the connection did not reach its worker'),
    );
    this.#expected.set(id, { settings, tapped, timer });
  }

  #takeExpected(id: number): Expected | undefined {
    const expected = this.#expected.get(id);
    expected?.timer.cancel();
    this.#expected.delete(id);
    return expected;
  }

  #close(id: number, reason: string, closeReason?: number): void {
    if (this.#takeExpected(id)) this.#emit({ id, kind: 'down', reason });
    else this.#sessions.get(id)?.close(reason, closeReason);
  }

  #open(id: number, link: Link, { settings, tapped }: Expected): void {
    const session: Session = new Session(
      link,
      { role: 'pce', settings, clock: this.#clock, serial: id },
      {
        up: (info) => {
          this.#emit({ id, kind: 'statistics', statistics: session.statistics });
          this.#emit({ id, kind: 'up', info });
        },
        report: (report) => this.#report(id, report),
        message: (message) => this.#emit({ id, kind: 'message', message: message as RouterMessage }),
        errorSent: (error) => this.#emit({ id, kind: 'error-sent', error }),
        notice: (text) => this.#emit({ id, kind: 'notice', text }),
        inputWaits: () => lane.waiting,
        active: () => this.#markActive(id),
        down: (reason) => {
          this.#sessions.delete(id);
          lane.discard();
          this.#emit({ id, kind: 'statistics', statistics: session.statistics });
          this.#emit({ id, kind: 'down', reason });
        },
      },
    );
    const lane = new Lane(this.#turnstile, link, session);
    this.#sessions.set(id, session);
    this.#tap(id, tapped);
    link.listen(lane);
    session.start();
  }

  #send(ids: readonly number[], messages: Uint8Array): void {
    const framer = new Framer();
    framer.push(messages);
    for (const id of ids) {
      const bytes = framer.next();
      if (bytes) this.#sessions.get(id)?.send(bytes);
    }
  }

  #tap(id: number, tapped: boolean): void {
    const expected = this.#expected.get(id);
    if (expected) expected.tapped = tapped;
    const wire = this.#sessions.get(id)?.wire;
    if (wire) wire.tap = tapped ? (direction, bytes) => this.#emit({ id, kind: 'tap', direction, bytes }) : undefined;
  }

  #report(id: number, report: CheckedReport): void {
    if (this.#run?.id === id) return void this.#run.reports.push(report);
    this.#endRun();
    this.#run = { id, reports: [report] };
    this.#publishSoon();
  }

  #endRun(): void {
    if (this.#run) this.#events.push({ id: this.#run.id, kind: 'reports', batch: packReports(this.#run.reports) });
    this.#run = undefined;
  }

  #emit(event: SessionEvent): void {
    this.#endRun();
    this.#events.push(event);
    this.#turnstile.charge(EVENT_COST);
    this.#publishSoon();
  }

  #publishSoon(): void {
    if (this.#publishing) return;
    this.#publishing = true;
    this.#clock.after(0, () => {
      this.#endRun();
      const cost = this.#cost >= LEAST_COST ? this.#cost : 0;
      const bulletin = { events: this.#events, cost, waitingSessions: this.#turnstile.waiting };
      this.#events = [];
      this.#cost -= cost;
      this.#publishing = false;
      this.#publish(bulletin);
    });
  }

  #markActive(id: number): void {
    this.#active.add(id);
    this.#statisticsTimer ??= this.#clock.after(STATISTICS_INTERVAL_MS, () => {
      this.#statisticsTimer = undefined;
      for (const id of this.#active) {
        const statistics = this.#sessions.get(id)?.statistics;
        if (statistics) this.#emit({ id, kind: 'statistics', statistics });
      }
      this.#active.clear();
    });
  }
}
