import type { IpAddress } from '../net/address.js';
import type { IpPrefix } from '../net/prefix.js';
import type { LabelRequest, TrafficParameters } from '../pcep/index.js';

/** A neighbour's address; or, on a link without addresses, a router ID and that router's number for the interface. */
export interface NextHop {
  readonly address: IpAddress;
  readonly interfaceId?: number;
}

/** Replaces the top label with `outLabels` and sends the packet on. Without a next hop, the packet is for this router. */
export interface LabelEntry {
  readonly kind: 'label';
  readonly inLabel: number;
  readonly outLabels: readonly number[];
  readonly nextHop?: NextHop;
}

/** Pops a binding label and puts the packet into the tunnel of that name, if that is installed. */
export interface BindingEntry {
  readonly kind: 'binding';
  readonly inLabel: number;
  readonly tunnel: string;
}

/** A hop of an ERO or RRO. Only a GMPLS LSP has labels, which are given in hex. */
export interface SignalledHop extends NextHop {
  readonly loose: boolean;
  readonly label?: string;
  readonly upstreamLabel?: string;
}

/** What GMPLS signals besides a route. */
export interface CircuitRequest {
  readonly labelRequest: LabelRequest;
  readonly bidirectional: boolean;
  readonly traffic?: TrafficParameters;
  readonly reverseTraffic?: TrafficParameters;
}

export type TunnelPath =
  | { readonly kind: 'push'; readonly outLabels: readonly number[]; readonly nextHop: NextHop }
  | { readonly kind: 'segments'; readonly labels: readonly number[] }
  | { readonly kind: 'signalled'; readonly hops: readonly SignalledHop[]; readonly circuit?: CircuitRequest };

/** The head end of an LSP that carries traffic. */
export interface TunnelEntry {
  readonly kind: 'tunnel';
  readonly name: string;
  readonly destination: IpAddress;
  /** Changes each time the LSP is to be signalled anew, even along the same path. */
  readonly lspId: number;
  readonly path: TunnelPath;
}

export interface BgpSession {
  readonly local: IpAddress;
  readonly peer: IpAddress;
}

export interface BgpPeerEntry extends BgpSession {
  readonly kind: 'bgp-peer';
  readonly peerAs: number;
  /** Ignored within one AS. */
  readonly ebgpTtl: number;
  /** Whether traffic for the peer's prefixes goes in an IP-in-IP tunnel. */
  readonly tunnel: boolean;
}

/** A host route, above the IGP's and below static ones. The highest priority wins, and equals share the load. */
export interface RouteEntry {
  readonly kind: 'route';
  readonly peer: IpAddress;
  readonly nextHop: IpAddress;
  readonly priority: number;
}

/** A prefix that is advertised on this session and no other. */
export interface AdvertisementEntry extends BgpSession {
  readonly kind: 'advertisement';
  readonly prefix: IpPrefix;
}

export type Entry = LabelEntry | BindingEntry | TunnelEntry | BgpPeerEntry | RouteEntry | AdvertisementEntry;

export type BgpState = 'established' | 'in-progress' | 'as-mismatch' | 'unreachable' | 'down';

/** What a data plane finds out for itself. Repeating a state is harmless. */
export type DataPlaneEvent =
  | ({ readonly kind: 'bgp'; readonly state: BgpState } & BgpSession)
  | {
      readonly kind: 'tunnel';
      readonly name: string;
      readonly up: boolean;
      readonly recorded?: readonly SignalledHop[];
    };

type Awaitable<T> = T | Promise<T>;

/**
 * What forwards packets. Calls come one at a time. Any of them may throw or reject, which refuses the request in
 * hand; the caller then undoes what a failed call may have done in part.
 */
export interface DataPlane {
  /** Called first, with all that was saved. Keeps what matches, adds what is missing and removes its other entries. */
  open(entries: readonly Entry[], listener: (event: DataPlaneEvent) => void): Awaitable<void>;
  /** Each entry replaces, without loss of traffic, any that has the same `entryKey`. */
  install(entries: readonly Entry[]): Awaitable<void>;
  /** Removing an entry that is not there succeeds. */
  remove(entries: readonly Entry[]): Awaitable<void>;
  /** Whether the next hop is directly connected, for labelled packets or for a route. */
  reaches(nextHop: NextHop, use: 'label' | 'route'): Awaitable<boolean>;
  /** The BGP sessions that were configured by other means than `install`. */
  otherBgpSessions(): Awaitable<readonly BgpSession[]>;
}

export function labelKey(label: number): string {
  return `label ${label}`;
}

export function sessionKey({ local, peer }: BgpSession): string {
  return `bgp ${local} ${peer}`;
}

export function tunnelKey(name: string): string {
  return `tunnel ${name}`;
}

/** Entries with one key take the same place in the data plane. */
export function entryKey(entry: Entry): string {
  switch (entry.kind) {
    case 'label':
    case 'binding':
      return labelKey(entry.inLabel);
    case 'tunnel':
      return tunnelKey(entry.name);
    case 'bgp-peer':
      return sessionKey(entry);
    case 'route':
      return `route ${entry.peer} ${entry.nextHop} ${entry.priority}`;
    case 'advertisement':
      return `advertisement ${entry.local} ${entry.peer} ${entry.prefix}`;
  }
}
