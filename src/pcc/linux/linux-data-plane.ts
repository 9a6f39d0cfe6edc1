import type { Logger } from 'pino';
import type { Clock, Timer } from '../../session/clock.js';
import type { BgpSession, DataPlane, DataPlaneEvent, Entry, NextHop } from '../data-plane.js';
import { entryKey, sessionKey } from '../data-plane.js';
import { reasonOf } from '../forwarding.js';
import { WorkQueue } from '../work-queue.js';
import { checkEntry } from './check-entry.js';
import { BgpTable } from './frr/bgp-table.js';
import { Bgpd } from './frr/bgpd.js';
import { RouteTable } from './frr/route-table.js';
import { IpTunnelTable } from './ip-tunnel-table.js';
import { Kernel } from './kernel.js';
import { LabelTable } from './ovs/label-table.js';
import type { Run } from './run.js';
import type { LinuxSettings } from './settings.js';
import { Outcome, type Table } from './table.js';

/** The setting without which there is no table for a kind of entry. */
const SETTING: Record<Entry['kind'], string> = {
  label: 'pcecc',
  binding: 'pcecc',
  tunnel: 'pcecc',
  route: 'native-ip',
  'bgp-peer': 'as-number in native-ip',
  advertisement: 'as-number in native-ip',
};

/** A check gives way to a run of requests, whose controller is waiting, but only this many times in a row. */
const MAX_POSTPONED = 4;

export interface LinuxOptions {
  readonly settings: LinuxSettings;
  readonly run: Run;
  readonly clock: Clock;
  readonly log: Logger;
}

/**
 * Forwarding on a Linux router. A change, a restart of the agent and the repair of a daemon that came back empty are
 * one procedure: each table compares what the router holds with the entries, and acts on the difference.
 */
export class LinuxDataPlane implements DataPlane {
  readonly #kernel: Kernel;
  readonly #labels?: LabelTable;
  readonly #bgp?: BgpTable;
  readonly #tables: Table[] = [];
  readonly #entries = new Map<string, Entry>();
  /** What was last said of each entry, to the listener and in the log, so that only changes are told. */
  readonly #states = new Map<string, string | boolean>();
  readonly #faults = new Map<Table, ReadonlyMap<string, string>>();
  /** The tables that were last seen to hold nothing, and need no looking at. */
  readonly #empty = new Set<Table>();
  readonly #queue: WorkQueue;
  #listener?: (event: DataPlaneEvent) => void;
  #timer?: Timer;
  /** Whether a change has been made since the timer was set. */
  #isBusy = false;

