import type { IpAddress } from '../net/address.js';
import { type Capabilities, FULL_CAPABILITIES } from '../session/capabilities.js';
import { DEFAULT_TIMERS, type Timers, type TlsSettings } from '../session/settings.js';

export interface LabelRange {
  readonly min: number;
  readonly max: number;
}

/** What an operator may choose for a router. Each has a default. */
export interface PccPolicy {
  readonly capabilities: Capabilities;
  readonly timers: Timers;
  readonly tls?: TlsSettings;
  /** In milliseconds, how long a PCE keeps its delegations once its session is lost (RFC 8231 §5.7.2.2). */
  readonly redelegationTimeout: number;
  /** In milliseconds, how long what a PCE set up outlives its control. May be Infinity. */
  readonly stateTimeout: number;
  /** Whether a PCE that asks for an LSP's delegation gets it (RFC 8741). */
  readonly grantsControl: boolean;
  /** The labels that the router allocates itself, less any that are set aside for the controller. */
  readonly localLabels: LabelRange;
  readonly maxLsps: number;
  /** Counted in CCI objects. */
  readonly maxInstructions: number;
  /** Requests that may wait for the data plane. */
  readonly maxPendingRequests: number;
  /** Removals that are remembered for an incremental synchronisation. */
  readonly maxRemembered: number;
}

export interface PccSettings extends PccPolicy {
  readonly routerId: IpAddress;
  /** The labels set aside for the controller. Without it, the controller may assign none. */
  readonly labelRange?: LabelRange;
  /** Labels that something else uses on this router, such as SIDs. */
  readonly takenLabels?: Pick<ReadonlySet<number>, 'has'>;
  /** BGP peers that are route reflectors, with which a path's EPRs name another peer than its BPI. */
  readonly reflectors?: ReadonlySet<IpAddress>;
}

export const DEFAULT_POLICY: PccPolicy = {
  capabilities: {
    ...FULL_CAPABILITIES,
    maxSidDepth: 10,
    gmpls: false,
    gmplsReport: false,
    gmplsUpdate: false,
    gmplsInstantiation: false,
  },
  timers: DEFAULT_TIMERS,
  redelegationTimeout: 30_000,
  // Long enough for a person to bring a controller back before traffic is lost.
  stateTimeout: 3_600_000,
  grantsControl: true,
  localLabels: { min: 16, max: 1_048_575 },
  maxLsps: 200_000,
  maxInstructions: 200_000,
  maxPendingRequests: 10_000,
  maxRemembered: 10_000,
};
