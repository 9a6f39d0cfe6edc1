import type { Arc, Measure, Route } from './graph.js';

/**
 * Something to pass through: a node, or a link (leaving `from`, if that is given). A strict one comes directly after the
 * one before it (RFC 7896 §2). A plain name is a loose node.
 */
export type Waypoint =
  | string
  | { readonly node: string; readonly strict?: boolean }
  | { readonly link: string; readonly from?: string; readonly strict?: boolean };

/** The same channel, or the same run of slices, on every hop. In the bit sets, bit `i` stands for channel or slice `i`. */
export interface ChannelDemand {
  readonly free: (arc: Arc) => bigint;
  /** Adjacent slices needed; default 1. */
  readonly width?: number;
  /** Whether it must be free on the opposite arcs too. */
  readonly bidirectional?: boolean;
  /** The channels, or first slices, that may be chosen; default all. */
  readonly allowed?: bigint;
}

/** The route must be expressible as a segment list (RFC 8664). */
export interface SegmentDemand {
  /** The head end's maximum SID depth; default unlimited. */
  readonly maxDepth?: number;
  readonly hasNodeSid: (node: string) => boolean;
  readonly hasAdjacencySid: (arc: Arc) => boolean;
  /** Whether the IGP may forward over an arc, whatever this query excludes; default all. */
  readonly inIgp?: (arc: Arc) => boolean;
}

export type Segment =
  { readonly kind: 'node'; readonly node: string } | { readonly kind: 'adjacency'; readonly arc: Arc };

export interface Query {
  readonly source: string;
  readonly destination: string;
  /** Default `metric`. */
  readonly optimize?: Measure;
  /** MCP (the default), MLP or MBP of RFC 5541 §4. For the last two, `optimize` breaks ties. */
  readonly objective?: 'min-cost' | 'min-load' | 'max-residual';
  /** In bits per second. */
  readonly bandwidth?: number;
  /** Must fit the opposite of each arc. */
  readonly reverseBandwidth?: number;
  readonly maxMetric?: number;
  readonly maxDelay?: number;
  readonly maxHops?: number;
  readonly via?: readonly Waypoint[];
  readonly excludeNodes?: readonly string[];
  readonly excludeLinks?: readonly string[];
  readonly excludeSrlgs?: readonly number[];
  /** Admin group masks, as in RFC 3209 §4.7.4: 0 means no condition. */
  readonly excludeAny?: number;
  readonly includeAny?: number;
  readonly includeAll?: number;
  readonly channels?: ChannelDemand;
  readonly segments?: SegmentDemand;

  /** Default all. No callback of a query may itself search the graph. */
  readonly usable?: (arc: Arc) => boolean;
  /** Words for a reason, asked only of an arc that is not usable: "link x is disabled". */
  readonly whyUnusable?: (arc: Arc) => string;
  /** Default unlimited (`Infinity`). */
  readonly freeBandwidth?: (arc: Arc) => number;
  /** The most that can be reserved; only `min-load` needs it. */
  readonly capacity?: (arc: Arc) => number;
}

/** A route, with what the query's `channels` and `segments` asked for. */
export interface Placement {
  readonly route: Route;
  /** The lowest channel, or first slice, that is free all along. */
  readonly channel?: number;
  readonly segments?: readonly Segment[];
}

export interface Found extends Placement {
  readonly found: true;
  /** False if the search reached its limit: the route meets the query, but a better one may exist. */
  readonly optimal: boolean;
}

export type Fault =
  | 'unknown-source'
  | 'unknown-destination'
  | 'same-node'
  | 'disconnected'
  | 'unusable'
  | 'exclusions'
  | 'admin-groups'
  | 'via'
  | 'bandwidth'
  | 'channel'
  | 'max-metric'
  | 'max-delay'
  | 'max-hops'
  | 'segments'
  | 'diversity'
  | 'search-limit';

export interface NoRoute {
  readonly found: false;
  readonly fault: Fault;
  /** A sentence for the user. */
  readonly reason: string;
}

export function noRoute(fault: Fault, reason: string): NoRoute {
  return { found: false, fault, reason };
}