  constructor(private readonly options: LinuxOptions) {
    const { settings, run, clock, log } = options;
    const { ovs, frr } = settings;
    const kernel = (this.#kernel = new Kernel(run));
    this.#queue = new WorkQueue((error) => log.error({ reason: reasonOf(error) }, 'cannot check the router'));
    if (ovs) this.#tables.push((this.#labels = new LabelTable(run, kernel, ovs)));
    if (frr) this.#tables.push(new RouteTable(run, kernel, clock, frr));
    if (frr?.asNumber !== undefined) {
      const bgpd = new Bgpd(run, frr.runDir);
      this.#bgp = new BgpTable(bgpd, kernel, clock, { ...frr, asNumber: frr.asNumber });
      // Tunnels first, so that a kernel without them refuses a session before BGP has heard of it.
      this.#tables.push(new IpTunnelTable(kernel, bgpd, frr.reflectors), this.#bgp);
    }
  }

  /** Fails if a daemon does not answer, which at start is most likely a mistake in the settings. */
  open(entries: readonly Entry[], listener: (event: DataPlaneEvent) => void): Promise<void> {
    return this.#queue.run(async () => {
      this.#listener = listener;
      try {
        this.#want(entries);
      } catch (error) {
        throw new Error(`cannot restore the saved state: ${reasonOf(error)}`);
      }
      const checks = this.#tables.map((table) => this.#check(table));
      await Promise.allSettled(checks);
      await Promise.all(checks);
      this.#schedule();
    });
  }

  install(entries: readonly Entry[]): Promise<void> {
    return this.#queue.run(() => {
      this.#want(entries);
      return this.#change(entries);
    });
  }

  remove(entries: readonly Entry[]): Promise<void> {
    return this.#queue.run(() => {
      const known = entries.flatMap((entry) => this.#entries.get(entryKey(entry)) ?? []);
      for (const entry of known) this.#entries.delete(entryKey(entry));
      return this.#change(known);
    });
  }

  async reaches(nextHop: NextHop, use: 'label' | 'route'): Promise<boolean> {
    if (use === 'label') return this.#labels?.neighbor(nextHop) !== undefined;
    return (await this.#kernel.interfaceTo(nextHop.address)) !== undefined;
  }

  otherBgpSessions(): Promise<readonly BgpSession[]> {
    return this.#queue.run(() => this.#bgp?.otherSessions() ?? []);
  }

  /** Stops checking, and leaves the router forwarding as it is. */
  async close(): Promise<void> {
    await this.#queue.close();
    this.#timer?.cancel();
  }

  #want(entries: readonly Entry[]): void {
    for (const entry of entries) {
      checkEntry(entry);
      if (!this.#tables.some((table) => holds(table, entry))) {
        throw new Error(`${entry.kind} entries need the setting ${SETTING[entry.kind]}`);
      }
    }
    for (const entry of entries) this.#entries.set(entryKey(entry), entry);
  }

  #entriesOf(table: Table): Entry[] {
    return [...this.#entries.values()].filter((entry) => holds(table, entry));
  }

  async #change(entries: readonly Entry[]): Promise<void> {
    this.#isBusy = true;
    for (const entry of entries) this.#states.delete(entryKey(entry));
    for (const table of this.#tables) {
      const changed = entries.filter((entry) => holds(table, entry));
      if (changed.length === 0) continue;
      this.#empty.delete(table);
      const outcome = new Outcome();
      await table.converge(this.#entriesOf(table), outcome, changed);
      const [fault] = changed.flatMap((entry) => outcome.faults.get(entryKey(entry)) ?? []);
      if (fault !== undefined) throw new Error(fault);
    }
  }

  #schedule(postponed = 0): void {
    const { clock, settings } = this.options;
    this.#isBusy = false;
    this.#timer = clock.after(settings.checkInterval, () =>
      this.#queue.post(async () => {
        if (this.#isBusy && postponed < MAX_POSTPONED) return this.#schedule(postponed + 1);
        const check = (table: Table): Promise<void> =>
          this.#check(table).catch((error: unknown) => this.#unreadable(table, reasonOf(error)));
        await Promise.all(this.#tables.filter((table) => !this.#empty.has(table)).map(check));
        this.#schedule();
      }),
    );
  }

  async #check(table: Table): Promise<void> {
    const entries = this.#entriesOf(table);
    const outcome = new Outcome();
    await table.converge(entries, outcome);
    if (outcome.edited) this.options.log.info({ entries: table.kinds.join() }, 'router brought in line');
    if (entries.length === 0) this.#empty.add(table);
    this.#tell(table, entries, outcome);
  }

  #unreadable(table: Table, reason: string): void {
    const entries = this.#entriesOf(table);
    const outcome = new Outcome();
    for (const entry of entries) outcome.fault(entry, reason);
    this.#tell(table, entries, outcome);
  }

  /** An LSP or a session is down while any table has a fault with it. */
  #tell(table: Table, entries: readonly Entry[], { faults, events }: Outcome): void {
    const known = new Set(this.#faults.get(table)?.values());
    for (const reason of new Set(faults.values())) {
      if (!known.has(reason)) this.options.log.warn({ reason }, 'forwarding fault');
    }
    this.#faults.set(table, faults);
    const hasFault = (key: string): boolean => [...this.#faults.values()].some((each) => each.has(key));
    for (const entry of entries) {
      const key = entryKey(entry);
      if (entry.kind === 'tunnel') this.#emit(key, { kind: 'tunnel', name: entry.name, up: !hasFault(key) });
      if (entry.kind === 'bgp-peer' && hasFault(key)) {
        this.#emit(key, { kind: 'bgp', local: entry.local, peer: entry.peer, state: 'down' });
      }
    }
    for (const event of events) {
      if (event.kind === 'bgp' && !hasFault(sessionKey(event))) this.#emit(sessionKey(event), event);
    }
  }

  #emit(key: string, event: DataPlaneEvent): void {
    const state = event.kind === 'bgp' ? event.state : event.up;
    // An update that changes no entry reports its LSP up, so one that is down must be told again.
    if (this.#states.get(key) === state && state !== false) return;
    this.#states.set(key, state);
    if (event.kind === 'bgp') this.options.log.info({ local: event.local, peer: event.peer, state }, 'BGP session');
    this.#listener?.(event);
  }
}

function holds(table: Table, entry: Entry): boolean {
  return table.kinds.includes(entry.kind);
}
