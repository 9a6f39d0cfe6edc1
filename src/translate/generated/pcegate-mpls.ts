// Generated from yang/pcegate-mpls.yang by `npm run generate`. Do not edit.
import type { List } from '../../yang/data.js';
import type { ConstraintsFields, EndsFields, RenderedState, RenderedTeardown } from './pcegate-path.js';

/** An LSP that the controller creates. */
export type MplsLsp = EndsFields &
  ConstraintsFields & {
    /** Also its symbolic path name at the head end. */
    readonly name: string;
    /** How the head end sets the LSP up. */
    readonly 'setup-type': 'rsvp-te' | 'sr-mpls';
    /** The colour that steers routes onto the LSP. */
    readonly color?: number;
    /** The label that steers a packet into the LSP at its head end. */
    readonly 'binding-sid'?: number;
  };

/** RSVP-TE and SR-MPLS LSPs. */
export type Mpls = {
  /** An LSP that the controller creates. */
  readonly lsp?: List<MplsLsp>;
};

export type ConfigRoot = {
  /** RSVP-TE and SR-MPLS LSPs. */
  readonly 'pcegate-mpls:mpls': Mpls;
};

/** What the head end holds. */
export type MplsLspState = RenderedState & {
  /** The head end's number for the LSP. */
  readonly 'plsp-id'?: number;
  /** The binding SID that the head end reports. */
  readonly 'binding-label'?: number;
  /** The labels that the head end pushes, outermost first. */
  readonly segment?: readonly number[];
};

/** An LSP that the controller creates. */
export type MplsLspView = {
  /** Also its symbolic path name at the head end. */
  readonly name: string;
  /** What the head end holds. */
  readonly state?: MplsLspState;
};

/** RSVP-TE and SR-MPLS LSPs. */
export type MplsView = RenderedTeardown & {
  /** An LSP that the controller creates. */
  readonly lsp?: List<MplsLspView>;
};

export type StateRoot = {
  /** RSVP-TE and SR-MPLS LSPs. */
  readonly 'pcegate-mpls:mpls'?: MplsView;
};
