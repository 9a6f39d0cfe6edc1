// Generated from yang/pcegate-native-ip.yang by `npm run generate`. Do not edit.
import type { List } from '../../yang/data.js';
import type { ConstraintsFields, RenderedState, RenderedTeardown } from './pcegate-path.js';

export type SpeakerFields = {
  /** The router. It needs an AS number. */
  readonly node: string;
  /** The router's own unicast address for the path's BGP session. */
  readonly 'peer-address': string;
};

export type EdgeFields = SpeakerFields & {
  /** The prefixes that this end advertises, whose traffic then takes the path. */
  readonly prefix?: readonly string[];
};

/** One end. */
export type NativeIpPathSource = EdgeFields;

/** The other end. */
export type NativeIpPathDestination = EdgeFields;

/** The route reflector. */
export type NativeIpPathRouteReflector = SpeakerFields;

/** A route that is pinned in both directions between two BGP peers. */
export type NativeIpPath = ConstraintsFields & {
  /** Also its symbolic path name on the routers. */
  readonly name: string;
  /** One end. */
  readonly source: NativeIpPathSource;
  /** The other end. */
  readonly destination: NativeIpPathDestination;
  /** The route reflector. */
  readonly 'route-reflector'?: NativeIpPathRouteReflector;
  /** How traffic is carried. */
  readonly mode: 'raw' | 'tunnel';
  /** The priority of the path's explicit routes. The higher wins. A reroute uses those above it for a time. */
  readonly 'route-priority': number;
  /** The hop limit of an eBGP session. Long enough for any route when absent. */
  readonly 'ebgp-ttl'?: number;
  /** Whether to share traffic over all the best routes. */
  readonly ecmp: boolean;
};

/** Native IP paths. */
export type NativeIp = {
  /** A route that is pinned in both directions between two BGP peers. */
  readonly path?: List<NativeIpPath>;
};

export type ConfigRoot = {
  /** Native IP paths. */
  readonly 'pcegate-native-ip:native-ip': NativeIp;
};

/** One router's side of a BGP session. */
export type NativeIpPathStateBgpSession = {
  /** The router. */
  readonly node: string;
  /** The far side's address. */
  readonly 'peer-address': string;
  /** The router's own address. */
  readonly 'local-address'?: string;
  /** The far side's autonomous system. */
  readonly 'peer-as'?: number;
  /** As the router last reported it. */
  readonly status?: 'established' | 'in-progress' | 'down';
  /** Why the session is down. */
  readonly 'error-code'?: 'unspecific' | 'as-mismatch' | 'peer-unreachable';
  /** The instruction's CC-ID. */
  readonly 'cc-id'?: number;
};

/** A host route toward one of the peers. */
export type NativeIpPathStateExplicitRoute = {
  /** The instruction's CC-ID. */
  readonly 'cc-id': number;
  /** The router. */
  readonly node?: string;
  /** Where the route leads. */
  readonly 'peer-address'?: string;
  /** Where packets go next. */
  readonly 'next-hop'?: string;
  /** The route's priority. */
  readonly priority?: number;
};

/** Prefixes that a router advertises to a peer. */
export type NativeIpPathStateAdvertisement = {
  /** The instruction's CC-ID. */
  readonly 'cc-id': number;
  /** The router. */
  readonly node?: string;
  /** The peer. */
  readonly 'peer-address'?: string;
  /** The prefixes. */
  readonly prefix?: readonly string[];
};

/** What the routers hold. */
export type NativeIpPathState = RenderedState & {
  /** One router's side of a BGP session. */
  readonly 'bgp-session'?: List<NativeIpPathStateBgpSession>;
  /** A host route toward one of the peers. */
  readonly 'explicit-route'?: List<NativeIpPathStateExplicitRoute>;
  /** Prefixes that a router advertises to a peer. */
  readonly advertisement?: List<NativeIpPathStateAdvertisement>;
};

/** A route that is pinned in both directions between two BGP peers. */
export type NativeIpPathView = {
  /** Also its symbolic path name on the routers. */
  readonly name: string;
  /** What the routers hold. */
  readonly state?: NativeIpPathState;
};

/** Native IP paths. */
export type NativeIpView = RenderedTeardown & {
  /** A route that is pinned in both directions between two BGP peers. */
  readonly path?: List<NativeIpPathView>;
};

export type StateRoot = {
  /** Native IP paths. */
  readonly 'pcegate-native-ip:native-ip'?: NativeIpView;
};
