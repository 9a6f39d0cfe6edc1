import type { Entry, LabelEntry, NextHop, TunnelEntry } from '../../data-plane.js';
import type { Kernel } from '../kernel.js';
import type { Run } from '../run.js';
import type { Neighbor, OvsSettings } from '../settings.js';
import { type Outcome, type Table, ofKind } from '../table.js';
import { Bridge, type Ports } from './bridge.js';
import { OWN_COOKIES, labelCookies } from './cookie.js';
import { type Exit, type Flow, explicitNullFlows, ingressFlow, labelFlows } from './flows.js';
import { Gateways } from './gateways.js';
import { steer } from './steering.js';

/** An LSP's ingress, with what it does to a packet. */
interface Head extends TunnelEntry {
  readonly outLabels: readonly number[];
  readonly exit: Exit;
}

/** Push, swap and pop in Open vSwitch. */
export class LabelTable implements Table {
  readonly kinds = ['label', 'binding', 'tunnel'] as const;
  readonly #bridge: Bridge;
  readonly #gateways: Gateways;

  constructor(
    run: Run,
    kernel: Kernel,
    private readonly settings: OvsSettings,
  ) {
    this.#bridge = new Bridge(run, settings);
    this.#gateways = new Gateways(kernel, settings.bridge);
  }

  neighbor({ address, interfaceId }: NextHop): Neighbor | undefined {
    return this.settings.neighbors.find((each) => each.address === address && each.interfaceId === interfaceId);
  }

  async converge(entries: readonly Entry[], outcome: Outcome, changed?: readonly Entry[]): Promise<void> {
    const ports = await this.#bridge.ports();
    // A bridge without entries is not checked, so the first one may find it without the flows that all of them share.
    if (!changed?.every((entry) => entry.kind === 'label') || entries.length <= changed.length) {
      await this.#convergeAll(entries, ports, outcome);
      // The controller removes a former route's labels as soon as it hears that the ingress has left it.
      if (changed?.some(({ kind }) => kind === 'tunnel') && outcome.edited) await this.#bridge.flushed();
      return;
    }
    for (const { inLabel } of changed) {
      const wanted = ofKind(entries, 'label').filter((entry) => entry.inLabel === inLabel);
      const flows = wanted.flatMap((entry) => this.#switching(entry, ports, outcome));
      await this.#bridge.setFlows(labelCookies(inLabel), flows);
    }
  }

  /** The kernel sends a prefix into the bridge only while a flow there takes it. */
  async #convergeAll(entries: readonly Entry[], ports: Ports, outcome: Outcome): Promise<void> {
    const heads = ofKind(entries, 'tunnel').flatMap((tunnel) => this.#head(tunnel, ports, outcome) ?? []);
    const byName = new Map(heads.map((head) => [head.name, head]));
    const steered = steer(heads, this.settings.steering);
    const plan = await this.#gateways.plan(new Set(steered.keys()));
    const flows = [
      ...explicitNullFlows(ports.localMac),
      ...ofKind(entries, 'label').flatMap((entry) => this.#switching(entry, ports, outcome)),
      ...ofKind(entries, 'binding').flatMap(({ inLabel, tunnel }) => {
        const head = byName.get(tunnel);
        return head ? labelFlows(inLabel, head.outLabels, head.exit, ports.localMac) : [];
      }),
      ...plan.routes.flatMap(({ prefix, gateway }) => {
        const head = steered.get(prefix);
        return head ? ingressFlow(gateway, head.outLabels, head.exit) : [];
      }),
    ];
    const flowsEdited = await this.#bridge.setFlows(OWN_COOKIES, flows);
    const { edited, faults } = await this.#gateways.install(plan.routes);
    outcome.edited = plan.edited || flowsEdited || edited;
    const [leftOver] = [...faults].filter(([prefix]) => !steered.has(prefix));
    if (leftOver) throw new Error(leftOver[1]);
    const routed = new Set(plan.routes.map(({ prefix }) => prefix));
    for (const [prefix, head] of steered) {
      const reason = routed.has(prefix) ? faults.get(prefix) : `no gateway address is left for ${prefix}`;
      if (reason) outcome.fault(head, reason);
    }
  }

  #switching(entry: LabelEntry, ports: Ports, outcome: Outcome): Flow[] {
    const exit = entry.nextHop && this.#exit(entry, entry.nextHop, ports, outcome);
    return entry.nextHop && !exit ? [] : labelFlows(entry.inLabel, entry.outLabels, exit, ports.localMac);
  }

  #head(tunnel: TunnelEntry, ports: Ports, outcome: Outcome): Head | undefined {
    const { path } = tunnel;
    if (path.kind !== 'push') return void outcome.fault(tunnel, 'the agent has neither RSVP-TE nor segment routing');
    const exit = this.#exit(tunnel, path.nextHop, ports, outcome);
    const port = this.neighbor(path.nextHop)?.port ?? '';
    if (exit && !ports.byName.get(port)?.up) outcome.fault(tunnel, `port ${port} is down`);
    return exit && { ...tunnel, outLabels: path.outLabels, exit };
  }

  #exit(entry: Entry, nextHop: NextHop, ports: Ports, outcome: Outcome): Exit | undefined {
    const neighbor = this.neighbor(nextHop);
    if (!neighbor) return void outcome.fault(entry, `next hop ${nextHop.address} is not among the neighbors`);
    const port = ports.byName.get(neighbor.port);
    if (!port) return void outcome.fault(entry, `bridge ${this.settings.bridge} has no port ${neighbor.port}`);
    return { port: port.number, ownMac: port.mac, neighborMac: neighbor.mac };
  }
}
