import { createHash } from 'node:crypto';
import { type IpAddress, familyOf } from '../../net/address.js';
import { type BgpPeerEntry, type Entry, sessionKey } from '../data-plane.js';
import { reasonOf } from '../forwarding.js';
import type { Bgpd } from './frr/bgpd.js';
import { type Kernel, type KernelRoute, METRIC, hostPrefix } from './kernel.js';
import { type Outcome, type Table, ofKind } from './table.js';

/** An interface's name has at most 15 characters. */
const HASH_DIGITS = 8;
const OWN_DEVICE = /^pcegate[\da-f]{8}$/;
const KIND = {
  4: { module: 'ipip', type: 'ipip', mode: 'ipip' },
  6: { module: 'ip6_tunnel', type: 'ip6tnl', mode: 'ip6ip6' },
} as const;

/** Tunnel mode (RFC 9757 §6.4): an IP-in-IP interface to the peer, and a route into it for each of its prefixes. */
export class IpTunnelTable implements Table {
  readonly kinds = ['bgp-peer'] as const;

  constructor(
    private readonly kernel: Kernel,
    private readonly bgpd: Bgpd,
    private readonly reflectors: ReadonlySet<IpAddress>,
  ) {}

  async converge(entries: readonly Entry[], outcome: Outcome): Promise<void> {
    const sessions = ofKind(entries, 'bgp-peer').filter(({ tunnel }) => tunnel);
    const wanted = new Map(sessions.map((session) => [deviceOf(session), session]));
    let held = await this.#devices();
    if (wanted.size === 0 && held.size === 0) return;

    const stale = [...held.keys()].filter((device) => !wanted.has(device));
    for (const device of stale) await this.kernel.change('link', 'del', 'dev', device);
    const missing = [...wanted].filter(([device]) => held.get(device) !== 'up');
    for (const [device, session] of missing) {
      await this.#raise(device, session, held.has(device)).catch((error) => outcome.fault(session, reasonOf(error)));
    }
    if (stale.length + missing.length > 0) held = await this.#devices();
    if (stale.some((device) => held.has(device))) throw new Error('the kernel has not removed a tunnel');

    const routes: KernelRoute[] = [];
    for (const [device, session] of wanted) {
      if (held.get(device) === 'up') routes.push(...(await this.#routes(device, session)));
      else outcome.fault(session, `the tunnel ${device} is not up`);
    }
    const { faults } = await this.kernel.setRoutes(METRIC.ipTunnel, routes);
    for (const { prefix, device } of routes) {
      const [session, reason] = [wanted.get(device), faults.get(prefix)];
      if (session && reason) outcome.fault(session, reason);
    }
    outcome.edited = stale.length > 0 || missing.some(([device]) => held.get(device) === 'up');
  }

  async #raise(device: string, { local, peer }: BgpPeerEntry, exists: boolean): Promise<void> {
    if (this.reflectors.has(local) || this.reflectors.has(peer)) {
      throw new Error('tunnel mode cannot be used with a route reflector, where the tunnel would end');
    }
    const family = familyOf(peer);
    const { module, type, mode } = KIND[family];
    try {
      const ends = ['mode', mode, 'local', local, 'remote', peer];
      if (!exists) await this.kernel.change('link', 'add', 'name', device, 'type', type, ...ends);
    } catch (error) {
      if (!/Unknown device type|not supported/.test(reasonOf(error))) throw error;
      throw new Error(`this kernel has no IP-in-IP for IPv${family}; load the module ${module}, or use raw mode`);
    }
    await this.kernel.change('link', 'set', 'dev', device, 'up');
  }

  /** The tunnel's own packets go to the peer, so that address must stay out of it. */
  async #routes(device: string, { peer }: BgpPeerEntry): Promise<KernelRoute[]> {
    const prefixes = await this.bgpd.chosenFrom(peer);
    return prefixes.filter((prefix) => prefix !== hostPrefix(peer)).map((prefix) => ({ prefix, device }));
  }

  async #devices(): Promise<Map<string, 'up' | 'down'>> {
    const links = await this.kernel.show<{ ifname: string; flags: string[] }>('-brief', 'link', 'show');
    const own = links.filter(({ ifname }) => OWN_DEVICE.test(ifname));
    return new Map(own.map(({ ifname, flags }) => [ifname, flags.includes('UP') ? 'up' : 'down']));
  }
}

function deviceOf(session: BgpPeerEntry): string {
  return `pcegate${createHash('sha256').update(sessionKey(session)).digest('hex').slice(0, HASH_DIGITS)}`;
}
