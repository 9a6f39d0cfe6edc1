/** What the page asks for and what it gets. Both sides compile this file, so it holds only types. */

/** Also the page's own URL, after the `#`. */
export interface Question {
  /** The picked path is `kind` and `path`, with `router` for one that a router delegated. */
  readonly kind?: string;
  readonly path?: string;
  readonly router?: string;
  readonly node?: string;
  readonly link?: string;
  readonly session?: string;
  /** `sessions`, or else the paths. */
  readonly table?: string;
  readonly search?: string;
  readonly status?: string;
  readonly 'of-kind'?: string;
  readonly 'on-node'?: string;
  readonly 'on-link'?: string;
  readonly after?: string;
  readonly before?: string;
  /** The `revision` of the topology that the page holds. */
  readonly holding?: string;
}

export interface View {
  /** Absent where there are no users. */
  readonly user?: string;
  /** The controller has not yet gone through all paths, so counts and tables are incomplete. */
  readonly loading: boolean;
  readonly kinds: readonly string[];
  readonly counts: { readonly paths: Tally; readonly sessions: Tally };
  /** Absent until it is complete. */
  readonly topology?: TopologyNews;
  readonly paths?: Page<PathRow>;
  readonly sessions?: Page<SessionRow>;
  /** The paths on the picked node or link. */
  readonly carried?: Page<PathRow>;
  readonly path?: PathEntry;
  /** The picked session, or that of the picked node. */
  readonly session?: SessionEntry;
}

/** How many rows have each status. */
export type Tally = Readonly<Record<string, number>>;

export interface TopologyNews {
  readonly revision: string;
  /** Whether this is all of it, or only what changed since the revision that the page holds. */
  readonly whole: boolean;
  readonly nodes: readonly NodeEntry[];
  readonly links: readonly LinkEntry[];
}

export interface Page<Row> {
  readonly rows: readonly Row[];
  /** How many rows match, and how many of them come before this page. */
  readonly total: number;
  readonly offset: number;
  /** The cursors of the neighbouring pages, where there are any. */
  readonly before?: string;
  readonly after?: string;
}

export interface PathRow {
  readonly kind: string;
  readonly name: string;
  readonly router?: string;
  readonly source?: string;
  readonly destination?: string;
  /** Its `state/status`, or `removing` in the teardown list. */
  readonly status: string;
  readonly reason?: string;
  readonly bandwidth?: string;
  readonly hops?: number;
  readonly delay?: string;
}

export interface SessionRow {
  readonly address: string;
  readonly node?: string;
  /** `up`, `synchronizing` or `down`. */
  readonly status: string;
  readonly since?: string;
  readonly reason?: string;
  readonly lastError?: string;
  readonly lsps?: number;
  readonly instructions?: number;
}

// The entries below are YANG data (RFC 7951). Only what is read by name is declared.

export interface NodeEntry {
  readonly name: string;
  readonly 'router-id': string;
  readonly 'pcep-address'?: string;
  readonly 'node-sid'?: number;
  readonly location?: { readonly latitude: string; readonly longitude: string };
  readonly state?: { readonly connected?: boolean };
}

export interface LinkEntry {
  readonly name: string;
  readonly a: { readonly node: string };
  readonly z: { readonly node: string };
  readonly bandwidth?: string;
  readonly enabled?: boolean;
  readonly 'stm-level'?: number;
  readonly odu?: 'odu1' | 'odu2' | 'odu3' | 'odu4';
  readonly channels?: { readonly first: number; readonly last: number; readonly spacing?: string };
  readonly state?: {
    readonly 'a-to-z'?: LinkDirection;
    readonly 'z-to-a'?: LinkDirection;
    readonly 'path-count'?: number;
  };
}

export interface LinkDirection {
  readonly 'reserved-bandwidth'?: string;
  readonly 'channel-in-use'?: readonly number[];
  readonly 'slot-in-use'?: readonly number[];
}

export interface PathEntry {
  readonly name: string;
  readonly source?: string | { readonly node: string };
  readonly destination?: string | { readonly node: string };
  readonly constraints?: { readonly bandwidth?: string };
  readonly state?: PathState;
  /** In the teardown list, whose entries have no state. */
  readonly reason?: string;
}

export interface Route {
  readonly route?: readonly string[];
  readonly link?: readonly string[];
  readonly delay?: string;
  readonly channel?: number;
  readonly hop?: readonly Hop[];
  readonly segment?: readonly number[];
  readonly 'explicit-route'?: readonly ExplicitRoute[];
}

interface PathState extends Route {
  readonly status?: string;
  readonly reason?: string;
  readonly protecting?: Route;
  readonly 'bgp-session'?: readonly BgpSession[];
  readonly advertisement?: readonly Advertisement[];
}

export interface Hop {
  readonly node: string;
  readonly 'in-label'?: number;
  readonly 'out-label'?: number;
  readonly 'next-hop'?: string;
  readonly 'next-hop-interface-id'?: number;
  readonly label?: string;
  readonly 'upstream-label'?: string;
  readonly slot?: readonly number[];
  readonly 'upstream-slot'?: readonly number[];
}

interface ExplicitRoute {
  readonly node: string;
  readonly 'peer-address': string;
  readonly 'next-hop': string;
}

export interface BgpSession {
  readonly node: string;
  readonly 'peer-address': string;
  readonly 'peer-as'?: number;
  readonly status?: string;
  readonly 'error-code'?: string;
}

export interface Advertisement {
  readonly node: string;
  readonly 'peer-address': string;
  readonly prefix?: readonly string[];
}

export interface SessionEntry {
  readonly address: string;
  readonly node?: string;
  readonly state?: string;
  readonly synchronized?: boolean;
  readonly since?: string;
  readonly reason?: string;
  readonly 'last-error'?: { readonly message?: string };
  readonly 'lsp-count'?: number;
  readonly 'instruction-count'?: number;
  readonly timers?: object;
  readonly capabilities?: { readonly negotiated?: Readonly<Record<string, boolean | number>> };
  readonly counters?: { readonly message?: readonly MessageCount[] };
}

interface MessageCount {
  readonly type: string;
  readonly sent: string;
  readonly received: string;
}
