import type { Logger } from 'pino';
import type { IpAddress } from '../../net/address.js';
import type { Client } from '../../session/client.js';
import type { Clock } from '../../session/clock.js';
import type { BgpPeerEntry, BgpState, Entry } from '../data-plane.js';
import { Pcc } from '../pcc.js';
import { DEFAULT_POLICY, type PccPolicy } from '../settings.js';
import { Fabric, type TableChange } from './fabric.js';
import { type Fault, FaultyClient, type Refusals } from './faulty-client.js';
import { type LearnedRoute, traceIp } from './ip-routing.js';
import { type LabNode, type LabTopology, pcepAddressOf } from './topology.js';
import type { Trace } from './trace.js';

type PolicyChanges = Partial<Omit<PccPolicy, 'capabilities'>> & {
  readonly capabilities?: Partial<PccPolicy['capabilities']>;
};

/** Unlike most data planes, the lab's can switch circuits. */
const GMPLS_CAPABILITIES = { gmpls: true, gmplsReport: true, gmplsUpdate: true, gmplsInstantiation: true };

export interface LabOptions {
  /** Makes the PCEP client of the router with this address. */
  readonly connect: (address: IpAddress) => Client;
  readonly clock: Clock;
  readonly log: Logger;
  /** Changes to the defaults, for all routers or by node. Asked again at each reboot. */
  readonly policy?: PolicyChanges | ((node: string) => PolicyChanges | undefined);
  /** The peer addresses of route reflectors. */
  readonly reflectors?: Iterable<IpAddress>;
}

/** One simulated router for each node of a topology: the real PCC procedures, over tables that can be traced. */
export class Lab {
  /** The peer addresses that every router knows as route reflectors. Add to it before a path uses one. */
  readonly reflectors: Set<IpAddress>;
  readonly #fabric: Fabric;
  readonly #routers = new Map<string, { pcc: Pcc; readonly client: FaultyClient }>();

  constructor(
    topology: LabTopology,
    private readonly options: LabOptions,
  ) {
    this.reflectors = new Set(options.reflectors);
    this.#fabric = new Fabric(topology, this.reflectors);
    for (const node of topology.nodes) {
      const client = new FaultyClient(options.connect(pcepAddressOf(node)), options.log.child({ node: node.name }));
      this.#routers.set(node.name, { client, pcc: this.#boot(node, client) });
    }
  }

  get nodes(): string[] {
    return [...this.#routers.keys()];
  }

  /** A node's PCC, to configure LSPs on and to inspect. A reboot replaces it. */
  router(node: string): Pcc {
    return this.#find(node).pcc;
  }

  /** Has one router, or all, start connecting. */
  async start(node?: string): Promise<void> {
    await Promise.all(this.#chosen(node).map((pcc) => pcc.start()));
  }

  /** Closes the session of one router, or all. They go on forwarding until their state times out. */
  stop(node?: string): void {
    for (const pcc of this.#chosen(node)) pcc.stop();
  }

  /** The router loses its LSPs, instructions and tables, and connects again. */
  async reboot(node: string): Promise<void> {
    const router = this.#find(node);
    const former = router.pcc;
    await former.close();
    if (router.pcc !== former) return;
    router.pcc = this.#boot(this.#fabric.wiring.node(node), router.client);
    await router.pcc.start();
  }

  async close(): Promise<void> {
    await Promise.all(this.#chosen().map((pcc) => pcc.close()));
  }

  /** The router answers its next requests with a PCErr, and does nothing. */
  refuseNext(node: string, refusals: Refusals = {}): void {
    this.#find(node).client.add(refusals, false);
  }

  /** The router neither does nor answers its next requests. */
  ignoreNext(node: string, fault: Fault = {}): void {
    this.#find(node).client.add(fault, true);
  }

  /** Cancels what is left of `refuseNext` and `ignoreNext`. */
  behave(node: string): void {
    this.#find(node).client.clear();
  }

  /** The head end reports an installed LSP down, or up again, as its OAM would. Its tables do not change. */
  setLspUp(node: string, name: string, up: boolean): void {
    this.#fabric.tell(this.#fabric.wiring.node(node).name, { kind: 'tunnel', name, up });
  }

  /** Holds down the BGP sessions that use a peer address, or lets them come up again. */
  setBgpUp(address: IpAddress, up: boolean): void {
    this.#fabric.bgp.force(address, !up);
  }

  cutLink(name: string): void {
    this.#fabric.setCut(name, true);
  }

  restoreLink(name: string): void {
    this.#fabric.setCut(name, false);
  }

  /** All that is in a router's data plane. */
  entries(node: string): Entry[] {
    return this.#fabric.tables(node).all();
  }

  bgpSessions(node: string): (BgpPeerEntry & { state: BgpState })[] {
    return this.#fabric.bgp.sessions(node).map(({ entry, state }) => ({ ...entry, state }));
  }

  learnedRoutes(node: string): LearnedRoute[] {
    return this.#fabric.bgp.learned(node);
  }

  /** Calls back after each single change to any router's tables. Returns the function that ends this. */
  observe(observer: (change: TableChange) => void): () => void {
    this.#fabric.observers.add(observer);
    return () => void this.#fabric.observers.delete(observer);
  }

  /** Sends a packet into the LSP with this symbolic name at its head end. */
  trace(node: string, name: string): Trace {
    return this.#fabric.labels.trace(node, { labels: [], tunnel: name });
  }

  /** Gives a router a packet with these labels, top first. It is delivered wherever they run out. */
  traceLabels(node: string, labels: readonly number[]): Trace {
    return this.#fabric.labels.trace(node, { labels });
  }

  /** Sends a packet to a peer address, or to an address in a prefix that the router has learned. */
  traceIp(node: string, destination: IpAddress): Trace {
    return traceIp(this.#fabric.bgp, node, destination);
  }

  #boot({ name, routerId, labelRange }: LabNode, client: Client): Pcc {
    const { clock, log, policy } = this.options;
    const changes = typeof policy === 'function' ? policy(name) : policy;
    const settings = {
      ...DEFAULT_POLICY,
      ...changes,
      capabilities: { ...DEFAULT_POLICY.capabilities, ...GMPLS_CAPABILITIES, ...changes?.capabilities },
      routerId,
      labelRange,
      takenLabels: { has: (label: number) => this.#fabric.wiring.isSid(name, label) },
      reflectors: this.reflectors,
    };
    return new Pcc({
      settings,
      client,
      clock,
      dataPlane: this.#fabric.dataPlane(name),
      log: log.child({ node: name }),
    });
  }

  #chosen(node?: string): Pcc[] {
    return (node === undefined ? this.nodes : [node]).map((name) => this.router(name));
  }

  #find(node: string): { pcc: Pcc; readonly client: FaultyClient } {
    const router = this.#routers.get(node);
    if (!router) throw new Error(`no node "${node}" in the lab`);
    return router;
  }
}
