import type { ErrorCode, Hop, PathReply, PathRequest, StateReport } from '../../pcep/index.js';
import type { Found, NoRoute, Placement, Query } from '../../routing/index.js';
import type { Claim } from '../network/claims.js';
import type { Demand } from '../network/constraints.js';
import type { Network } from '../network/network.js';
import type { Trace } from '../network/trace.js';
import type { Peer } from '../peers/peer.js';

/** A router's description of an LSP that is its own: a path request, or a report. */
export interface Described {
  readonly peer: Peer;
  /** A value of PATH_SETUP_TYPE. */
  readonly setupType: number;
  readonly entry: Partial<StateReport> & Partial<Pick<PathRequest, 'rp'>>;
}

/** Finds the route for a request, or for a variant of it. */
export type Search = (request: PathRequest) => Found | NoRoute;

/** How one kind of LSP goes from PCEP's objects to a search, and back. Path requests and routers' LSPs both use it. */
export interface LspKind {
  takes(lsp: Described): boolean;
  /** The error for a request that insists on something that this kind cannot give. */
  refusal?(lsp: Described): ErrorCode | undefined;
  /** `demand` has what all kinds share. `own` is what the LSP holds now, which counts as free. */
  query(lsp: Described, demand: Demand, network: Network, own: readonly Claim[]): Query;
  /** What a path holds that the router has set up over these hops. `bandwidth` is in bits per second. */
  held(lsp: Described, path: Trace, hops: readonly Hop[], bandwidth: number, network: Network): Claim[];
  /** The ERO of a reply or an update. */
  hops(lsp: Described, placement: Placement, network: Network): Hop[];
  /** The answer to a path request, for a kind that has more to say than a route. */
  reply?(request: Described & { readonly entry: PathRequest }, search: Search): PathReply;
}
