import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { Controller, PCEGATE } from './controller.js';
import { Frr } from './frr.js';
import { Namespace, eventually } from './namespace.js';
import { Ovs } from './ovs.js';
import * as plan from './plan.js';

/** Packets from an LSP come in on the bridge, which a reverse path check would not expect. */
const ROUTER_SYSCTLS = [
  'net.ipv4.ip_forward=1',
  'net.ipv6.conf.all.forwarding=1',
  'net.ipv4.conf.all.rp_filter=0',
  'net.ipv4.conf.default.rp_filter=0',
];

/** A Linux router with FRR, Open vSwitch and the agent. */
class Router {
  constructor(name, namespace, folder) {
    Object.assign(this, { name, namespace, folder });
    this.frr = new Frr(namespace, join(folder, 'frr'));
    this.ovs = new Ovs(namespace, join(folder, 'ovs'));
  }

  async start() {
    await this.ovs.start(plan.neighborsOf(this.name).map((far) => plan.linkEnd(this.name, far).device));
    await this.frr.start('zebra', 'staticd', 'ospfd', 'bgpd');
    await this.frr.configure(plan.frrConfiguration(this.name));
    await this.startAgent();
  }

  async startAgent(settings = plan.agentSettings(this.name)) {
    const file = join(this.folder, 'agent.yaml');
    writeFileSync(file, stringify(settings));
    const agent = (this.agent = this.namespace.start(...PCEGATE, 'agent', '--config', file));
    await eventually(() => {
      if (!agent.output.includes('"session up"')) throw new Error(`${this.name} has no session:\n${agent.output}`);
    });
  }

  /** The packets that have left toward a neighbour. */
  sentTo(far) {
    const [link] = JSON.parse(
      this.namespace.ip('-json', '-stats', 'link', 'show', plan.linkEnd(this.name, far).device),
    );
    return link.stats64.tx.packets;
  }
}

/** The network of plan.js, in namespaces. Call `remove` at the end, also if `build` fails. */
export class Network {
  folder = mkdtempSync(join(tmpdir(), 'pcegate-routers-'));
  routers = {};
  hosts = {};
  #namespaces = [];

  async build() {
    chmodSync(this.folder, 0o755);
    this.controller = new Controller(this.#namespace(plan.CONTROLLER), this.folder);
    for (const name of plan.ROUTERS) await this.#addRouter(name);
    for (const [a, z] of plan.LINKS) {
      this.routers[a].namespace.connect(this.routers[z].namespace, coreEnd(a, z), coreEnd(z, a));
    }
    for (const name of Object.keys(plan.EDGES)) await this.#addHost(name);
    await Promise.all([this.controller.start(), ...Object.values(this.routers).map((router) => router.start())]);
    await eventually(() => this.ping('routed'));
  }

  /** The arguments that make `ping` go from west to east, on one of their networks. */
  ends(kind, family) {
    return ['-n', '-I', plan.lan('west', kind, family).address, plan.lan('east', kind, family).address];
  }

  /** Rejects unless an answer comes. */
  ping(kind, family, ...options) {
    return this.hosts.west.run('ping', '-c', '1', '-W', '2', ...options, ...this.ends(kind, family));
  }

  async remove() {
    await Promise.all(this.#namespaces.map((namespace) => namespace.remove()));
    rmSync(this.folder, { recursive: true, force: true });
  }

  #namespace(...addresses) {
    this.#namespaces.push(new Namespace(...addresses));
    return this.#namespaces.at(-1);
  }

  /** Each router has a management link of its own to the controller. */
  async #addRouter(name) {
    const namespace = this.#namespace(plan.routerId(name), ...Object.values(plan.peerAddress(name)));
    this.routers[name] = new Router(name, namespace, join(this.folder, name));
    await namespace.run('sysctl', ...ROUTER_SYSCTLS);
    const address = plan.pcepAddress(name);
    namespace.connect(this.controller.namespace, { device: 'mgmt', address }, { device: `to-${name}` });
    namespace.ip('route', 'add', plan.CONTROLLER, 'dev', 'mgmt');
    this.controller.namespace.ip('route', 'add', address, 'dev', `to-${name}`);
  }

  async #addHost(name) {
    const host = (this.hosts[name] = this.#namespace());
    const lans = ['labelled', 'routed'].flatMap((kind) => [4, 6].map((family) => plan.lan(name, kind, family)));
    const end = (device, which) => ({ device, address: lans.map((lan) => `${lan[which]}/${lan.length}`) });
    host.connect(this.routers[plan.EDGES[name]].namespace, end('eth0', 'address'), end('lan', 'gateway'));
    for (const family of [4, 6]) host.ip('route', 'add', 'default', 'via', plan.lan(name, 'routed', family).gateway);
    // A veth leaves checksums to hardware that is not there, and the userspace datapath does not fill them in.
    await host.run('ethtool', '-K', 'eth0', 'tx', 'off');
  }
}

function coreEnd(near, far) {
  const { device, mac, ipv4, ipv6 } = plan.linkEnd(near, far);
  return { device, address: [`${ipv4}/24`, `${ipv6}/64`], options: ['address', mac, 'mtu', '1600'] };
}
