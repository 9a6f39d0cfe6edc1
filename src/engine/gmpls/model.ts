import type { IpAddress } from '../../net/address.js';
import type { Granularity, InterfaceAddress, LabelRequest, TrafficParameters, Wavelength } from '../../pcep/index.js';
import type { Diversity } from '../../routing/index.js';
import type { NamedRoute } from '../network/topology.js';
import type { Intent } from '../paths/technology.js';

/** What a GMPLS LSP carries, wherever it runs. Part of the store's format. */
export interface Circuit {
  readonly labelRequest: LabelRequest;
  readonly bidirectional: boolean;
  readonly granularity: Granularity;
  /** Absent for a wavelength of a fixed grid, and where a plain bandwidth says it all. */
  readonly traffic?: TrafficParameters;
  /** Only if the two directions differ. */
  readonly reverseTraffic?: TrafficParameters;
  /** The ports of unnumbered endpoints. */
  readonly sourceInterfaceId?: number;
  readonly destinationInterfaceId?: number;
}

/** Which labels may be chosen. */
export interface LabelRules {
  /** Whether the ends can use a wavelength. */
  readonly tunable?: (wavelength: Wavelength) => boolean;
  /** Wavelengths to try first, in order. */
  readonly preferred?: readonly Uint8Array[];
  /** By link: labels of which it must use one, labels that it must keep clear of, and ones that it should. */
  readonly only?: ReadonlyMap<string, readonly Uint8Array[]>;
  readonly avoid?: ReadonlyMap<string, readonly Uint8Array[]>;
  readonly shun?: ReadonlyMap<string, readonly Uint8Array[]>;
}

/** Another LSP of the same head end to keep away from (RFC 9504 §6.2.2). */
export interface LspExclusion {
  readonly name: string;
  readonly desired: boolean;
}

export interface GmplsIntent extends Intent {
  readonly circuit: Circuit;
  readonly labelRules?: LabelRules;
  readonly excludedLsps?: readonly LspExclusion[];
  /** The type is a value of PROTECTION_TYPE. */
  readonly protection?: { readonly type: number; readonly diversity: Diversity };
}

/** The labels of one link, as their bytes in hex. */
export interface HopLabels {
  readonly label?: string;
  readonly upstreamLabel?: string;
}

/** One link of a route: what the ERO calls it, and the labels that are booked on it, even if the ERO omits them. */
export type CircuitHop = InterfaceAddress & HopLabels;

export interface CircuitLsp extends NamedRoute {
  readonly name: string;
  readonly hops: readonly CircuitHop[];
}

/** Part of the store's format. */
export interface GmplsDetail {
  readonly endpoints: { readonly source: IpAddress; readonly destination: IpAddress };
  readonly circuit: Circuit;
  /** What is asked for besides the traffic parameters, in bits per second. */
  readonly bandwidth: number;
  /** A value of PROTECTION_TYPE. */
  readonly protection?: number;
  /** The working LSP, then the protecting one. */
  readonly lsps: readonly CircuitLsp[];
}
