/** What a speaker can do. The same shape holds ours, the peer's, and what both agreed. */
export interface Capabilities {
  /** State reports (RFC 8231). */
  readonly stateful: boolean;
  /** U: delegation and updates (RFC 8231). */
  readonly update: boolean;
  /** I: PCE-initiated LSPs (RFC 8281). */
  readonly instantiation: boolean;
  /** S: reports carry the LSP-DB version (RFC 8232). */
  readonly dbVersion: boolean;
  /** D (RFC 8232). */
  readonly incrementalSync: boolean;
  /** T (RFC 8232). */
  readonly triggeredResync: boolean;
  /** F (RFC 8232). */
  readonly triggeredInitialSync: boolean;
  /** The Color TLV (RFC 9863). */
  readonly color?: boolean;
  /** Path setup type 0 (RFC 8408). */
  readonly rsvpTe: boolean;
  /** Path setup type 1 (RFC 8664). */
  readonly segmentRouting: boolean;
  /** The most SIDs that the PCC can push. Absent when there is no limit. */
  readonly maxSidDepth?: number;
  /** Path setup type 2 with the L flag (RFC 9050). */
  readonly pcecc: boolean;
  /** Path setup type 4 with the N flag (RFC 9757). */
  readonly nativeIp: boolean;
  /** The objects and TLVs of RFC 8779. */
  readonly gmpls: boolean;
  /** R, U and I of the GMPLS-CAPABILITY TLV (RFC 9504). */
  readonly gmplsReport: boolean;
  readonly gmplsUpdate: boolean;
  readonly gmplsInstantiation: boolean;
  /** Absent when the speaker does not say (RFC 8697 §4.1). */
  readonly associationTypes?: readonly number[];
}

export interface SessionCapabilities {
  readonly local: Capabilities;
  readonly peer: Capabilities;
  readonly negotiated: Capabilities;
}

/** A stateless speaker of RFC 5440. */
export const BASE_CAPABILITIES: Capabilities = {
  stateful: false,
  update: false,
  instantiation: false,
  dbVersion: false,
  incrementalSync: false,
  triggeredResync: false,
  triggeredInitialSync: false,
  rsvpTe: true,
  segmentRouting: false,
  pcecc: false,
  nativeIp: false,
  gmpls: false,
  gmplsReport: false,
  gmplsUpdate: false,
  gmplsInstantiation: false,
};

/** Everything but F, with which a PCC reports nothing until it is asked. */
export const FULL_CAPABILITIES: Capabilities = {
  stateful: true,
  update: true,
  instantiation: true,
  dbVersion: true,
  incrementalSync: true,
  triggeredResync: true,
  triggeredInitialSync: false,
  rsvpTe: true,
  segmentRouting: true,
  pcecc: true,
  nativeIp: true,
  gmpls: true,
  gmplsReport: true,
  gmplsUpdate: true,
  gmplsInstantiation: true,
};

/** Turns off whatever rests on a capability that is off, so that no mix of switches makes an Open that peers refuse. */
export function consistent(wanted: Capabilities): Capabilities {
  const { stateful, gmpls } = wanted;
  const update = stateful && wanted.update;
  const instantiation = stateful && wanted.instantiation;
  const dbVersion = stateful && wanted.dbVersion;
  return {
    ...wanted,
    update,
    instantiation,
    dbVersion,
    incrementalSync: dbVersion && wanted.incrementalSync,
    triggeredResync: stateful && wanted.triggeredResync,
    triggeredInitialSync: stateful && wanted.triggeredInitialSync,
    pcecc: instantiation && wanted.pcecc,
    nativeIp: instantiation && wanted.nativeIp,
    gmplsReport: gmpls && stateful && wanted.gmplsReport,
    gmplsUpdate: gmpls && update && wanted.gmplsUpdate,
    gmplsInstantiation: gmpls && instantiation && wanted.gmplsInstantiation,
  };
}

type Flag = Exclude<keyof Capabilities, 'maxSidDepth' | 'associationTypes' | 'color'>;

const FLAGS = Object.keys(BASE_CAPABILITIES) as Flag[];

/** What both ends may use. Only the PCC's SID depth has a meaning (RFC 8664 §5.1). */
export function negotiate(pce: Capabilities, pcc: Capabilities): Capabilities {
  const shared: Record<Flag, boolean> = { ...BASE_CAPABILITIES };
  for (const flag of FLAGS) shared[flag] = pce[flag] && pcc[flag];
  const associationTypes = pce.associationTypes?.filter((type) => pcc.associationTypes?.includes(type));
  return consistent({
    ...shared,
    ...(pce.color && pcc.color && { color: true }),
    ...(shared.segmentRouting && pcc.maxSidDepth !== undefined && { maxSidDepth: pcc.maxSidDepth }),
    ...(associationTypes && pcc.associationTypes && { associationTypes }),
  });
}
