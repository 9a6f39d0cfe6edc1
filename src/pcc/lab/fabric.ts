import type { IpAddress } from '../../net/address.js';
import { type DataPlane, type DataPlaneEvent, type Entry, type TunnelEntry, entryKey } from '../data-plane.js';
import { Bgp } from './bgp.js';
import { CrossConnects } from './cross-connects.js';
import { LabelSwitching } from './label-switching.js';
import { Tables } from './tables.js';
import type { LabTopology } from './topology.js';
import { Wiring } from './wiring.js';

/** One entry has gone into, or come out of, a router's tables. */
export interface TableChange {
  readonly node: string;
  readonly action: 'install' | 'remove';
  readonly entry: Entry;
}

/** The simulated data planes of all routers, joined by the links. */
export class Fabric {
  readonly wiring: Wiring;
  readonly labels: LabelSwitching;
  readonly bgp: Bgp;
  readonly #crossConnects: CrossConnects;
  readonly observers = new Set<(change: TableChange) => void>();
  readonly #tables = new Map<string, Tables>();
  readonly #listeners = new Map<string, (event: DataPlaneEvent) => void>();

  constructor(topology: LabTopology, reflectors: ReadonlySet<IpAddress>) {
    const tablesOf = (node: string): Tables => this.tables(node);
    this.wiring = new Wiring(topology, (node, address) => this.bgp.peersFrom(node, address));
    this.labels = new LabelSwitching(this.wiring, tablesOf);
    this.#crossConnects = new CrossConnects(this.wiring);
    this.bgp = new Bgp(this.wiring, tablesOf, reflectors, (node, event) => this.tell(node, event));
    for (const { name } of topology.nodes) this.#tables.set(name, new Tables());
  }

  tables(node: string): Tables {
    const tables = this.#tables.get(node);
    if (!tables) throw new Error(`no node "${node}" in the lab`);
    return tables;
  }

  dataPlane(node: string): DataPlane {
    return {
      open: (entries, listener) => {
        this.#listeners.set(node, listener);
        const wanted = new Set(entries.map(entryKey));
        for (const entry of this.tables(node).all()) if (!wanted.has(entryKey(entry))) this.#remove(node, entry);
        for (const entry of entries) this.#install(node, entry);
      },
      install: (entries) => entries.forEach((entry) => this.#install(node, entry)),
      remove: (entries) => entries.forEach((entry) => this.#remove(node, entry)),
      reaches: (nextHop) => {
        const port = this.wiring.portTo(node, nextHop);
        return port !== undefined && !this.wiring.isCut(port);
      },
      otherBgpSessions: () => this.wiring.node(node).bgpSessions ?? [],
    };
  }

  tell(node: string, event: DataPlaneEvent): void {
    const recorded = event.kind === 'tunnel' && this.#crossConnects.recorded(node, event.name);
    this.#listeners.get(node)?.(recorded ? { ...event, recorded } : event);
  }

  setCut(link: string, cut: boolean): void {
    this.wiring.setCut(link, cut);
    for (const [node, tables] of this.#tables) {
      this.bgp.reviewNode(node);
      for (const tunnel of tables.ofKind('tunnel')) {
        const up = this.labels.isIntact(tunnel);
        if (up !== undefined) this.tell(node, { kind: 'tunnel', name: tunnel.name, up });
      }
    }
  }

  #install(node: string, entry: Entry): void {
    if (entry.kind === 'tunnel') this.#signal(node, entry);
    this.tables(node).set(entry);
    if (entry.kind === 'tunnel')
      this.tell(node, { kind: 'tunnel', name: entry.name, up: this.labels.isIntact(entry) ?? true });
    if (entry.kind === 'bgp-peer') this.bgp.configure(node, entry);
    this.#changed({ node, action: 'install', entry });
  }

  #signal(node: string, tunnel: TunnelEntry): void {
    const { path } = tunnel;
    if (path.kind !== 'signalled' || !path.circuit) return this.labels.signal(node, tunnel);
    this.labels.pin(tunnel, this.#crossConnects.connect(node, tunnel, path.hops, path.circuit));
  }

  #remove(node: string, entry: Entry): void {
    if (!this.tables(node).delete(entry)) return;
    if (entry.kind === 'tunnel') this.#crossConnects.disconnect(node, entry.name);
    if (entry.kind === 'bgp-peer') this.bgp.unconfigure(node, entry);
    this.#changed({ node, action: 'remove', entry });
  }

  #changed(change: TableChange): void {
    if (change.entry.kind === 'route') this.bgp.review(change.entry.peer);
    for (const observer of this.observers) observer(change);
  }
}
