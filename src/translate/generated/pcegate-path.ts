// Generated from yang/pcegate-path.yang by `npm run generate`. Do not edit.
import type { List } from '../../yang/data.js';
import type { Switching } from './pcegate-types.js';

export type EndsFields = {
  /** The head end. */
  readonly source: string;
  /** The tail end. */
  readonly destination: string;
};

/** The paths of one group, of any kind, are computed together. */
export type ConstraintsDiversity = {
  /** The name that the paths share. */
  readonly group: string;
  /** What the paths may not share. The same for every path of the group. */
  readonly type: 'link' | 'node' | 'srlg';
};

/** What the route must meet. */
export type Constraints = {
  /** Reserved on every link of the route. In bits/second. */
  readonly bandwidth?: string;
  /** What the route has least of. */
  readonly optimize: 'metric' | 'delay' | 'hops';
  /** The most that the links' delays may add up to. In microseconds. */
  readonly 'max-delay'?: number;
  /** The most links that the route may have. */
  readonly 'max-hops'?: number;
  /** Nodes that the route passes, in this order. */
  readonly via?: readonly string[];
  /** Nodes that the route avoids. */
  readonly 'exclude-node'?: readonly string[];
  /** Links that the route avoids. */
  readonly 'exclude-link'?: readonly string[];
  /** Shared risk link groups that the route avoids. */
  readonly 'exclude-srlg'?: readonly number[];
  /** No link of the route is in any of these administrative groups. */
  readonly 'exclude-any'?: number;
  /** Every link of the route is in one of these administrative groups. Zero asks for nothing. */
  readonly 'include-any'?: number;
  /** Every link of the route is in all of these administrative groups. */
  readonly 'include-all'?: number;
  /** The paths of one group, of any kind, are computed together. */
  readonly diversity?: ConstraintsDiversity;
};

export type ConstraintsFields = {
  /** What the route must meet. */
  readonly constraints: Constraints;
};

/** A deleted path, until its routers confirm that it is gone. */
export type RenderedTeardownEntry = {
  /** The name that it had. */
  readonly name: string;
  /** What the removal waits for. */
  readonly reason?: string;
};

export type RenderedTeardown = {
  /** A deleted path, until its routers confirm that it is gone. */
  readonly teardown?: List<RenderedTeardownEntry>;
};

export type Status = 'pending' | 'up' | 'down' | 'failed';

export type RenderedStatus = {
  /** The state of the path that is installed, or being installed. */
  readonly status?: Status;
  /** Why the path is not up, or why a change could not be applied. */
  readonly reason?: string;
  /** Whether the routers hold the latest intent. False while an older path still stands in for it. */
  readonly 'in-sync'?: boolean;
  /** True while an older path stands in because the change has no route, or went wrong. Absent otherwise. */
  readonly 'change-failed'?: boolean;
};

export type RenderedRoute = {
  /** The names of the nodes, source first. */
  readonly route?: readonly string[];
  /** The names of the links, in the same order. */
  readonly link?: readonly string[];
  /** The sum of the links' metrics. */
  readonly metric?: string;
  /** The sum of the links' delays. In microseconds. */
  readonly delay?: string;
};

export type RenderedState = RenderedStatus & RenderedRoute;

/** Computes a route with the bandwidth that is free now. Changes nothing. */
export type ComputePathInput = EndsFields &
  ConstraintsFields & {
    /** The kind of links to use. */
    readonly switching: Switching;
  };

export type ComputePathOutput = RenderedRoute & {
  /** The constraint that no route meets, when there is none. */
  readonly reason?: string;
};

export type Kind = 'pcecc' | 'native-ip' | 'gmpls' | 'mpls';

/** Moves paths to the best route that there is now, by make-before-break. Returns before they have moved. */
export type ReoptimizeInput = {
  /** Only paths of this kind. */
  readonly kind?: Kind;
  /** Only paths of this name. */
  readonly name?: string;
};

export type ReoptimizeOutput = {
  /** How many paths are computed again. */
  readonly 'path-count'?: number;
};

export type Operations = {
  readonly 'pcegate-path:compute-path': { readonly input: ComputePathInput; readonly output: ComputePathOutput };
  readonly 'pcegate-path:reoptimize': { readonly input: ReoptimizeInput; readonly output: ReoptimizeOutput };
};

/** A path's status, reason or agreement with its intent has changed. */
export type PathStatusNotification = RenderedStatus & {
  /** The path's technology. */
  readonly kind?: Kind;
  /** The path's name. */
  readonly name?: string;
  /** The head end, for an LSP that is configured on a router. */
  readonly 'delegated-by'?: string;
};

export type Notifications = {
  readonly 'pcegate-path:path-status': PathStatusNotification;
};
