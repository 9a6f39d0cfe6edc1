import type { Cci, LspEntry, Route as Ero } from '../../pcep/index.js';
import type { Found, NoRoute, Placement, Query } from '../../routing/index.js';
import type { Capabilities } from '../../session/capabilities.js';
import type { Claim } from '../network/claims.js';
import type { Demand } from '../network/constraints.js';
import type { Network } from '../network/network.js';
import type { NamedRoute } from '../network/topology.js';

export type Status = 'pending' | 'up' | 'down' | 'failed';

export interface Health {
  readonly status: Status;
  readonly reason?: string;
  /** The head end has the LSP on another route than the design's. */
  readonly drifted?: boolean;
}

export interface Intent extends Demand {
  readonly name: string;
  /** Differs whenever the intent does. Stored with a layout, it shows after a restart what is still to be applied. */
  readonly revision: string;
}

/** A route with all that a technology chose for it. It is stored as JSON, and must suffice to install or remove it. */
export interface Design<Detail = unknown> extends NamedRoute {
  readonly detail: Detail;
}

/** Where a path runs: its main route, and for a protected or multipath one the further routes or parts of routes. */
export interface Placed extends Placement {
  readonly others?: readonly Placement[];
}

/** How a path of several routes is placed, in place of `findRoute` and `checkRoute`. */
export interface Multirouting<Detail> {
  search(query: Query): (Found & Placed) | NoRoute;
  /** The placement that a design has, if it still meets the query. */
  check(query: Query, design: Design<Detail>): Placed | undefined;
}

/** The CCIs of one PCInitiate (RFC 9050 §6.1). */
export interface Instruction {
  readonly node: string;
  readonly ccis: readonly Cci[];
  /** While traffic may use them, instructions of one lane are removed strictly in order: one that cannot be holds up the rest. */
  readonly lane?: string;
}

/** A label that steers packets into an LSP (RFC 9604). Without `label`, the router picks one. */
export interface WantedBinding {
  readonly label?: number;
  /** The label is from the controller's range. */
  readonly byPce?: boolean;
}

/** An LSP that a head end must have. */
export interface HeadEndLsp {
  readonly node: string;
  readonly name: string;
  /** What a PCUpd cannot change, such as the destination. An LSP that differs in it is another, with another name. */
  readonly identity: string;
  /** False for an LSP that is configured on the router, which we update but never create or remove. */
  readonly ours: boolean;
  readonly ero: Ero;
  readonly binding?: WantedBinding;
  /** The rest of its PCInitiate or PCUpd. */
  entry(
    purpose: 'create' | 'update',
    capabilities: Capabilities,
  ): Partial<Omit<LspEntry, 'lsp'>> & {
    readonly lsp?: Partial<LspEntry['lsp']>;
  };
}

/**
 * What the routers must hold for a design. The executor creates the LSPs, runs the stages, and then updates the LSPs,
 * which moves their traffic. A stage starts when every router has confirmed the one before.
 */
export interface Plan {
  /** A value of PATH_SETUP_TYPE. */
  readonly setupType: number;
  readonly lsps: readonly HeadEndLsp[];
  readonly stages: readonly (readonly Instruction[])[];
  /** The same instructions, staged for removal. */
  readonly removal: readonly (readonly Instruction[])[];
}

export interface DesignContext<Detail> {
  readonly network: Network;
  /** What the path has now. Whatever of it still serves should be kept: an equal design changes nothing. */
  readonly previous?: Design<Detail>;
  /** All that may be on routers, `previous` included. */
  readonly installed: readonly Design<Detail>[];
  /** The routers have drifted from `previous`, so its instructions must not be used again. */
  readonly rebuild: boolean;
  /** How many tries in a row have failed. */
  readonly failures: number;
  newCcId(node: string): number;
  /** The symbolic name for a head end's LSP: the one that it has already, or else a free one. */
  lspName(node: string, wanted: string, identity: string): string;
}

/** One kind of path. It decides and describes, and does no I/O. */
export interface Technology<I extends Intent = Intent, Detail = unknown> {
  readonly kind: string;
  /** Whether transit routers get instructions. */
  readonly needsTransit: boolean;
  /** The routers that must be connected, whatever the route. */
  anchors(intent: I): readonly string[];
  /** Why a router that must take part cannot, if it cannot. */
  objection(node: string, capabilities: Capabilities): string | undefined;
  /** `own` is what the path holds now, which counts as free. */
  query(intent: I, network: Network, own: readonly Claim[]): Query;
  /** Undefined for an intent of one route. One of several cannot be in a diversity group. */
  multirouting?(
    intent: I,
    network: Network,
    own: readonly Claim[],
    previous?: Design<Detail>,
  ): Multirouting<Detail> | undefined;
  /** Picks labels and the like for a route. Throws `Blocked` if there are none. */
  design(intent: I, placement: Placed, context: DesignContext<Detail>): Detail;
  claims(design: Design<Detail>): Claim[];
  plan(design: Design<Detail>): Plan;
  /** Things besides claims that only one path at a time may have on routers, in words: "peer address 192.0.2.1". */
  exclusive?(design: Design<Detail>): readonly string[];
  /** What keeps a design from being up although the routers hold all of it. */
  health?(design: Design<Detail>, network: Network): Health | undefined;
  /** Whether the design is a step on the way, to be made again once the path has no other. */
  isProvisional?(intent: I, design: Design<Detail>): boolean;
  /** Takes in what routers chose themselves. Returns undefined if there is nothing new. */
  learn?(design: Design<Detail>, held: (node: string, ccId: number) => Cci | undefined): Detail | undefined;
  /** The same for what head ends report of their LSPs. */
  adopt?(design: Design<Detail>, network: Network): Detail | undefined;
}
