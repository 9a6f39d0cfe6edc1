import { type IpAddress, familyOf } from '../../net/address.js';
import { type IpPrefix, hostLength, parsePrefix, prefixContains, prefixOf } from '../../net/prefix.js';
import { reasonOf } from '../forwarding.js';
import type { Run } from './run.js';

/** Marks the agent's routes in the kernel. Neither iproute2 nor FRR gives this number a meaning. */
const PROTOCOL = 209;
/** Each user has its own metric, below FRR's 20, and so sees only its own routes. */
export const METRIC = { lsp: 10, ipTunnel: 11 } as const;

const DEFAULT_ROUTE = { 4: '0.0.0.0/0', 6: '::/0' } as const;
const LINK_LOCAL = 'fe80::/10';

export interface KernelRoute {
  readonly prefix: IpPrefix;
  readonly device: string;
  readonly gateway?: IpAddress;
}

export interface RouteChanges {
  readonly edited: boolean;
  /** Why a route is not as it should be. */
  readonly faults: ReadonlyMap<IpPrefix, string>;
}

interface RouteJson {
  readonly dst: string;
  readonly dev: string;
  readonly gateway?: string;
  /** Absent for the main table. */
  readonly table?: string;
  /** Only IPv6 routes have one. */
  readonly pref?: string;
  /** Absent for an ordinary route. */
  readonly type?: string;
}

export function hostPrefix(address: IpAddress): IpPrefix {
  return prefixOf(address, hostLength(address));
}

/** The kernel's routes and interfaces, through `ip`. */
export class Kernel {
  constructor(private readonly run: Run) {}

  async show<T>(...args: string[]): Promise<T[]> {
    return JSON.parse((await this.run('ip', ['-json', ...args])) || '[]') as T[];
  }

  async change(...args: string[]): Promise<void> {
    await this.run('ip', args);
  }

  /** Tries every command, even after one that fails. */
  async batch(commands: readonly string[]): Promise<void> {
    if (commands.length > 0) await this.run('ip', ['-force', '-batch', '-'], { input: `${commands.join('\n')}\n` });
  }

  async isOwn(address: IpAddress): Promise<boolean> {
    return (await this.#lookUp(address))?.type === 'local';
  }

  async hasRouteTo(address: IpAddress): Promise<boolean> {
    return (await this.#lookUp(address)) !== undefined;
  }

  /** The interface on whose link the address is. A link-local address is on every link, and so names none. */
  async interfaceTo(address: IpAddress): Promise<string | undefined> {
    if (prefixContains(LINK_LOCAL, address)) return undefined;
    const { dev, type, gateway = address } = (await this.#lookUp(address)) ?? {};
    return type === undefined && gateway === address ? dev : undefined;
  }

  async routes(metric: number): Promise<KernelRoute[]> {
    // Asking for every table gives both families at once.
    const all = await this.show<RouteJson>(
      'route',
      'show',
      'table',
      'all',
      'proto',
      `${PROTOCOL}`,
      'metric',
      `${metric}`,
    );
    return all
      .filter(({ table }) => table === undefined)
      .map(({ dst, dev, gateway, pref }) => ({
        prefix: dst === 'default' ? DEFAULT_ROUTE[pref ? 6 : 4] : (parsePrefix(dst) ?? hostPrefix(dst)),
        device: dev,
        gateway,
      }));
  }

  /**
   * Makes these the only routes of ours with that metric, and reads them back. Adding fails where someone else has a
   * route with the same prefix and metric, which replacing would take over.
   */
  async setRoutes(metric: number, wanted: readonly KernelRoute[]): Promise<RouteChanges> {
    const differences = async (): Promise<{ verb: string; route: KernelRoute }[]> => {
      const held = await this.routes(metric);
      return [
        ...without(held, wanted).map((route) => ({ verb: 'del', route })),
        ...without(wanted, held).map((route) => ({ verb: 'add', route })),
      ];
    };
    const planned = await differences();
    if (planned.length === 0) return { edited: false, faults: new Map() };
    const commands = planned.map(
      ({ verb, route }) => `route ${verb} ${describe(route)} proto ${PROTOCOL} metric ${metric}`,
    );
    const cause = await this.batch(commands).then(() => 'it did not last', reasonOf);
    const left = (await differences()).map(({ route }) => route.prefix);
    const faults = new Map(left.map((prefix) => [prefix, `cannot change the kernel's route to ${prefix}: ${cause}`]));
    return { edited: left.length < planned.length, faults };
  }

  async #lookUp(address: IpAddress): Promise<RouteJson | undefined> {
    try {
      return (await this.show<RouteJson>('route', 'get', address))[0];
    } catch (error) {
      // The kernel's answer for no route, and for one that rejects or discards.
      if (reasonOf(error).includes('RTNETLINK answers')) return undefined;
      throw error;
    }
  }
}

function describe({ prefix, device, gateway }: KernelRoute): string {
  if (gateway === undefined) return `${prefix} dev ${device}`;
  return `${prefix} via ${gateway} dev ${device}${familyOf(gateway) === 4 ? ' onlink' : ''}`;
}

function without(routes: readonly KernelRoute[], others: readonly KernelRoute[]): KernelRoute[] {
  const known = new Set(others.map(describe));
  return routes.filter((route) => !known.has(describe(route)));
}
