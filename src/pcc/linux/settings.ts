import type { IpAddress } from '../../net/address.js';
import type { IpPrefix } from '../../net/prefix.js';

/** A router that labelled packets can be sent to. */
export interface Neighbor {
  /** As the controller names it: its address on the link, or its router ID. */
  readonly address: IpAddress;
  /** Its number for an unnumbered link. */
  readonly interfaceId?: number;
  /** The port of the bridge that leads to it. */
  readonly port: string;
  readonly mac: string;
}

/** Puts a prefix's traffic into the LSP of that name, or else into any that goes to that router. */
export interface Steering {
  readonly prefix: IpPrefix;
  readonly lsp?: string;
  readonly destination?: IpAddress;
}

export interface OvsSettings {
  readonly bridge: string;
  /** The folder of the daemons' sockets. The programs' own default when absent. */
  readonly runDir?: string;
  readonly neighbors: readonly Neighbor[];
  readonly steering: readonly Steering[];
}

export interface FrrSettings {
  /** The folder of the daemons' sockets. The programs' own default when absent. */
  readonly runDir?: string;
  /** Absent on a router that takes only explicit routes. */
  readonly asNumber?: number;
  /** Of every explicit route: above manual static routes' 1, and below eBGP's 20 and every IGP's. */
  readonly routeDistance: number;
  /** Of the prefixes that are learned over a path, which must win over those learned in other ways. */
  readonly localPreference: number;
  /** The peer addresses of route reflectors. One may be this router's own. */
  readonly reflectors: ReadonlySet<IpAddress>;
}

export interface LinuxSettings {
  readonly ovs?: OvsSettings;
  readonly frr?: FrrSettings;
  /** In milliseconds, between looks at what the router holds. */
  readonly checkInterval: number;
}
