// Generated from yang/pcegate-pcecc.yang by `npm run generate`. Do not edit.
import type { List } from '../../yang/data.js';
import type { ConstraintsFields, EndsFields, RenderedState, RenderedTeardown } from './pcegate-path.js';

export type Allocator = 'pce' | 'pcc';

/**
 * A label to ask of a router, if the route passes it. A make-before-break needs a second label there, so the
 * router picks one while the old route holds this one.
 */
export type PceccLspRequestedLabel = {
  /** The router. */
  readonly node: string;
  /** Its in-label. */
  readonly label: number;
};

/** A label at the head end that steers a packet into the LSP, and outlasts reroutes (RFC 9604). */
export type PceccLspBinding = {
  /** Whose label space it comes from. */
  readonly allocation: Allocator;
  /** The label. Any free one when absent. */
  readonly label?: number;
};

/** An LSP that the controller creates. */
export type PceccLsp = EndsFields &
  ConstraintsFields & {
    /** Also its symbolic path name at the head end. */
    readonly name: string;
    /** Who picks the in-label of each router. */
    readonly 'label-allocation': Allocator;
    /**
     * A label to ask of a router, if the route passes it. A make-before-break needs a second label there, so the
     * router picks one while the old route holds this one.
     */
    readonly 'requested-label'?: readonly PceccLspRequestedLabel[];
    /** A label at the head end that steers a packet into the LSP, and outlasts reroutes (RFC 9604). */
    readonly binding?: PceccLspBinding;
  };

/** PCECC LSPs. */
export type Pcecc = {
  /** Who picks the labels of the LSPs that routers delegate. It applies to each when it is next reported. */
  readonly 'delegated-label-allocation': Allocator;
  /** An LSP that the controller creates. */
  readonly lsp?: List<PceccLsp>;
};

export type ConfigRoot = {
  /** PCECC LSPs. */
  readonly 'pcegate-pcecc:pcecc': Pcecc;
};

/** The instruction of each router, source first. */
export type LspStateHop = {
  /** The router. */
  readonly node: string;
  /** The label that packets arrive with. Absent at the ingress. */
  readonly 'in-label'?: number;
  /** The label that packets leave with. Absent at the egress. */
  readonly 'out-label'?: number;
  /** Where packets go next: an interface's address, or the next node's router ID. */
  readonly 'next-hop'?: string;
  /** The next node's interface, on a link without addresses. */
  readonly 'next-hop-interface-id'?: number;
  /** The CC-ID of the in-label. */
  readonly 'in-cc-id'?: number;
  /** The CC-ID of the out-label. */
  readonly 'out-cc-id'?: number;
};

/** What the routers hold. */
export type LspState = RenderedState & {
  /** The head end's number for the LSP. */
  readonly 'plsp-id'?: number;
  /** The label that steers a packet into the LSP at its head end. */
  readonly 'binding-label'?: number;
  /** The instruction of each router, source first. */
  readonly hop?: List<LspStateHop>;
};

export type RenderedLspState = {
  /** What the routers hold. */
  readonly state?: LspState;
};

/** An LSP that the controller creates. */
export type PceccLspView = RenderedLspState & {
  /** Also its symbolic path name at the head end. */
  readonly name: string;
};

/** An LSP that is configured on a router, and delegated to the controller. */
export type PceccDelegatedLsp = RenderedLspState & {
  /** The router. */
  readonly source: string;
  /** Its symbolic path name. */
  readonly name: string;
  /** The tail end. */
  readonly destination?: string;
};

/** PCECC LSPs. */
export type PceccView = RenderedTeardown & {
  /** An LSP that the controller creates. */
  readonly lsp?: List<PceccLspView>;
  /** An LSP that is configured on a router, and delegated to the controller. */
  readonly 'delegated-lsp'?: List<PceccDelegatedLsp>;
};

export type StateRoot = {
  /** PCECC LSPs. */
  readonly 'pcegate-pcecc:pcecc'?: PceccView;
};
