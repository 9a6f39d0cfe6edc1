// Generated from yang/pcegate-gmpls.yang by `npm run generate`. Do not edit.
import type { List } from '../../yang/data.js';
import type { ConstraintsFields, EndsFields, RenderedRoute, RenderedState, RenderedTeardown } from './pcegate-path.js';
import type { Switching } from './pcegate-types.js';

export type Signal =
  | 'vc-3'
  | 'vc-4'
  | 'vc-4-4c'
  | 'vc-4-16c'
  | 'vc-4-64c'
  | 'vc-4-256c'
  | 'odu0'
  | 'odu1'
  | 'odu2'
  | 'odu2e'
  | 'odu3'
  | 'odu4'
  | 'oduflex-cbr'
  | 'oduflex-gfp';

export type TrafficFields = {
  /** What the circuit carries. */
  readonly signal?: Signal;
  /** How many such signals it carries. One when absent. */
  readonly count?: number;
  /** Whether those signals are joined into one. False when absent. */
  readonly 'virtual-concatenation'?: boolean;
  /**
   * The rate of an ODUflex, or the committed rate of Ethernet traffic, which is reserved on every link. In
   * bits/second.
   */
  readonly rate?: string;
  /** The committed burst size. One frame when absent. In bytes. */
  readonly burst?: number;
  /** What may be sent beyond the committed rate. Nothing is reserved for it. In bits/second. */
  readonly 'excess-rate'?: string;
  /** The excess burst size. One frame when absent. In bytes. */
  readonly 'excess-burst'?: number;
  /** The largest payload of a frame. 1500 when absent. In bytes. */
  readonly mtu?: number;
  /** The width m of a slot of the flexible grid. Without it, the LSP takes a channel of a fixed grid. In 12.5 GHz. */
  readonly 'slot-width'?: number;
};

/** What the LSP carries. */
export type GmplsLspTraffic = TrafficFields;

/** What it carries back. */
export type GmplsLspReverseTraffic = TrafficFields;

/** A protecting LSP with resources of its own, associated with the working one (RFC 8745). */
export type GmplsLspProtection = {
  /** How the ends use the two LSPs. */
  readonly type: 'one-plus-one' | 'one-plus-one-bidirectional' | 'one-to-one';
  /** What the two routes may not share. */
  readonly diversity: 'link' | 'node' | 'srlg';
};

/** An LSP of the same head end, whose links and transit nodes the route avoids. */
export type GmplsLspExcludeLsp = {
  /** Its symbolic path name. */
  readonly name: string;
  /** Whether the route may share with it when there is no other, or when there is no such LSP. */
  readonly desired: boolean;
};

/** An LSP that the controller creates. */
export type GmplsLsp = EndsFields &
  ConstraintsFields & {
    /** Also its symbolic path name at the head end. */
    readonly name: string;
    /** The unnumbered port at which the circuit starts. */
    readonly 'source-interface-id'?: number;
    /** The unnumbered port at which it ends. */
    readonly 'destination-interface-id'?: number;
    /** The kind of links to use. */
    readonly switching: Switching;
    /** The LSP encoding type. When absent: 1 for packet, 2 for l2sc, 5 for tdm, 12 for otn-tdm, 8 for lsc. */
    readonly encoding?: number;
    /** The G-PID, which names the payload. When absent: 2048 for packet, 33 for l2sc, 37 for lsc, else 0. */
    readonly gpid?: number;
    /** Whether the LSP also carries traffic back, over the same links. */
    readonly bidirectional: boolean;
    /** How much the ERO says about each hop. */
    readonly granularity: 'node' | 'link' | 'label';
    /** The channel number n to use. The lowest that is free when absent. */
    readonly channel?: number;
    /** What the LSP carries. */
    readonly traffic: GmplsLspTraffic;
    /** What it carries back. */
    readonly 'reverse-traffic'?: GmplsLspReverseTraffic;
    /** A protecting LSP with resources of its own, associated with the working one (RFC 8745). */
    readonly protection?: GmplsLspProtection;
    /** An LSP of the same head end, whose links and transit nodes the route avoids. */
    readonly 'exclude-lsp'?: readonly GmplsLspExcludeLsp[];
  };

/** GMPLS LSPs. */
export type Gmpls = {
  /** An LSP that the controller creates. */
  readonly lsp?: List<GmplsLsp>;
};

export type ConfigRoot = {
  /** GMPLS LSPs. */
  readonly 'pcegate-gmpls:gmpls': Gmpls;
};

/** What is booked on each link, source first. */
export type RenderedCircuitStateHop = {
  /** The node that the link leaves. */
  readonly node: string;
  /** The link. */
  readonly link?: string;
  /** The generalized label, in hex. */
  readonly label?: string;
  /** The label of the other direction. */
  readonly 'upstream-label'?: string;
  /** The tributary slots or time slots that the label names. */
  readonly slot?: readonly number[];
  /** Those of the other direction. */
  readonly 'upstream-slot'?: readonly number[];
};

export type RenderedCircuitState = {
  /** What the head end calls the LSP. */
  readonly 'symbolic-name'?: string;
  /** The head end's number for the LSP. */
  readonly 'plsp-id'?: number;
  /** The channel number n of a wavelength, on its first link. */
  readonly channel?: number;
  /** What is booked on each link, source first. */
  readonly hop?: List<RenderedCircuitStateHop>;
};

/** The protecting LSP. */
export type GmplsLspStateProtecting = RenderedRoute & RenderedCircuitState;

/** What the head end holds. */
export type GmplsLspState = RenderedState &
  RenderedCircuitState & {
    /** The protecting LSP. */
    readonly protecting?: GmplsLspStateProtecting;
  };

/** An LSP that the controller creates. */
export type GmplsLspView = {
  /** Also its symbolic path name at the head end. */
  readonly name: string;
  /** What the head end holds. */
  readonly state?: GmplsLspState;
};

/** GMPLS LSPs. */
export type GmplsView = RenderedTeardown & {
  /** An LSP that the controller creates. */
  readonly lsp?: List<GmplsLspView>;
};

export type StateRoot = {
  /** GMPLS LSPs. */
  readonly 'pcegate-gmpls:gmpls'?: GmplsView;
};
