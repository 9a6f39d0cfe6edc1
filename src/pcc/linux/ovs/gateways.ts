import { createHash } from 'node:crypto';
import { type Family, type IpAddress, addressBytes, familyOf, readAddress } from '../../../net/address.js';
import type { IpPrefix } from '../../../net/prefix.js';
import { type Kernel, type KernelRoute, METRIC, type RouteChanges } from '../kernel.js';

/** A gateway's number is the last two bytes of its address and of its MAC, which is a locally administered one. */
const BASE = { 4: '169.254.0.0', 6: 'fe80::4189:0' } as const;
const MAC_START = '02:41:89:00:';
/** From 169.254.1.0 to 169.254.127.255, clear of the link-local addresses that have well-known uses. */
const NUMBERS = { first: 0x100, count: 0x7f00 };

export interface GatewayRoute extends KernelRoute {
  readonly gateway: IpAddress;
}

export function macOf(gateway: IpAddress): string {
  const [high, low] = [...addressBytes(gateway).slice(-2)].map((byte) => byte.toString(16).padStart(2, '0'));
  return `${MAC_START}${high}:${low}`;
}

/**
 * The kernel's way into LSPs. Each prefix that an LSP takes is routed to a made-up neighbour of its own on the bridge's
 * interface, and the bridge picks the LSP by that neighbour's MAC. It cannot go by the packet's address: a BGP route
 * whose next hop lies in the prefix gets the same gateway, and brings packets for anywhere.
 */
export class Gateways {
  constructor(
    private readonly kernel: Kernel,
    private readonly device: string,
  ) {}

  /** Removes the routes of other prefixes, and plans one for each of these that fits. One that exists keeps its gateway. */
  async plan(prefixes: ReadonlySet<IpPrefix>): Promise<{ edited: boolean; routes: GatewayRoute[] }> {
    const { kernel, device } = this;
    const held = await kernel.routes(METRIC.lsp);
    const routes = held.filter(
      (route): route is GatewayRoute => prefixes.has(route.prefix) && route.device === device && !!route.gateway,
    );
    const edited = routes.length < held.length && (await kernel.setRoutes(METRIC.lsp, routes)).edited;
    const routed = new Set(routes.map(({ prefix }) => prefix));
    const taken = new Set(held.map(({ gateway }) => gateway));
    for (const prefix of [...prefixes].filter((each) => !routed.has(each))) {
      const gateway = freeGateway(prefix, taken);
      taken.add(gateway);
      if (gateway) routes.push({ prefix, device, gateway });
    }
    return { edited, routes };
  }

  async install(routes: readonly GatewayRoute[]): Promise<RouteChanges> {
    const { kernel, device } = this;
    const wanted = new Set(routes.map(({ gateway }) => gateway));
    const all = await kernel.show<{ dst: string; lladdr?: string }>('neigh', 'show', 'dev', device, 'nud', 'permanent');
    const held = new Set(all.filter(({ lladdr }) => lladdr?.startsWith(MAC_START)).map(({ dst }) => dst));
    const missing = [...wanted].filter((gateway) => !held.has(gateway));
    await kernel.batch(
      missing.map((each) => `neigh replace ${each} lladdr ${macOf(each)} dev ${device} nud permanent`),
    );
    const changes = await kernel.setRoutes(METRIC.lsp, routes);
    await kernel.batch([...held].filter((each) => !wanted.has(each)).map((each) => `neigh del ${each} dev ${device}`));
    return changes;
  }
}

/** The search starts at a hash, so a gateway that was just freed, and that BGP may still use, is seldom the next. */
function freeGateway(prefix: IpPrefix, taken: ReadonlySet<IpAddress | undefined>): IpAddress | undefined {
  const start = createHash('sha256').update(prefix).digest().readUInt32BE();
  for (let step = 0; step < NUMBERS.count; step++) {
    const gateway = gatewayAt(familyOf(prefix), NUMBERS.first + ((start + step) % NUMBERS.count));
    if (!taken.has(gateway)) return gateway;
  }
  return undefined;
}

function gatewayAt(family: Family, number: number): IpAddress {
  const bytes = Buffer.from(addressBytes(BASE[family]));
  bytes.writeUInt16BE(number, bytes.length - 2);
  return readAddress(bytes, 0, family);
}
