import type { IpAddress } from '../../net/address.js';
import type { IpPrefix } from '../../net/prefix.js';
import type { NamedRoute } from '../network/topology.js';
import type { Intent } from '../paths/technology.js';

export interface Speaker {
  readonly node: string;
  readonly address: IpAddress;
}

export interface Edge extends Speaker {
  readonly prefixes: readonly IpPrefix[];
}

export interface NativeIpIntent extends Intent {
  /** The source, then the destination. */
  readonly edges: readonly [Edge, Edge];
  readonly reflector?: Speaker;
  readonly tunnel: boolean;
  readonly priority: number;
  readonly ebgpTtl?: number;
  readonly ecmp: boolean;
}

/** Each of the three below is one instruction, with its CC-ID. They are part of the store's format. */
export interface Downloaded {
  readonly id: number;
  readonly node: string;
}

/** One router's side of a BGP session. */
export interface Session extends Downloaded {
  readonly local: IpAddress;
  readonly peer: IpAddress;
  readonly peerAs: number;
  readonly ettl: number;
  readonly tunnel: boolean;
}

export interface PeerRoute extends Downloaded {
  readonly peer: IpAddress;
  readonly nextHop: IpAddress;
  /** The most hops from the next router to the peer. Routes are installed from 0 upward. */
  readonly depth: number;
}

export interface Advertisement extends Downloaded {
  readonly local: IpAddress;
  readonly peer: IpAddress;
  readonly prefixes: readonly IpPrefix[];
}

export interface NativeIpDetail {
  readonly name: string;
  readonly bandwidth: number;
  /** With ECMP, the links beside the main route, each as a route of one hop. */
  readonly branches: readonly NamedRoute[];
  readonly sessions: readonly Session[];
  /** Of all its routes. Above the intent's for as long as routes that lead elsewhere may still be on a router. */
  readonly priority: number;
  readonly routes: readonly PeerRoute[];
  readonly advertisements: readonly Advertisement[];
}
