/** An Error-Type and Error-value of the PCEP-ERROR object (RFC 5440 §7.15). */
export interface ErrorCode {
  readonly type: number;
  readonly value: number;
}

/** What each Error-Type means, for the values that have no words of their own here. */
const TYPE_MEANINGS: Partial<Record<number, string>> = {
  1: 'PCEP session establishment failure',
  2: 'Capability not supported',
  3: 'Unknown Object',
  4: 'Not supported object',
  5: 'Policy violation',
  6: 'Mandatory Object missing',
  7: 'Synchronized path computation request missing',
  8: 'Unknown request reference',
  9: 'Attempt to establish a second PCEP session',
  10: 'Reception of an invalid object',
  11: 'Unrecognized EXRS subobject',
  12: 'Diffserv-aware TE error',
  13: 'BRPC procedure completion failure',
  15: 'Global Concurrent Optimization Error',
  16: 'P2MP Capability Error',
  17: 'P2MP END-POINTS Error',
  18: 'P2MP Fragmentation Error',
  19: 'Invalid Operation',
  20: 'LSP State Synchronization Error',
  21: 'Invalid traffic engineering path setup type',
  23: 'Bad parameter value',
  24: 'LSP instantiation error',
  25: 'PCEP StartTLS failure',
  26: 'Association Error',
  27: 'WSON RWA error',
  28: 'H-PCE Error',
  29: 'Path computation failure',
  30: 'FlowSpec error',
  31: 'PCECC failure',
  32: 'Binding label/SID failure',
  33: 'Native IP TE failure',
};

const meanings = new Map<string, string>();

function code(type: number, value: number, meaning = TYPE_MEANINGS[type]): ErrorCode {
  if (meaning) meanings.set(`${type}/${value}`, meaning);
  return Object.freeze({ type, value });
}

/** The one table of error codes, in the words of IANA's registry. */
export const ERROR = {
  invalidOpen: code(1, 1, 'Reception of an invalid Open message or a non Open message'),
  openWaitExpired: code(1, 2, 'No Open message received before the expiration of the OpenWait timer'),
  unacceptableSession: code(1, 3, 'Unacceptable and non negotiable session characteristics'),
  negotiableSession: code(1, 4, 'Unacceptable but negotiable session characteristics'),
  secondOpenUnacceptable: code(
    1,
    5,
    'Reception of a second Open message with still unacceptable session characteristics',
  ),
  unacceptableProposal: code(1, 6, 'Reception of a PCErr message proposing unacceptable session characteristics'),
  keepWaitExpired: code(1, 7, 'No Keepalive or PCErr message received before the expiration of the KeepWait timer'),
  versionNotSupported: code(1, 8, 'PCEP version not supported'),

  capabilityNotSupported: code(2, 0),

  unrecognizedObjectClass: code(3, 1, 'Unrecognized object class'),
  unrecognizedObjectType: code(3, 2, 'Unrecognized object Type'),

  unsupportedObjectClass: code(4, 1, 'Not supported object class'),
  unsupportedObjectType: code(4, 2, 'Not supported object Type'),
  unsupportedParameter: code(4, 4, 'Unsupported parameter'),
  unsupportedPerformanceConstraint: code(4, 5, 'Unsupported network performance constraint'),
  unsupportedGeneralizedBandwidth: code(4, 6, 'BANDWIDTH object type 3 or 4 not supported'),
  unsupportedEndpointType: code(4, 7, 'Unsupported endpoint type in END-POINTS Generalized Endpoint object type'),
  unsupportedEndpointTlv: code(4, 8, 'Unsupported TLV present in END-POINTS Generalized Endpoint object type'),
  unsupportedGranularity: code(4, 9, 'Unsupported granularity in the RP object flags'),

  computedMetricNotAllowed: code(5, 1, 'C bit of the METRIC object set (request rejected)'),
  strictPathNotAllowed: code(5, 2, 'O bit of the RP object cleared (request rejected)'),
  objectiveFunctionNotAllowed: code(5, 3, 'Objective function not allowed (request rejected)'),
  supplyObjectiveFunctionNotAllowed: code(5, 4, 'OF bit of the RP object set (request rejected)'),

  rpMissing: code(6, 1, 'RP object missing'),
  rroMissing: code(6, 2, 'RRO missing for a reoptimization request (R bit of the RP object set)'),
  endpointsMissing: code(6, 3, 'END-POINTS object missing'),
  lspMissing: code(6, 8, 'LSP object missing'),
  eroMissing: code(6, 9, 'ERO object missing'),
  srpMissing: code(6, 10, 'SRP object missing'),
  lspIdentifiersMissing: code(6, 11, 'LSP-IDENTIFIERS TLV missing'),
  dbVersionMissing: code(6, 12, 'LSP-DB-VERSION TLV missing'),
  disjointnessConfigurationMissing: code(6, 15, 'DISJOINTNESS-CONFIGURATION TLV missing'),
  cciMissing: code(6, 17, 'CCI object missing'),
  nativeIpObjectMissing: code(6, 19, 'Native IP object missing'),
  labelRequestMissing: code(6, 20, 'LABEL-REQUEST TLV missing'),
  srPolicyTlvMissing: code(6, 21, 'Missing SR Policy Mandatory TLV'),
  srPolicyAssociationMissing: code(6, 22, 'Missing SR Policy Association'),

  synchronizedRequestMissing: code(7, 0),

  unknownRequestReference: code(8, 0),

  secondSession: code(9, 0),

  pFlagNotSet: code(
    10,
    1,
    'Reception of an object with P flag not set although the P-flag must be set according to this specification',
  ),
  badLabelValue: code(10, 2, 'Bad label value'),
  unsupportedSegmentCount: code(10, 3, 'Unsupported number of SR-ERO subobjects'),
  badLabelFormat: code(10, 4, 'Bad label format'),
  eroMixesSegments: code(10, 5, 'ERO mixes SR-ERO subobjects with other subobject types'),
  eroSidAndNaiAbsent: code(10, 6, 'Both SID and NAI are absent in the SR-ERO subobject'),
  rroSidAndNaiAbsent: code(10, 7, 'Both SID and NAI are absent in the SR-RRO subobject'),
  symbolicNameMissing: code(10, 8, 'SYMBOLIC-PATH-NAME TLV missing'),
  msdExceeded: code(10, 9, 'MSD exceeds the default for the PCEP session'),
  rroMixesSegments: code(10, 10, 'RRO mixes SR-RRO subobjects with other subobject types'),
  malformedObject: code(10, 11, 'Malformed object'),
  srCapabilityMissing: code(10, 12, 'Missing PCE-SR-CAPABILITY sub-TLV'),
  unsupportedNaiType: code(10, 13, 'Unsupported NAI Type in the SR-ERO/SR-RRO subobject'),
  unknownSid: code(10, 14, 'Unknown SID'),
  unresolvedNai: code(10, 15, 'NAI cannot be resolved to a SID'),
  srgbNotFound: code(10, 16, 'Could not find SRGB'),
  sidIndexExceedsSrgb: code(10, 17, 'SID index exceeds SRGB size'),
  srlbNotFound: code(10, 18, 'Could not find SRLB'),
  sidIndexExceedsSrlb: code(10, 19, 'SID index exceeds SRLB size'),
  inconsistentSids: code(10, 20, 'Inconsistent SIDs in SR-ERO / SR-RRO subobjects'),
  msdMustBeNonzero: code(10, 21, 'MSD must be nonzero'),
  badGeneralizedBandwidth: code(10, 24, 'Bad BANDWIDTH object type 3 or 4'),
  unsupportedLspProtection: code(10, 25, 'Unsupported LSP Protection Flags in PROTECTION-ATTRIBUTE TLV'),
  unsupportedSecondaryProtection: code(
    10,
    26,
    'Unsupported Secondary LSP Protection Flags in PROTECTION-ATTRIBUTE TLV',
  ),
  unsupportedLinkProtection: code(10, 27, 'Unsupported Link Protection Type in PROTECTION-ATTRIBUTE TLV'),
  oldLabelWithoutReoptimization: code(10, 28, 'LABEL-SET TLV present with O bit set but without R bit set in RP'),
  oldLabelLoose: code(10, 29, 'Wrong LABEL-SET TLV present with O and L bits set'),
  oldLabelWrongFormat: code(10, 30, 'Wrong LABEL-SET TLV present with O bit set and wrong format'),
  gmplsCapabilityMissing: code(10, 31, 'Missing GMPLS-CAPABILITY TLV'),
  incompatibleObjectiveFunction: code(10, 32, 'Incompatible OF code'),
  pceccCapabilityMissing: code(10, 33, 'Missing PCECC Capability sub-TLV'),
  invalidSidStructure: code(10, 37, 'Invalid SRv6 SID Structure'),
  nativeIpCapabilityMissing: code(10, 39, 'PCECC NATIVE-IP-TE-CAPABILITY bit is not set'),
  srPolicyCapabilityMissing: code(10, 44, 'Missing SRPOLICY-CAPABILITY TLV'),

  unrecognizedExrsSubobject: code(11, 0),

  lspNotDelegated: code(19, 1, 'Attempted LSP Update Request for a non-delegated LSP'),
  updateNotAdvertised: code(19, 2, 'Attempted LSP Update Request if the stateful PCE capability was not advertised'),
  unknownPlspId: code(19, 3, 'Attempted LSP Update Request for an LSP identified by an unknown PLSP-ID'),
  reportNotAdvertised: code(19, 5, 'Attempted LSP State Report if active stateful PCE capability was not advertised'),
  initiatedLspLimitReached: code(19, 6, 'PCE-initiated LSP limit reached'),
  delegationNotRevocable: code(19, 7, 'Delegation for PCE-initiated LSP cannot be revoked'),
  nonZeroPlspId: code(19, 8, 'Non-zero PLSP-ID in LSP Initiate Request'),
  lspNotPceInitiated: code(19, 9, 'LSP is not PCE initiated'),
  operationFrequencyLimitReached: code(19, 10, 'PCE-initiated operation-frequency limit reached'),
  pceccNotAdvertised: code(19, 16, 'Attempted PCECC operations when PCECC capability was not advertised'),
  statefulNotAdvertised: code(19, 17, 'Stateful PCE capability was not advertised'),
  unknownLabel: code(19, 18, 'Unknown Label'),
  onlyOneNativeIpObject: code(19, 22, 'Only one BPI, EPR, or PPA object can be included in this message'),
  reoptimizationStateUnavailable: code(19, 23, 'LSP state info unavailable for reoptimization'),
  exclusionStateNotFound: code(19, 24, 'LSP state info for route exclusion not found'),
  gmplsUpdateNotAdvertised: code(
    19,
    25,
    'Attempted LSP update request for GMPLS if stateful PCE capability not advertised',
  ),
  gmplsReportNotAdvertised: code(
    19,
    26,
    'Attempted LSP State Report for GMPLS if stateful PCE capability not advertised',
  ),
  gmplsInstantiationNotAdvertised: code(
    19,
    27,
    'Attempted LSP instantiation request for GMPLS if stateful PCE instantiation capability not advertised',
  ),
  generalizedEndpointForNonGmpls: code(19, 28, 'Use of the Generalized Endpoint object type for non-GMPLS LSPs'),
  nativeIpNotAdvertised: code(19, 29, 'Attempted Native IP operations when the capability was not advertised'),
  unknownNativeIpInfo: code(19, 30, 'Unknown Native IP Info'),
  invalidColor: code(19, 31, 'Invalid Color'),
  inconsistentColor: code(19, 32, 'Inconsistent Color'),

  cannotProcessReport: code(
    20,
    1,
    'A PCE indicates to a PCC that it cannot process (an otherwise valid) LSP State Report',
  ),
  dbVersionMismatch: code(20, 2, 'LSP-DB version mismatch'),
  syncBeforeTrigger: code(20, 3, 'Attempt to trigger synchronization before PCE trigger'),
  triggeredSyncNotAdvertised: code(
    20,
    4,
    'Attempt to trigger a synchronization when the PCE triggered synchronization capability has not been advertised',
  ),
  cannotCompleteSync: code(20, 5, 'A PCC indicates to a PCE that it cannot complete the State Synchronization'),
  invalidDbVersion: code(20, 6, 'Received an invalid LSP-DB Version Number'),
  invalidSpeakerEntityId: code(20, 7, 'Received an invalid Speaker Entity Identifier'),

  unsupportedPathSetupType: code(21, 1, 'Unsupported path setup type'),
  mismatchedPathSetupType: code(21, 2, 'Mismatched path setup type'),

  symbolicNameInUse: code(23, 1, 'SYMBOLIC-PATH-NAME in use'),
  speakerIdentityNotAllowed: code(23, 2, 'Speaker identity included for an LSP that is not PCE initiated'),

  unacceptableInstantiation: code(24, 1, 'Unacceptable instantiation parameters'),
  internalError: code(24, 2, 'Internal error'),
  signalingError: code(24, 3, 'Signaling error'),

  startTlsAfterExchange: code(25, 1, 'Reception of StartTLS after any PCEP exchange'),
  unexpectedBeforeStartTls: code(25, 2, 'Reception of any other message apart from StartTLS, Open, or PCErr'),
  tlsRequired: code(25, 3, 'Failure, connection without TLS is not possible'),
  tlsFailedPlainPossible: code(25, 4, 'Failure, connection without TLS is possible'),
  startTlsWaitExpired: code(25, 5, 'No StartTLS message (nor PCErr/Open) before StartTLSWait timer expiry'),

  unsupportedAssociationType: code(26, 1, 'Association Type is not supported'),
  tooManyLspsInAssociation: code(26, 2, 'Too many LSPs in the association group'),
  tooManyAssociations: code(26, 3, 'Too many association groups'),
  unknownAssociation: code(26, 4, 'Association unknown'),
  configuredAssociationMismatch: code(26, 5, 'Operator-configured association information mismatch'),
  associationMismatch: code(26, 6, 'Association information mismatch'),
  cannotJoinAssociation: code(26, 7, 'Cannot join the association group'),
  associationIdOutOfRange: code(26, 8, 'Association ID not in range'),
  protectionTunnelMismatch: code(26, 9, 'Tunnel ID or End points mismatch for Path Protection Association'),
  protectionLspAlreadyPresent: code(
    26,
    10,
    'Attempt to add another working/protection LSP for Path Protection Association',
  ),
  unsupportedProtectionType: code(26, 11, 'Protection type is not supported'),
  srPolicyIdMismatch: code(26, 20, 'SR Policy Identifiers Mismatch'),
  candidatePathIdMismatch: code(26, 21, 'SR Policy Candidate Path Identifier Mismatch'),

  unacceptableRequest: code(29, 1, 'Unacceptable request message'),
  unsupportedBandwidthValue: code(29, 2, 'Generalized bandwidth value not supported'),
  labelSetConstraintUnmet: code(29, 3, 'Label set constraint could not be met'),
  labelConstraintUnmet: code(29, 4, 'Label constraint could not be met'),

  labelOutOfRange: code(31, 1, 'Label out of range'),
  instructionFailed: code(31, 2, 'Instruction failed'),
  invalidCci: code(31, 3, 'Invalid CCI'),
  cannotAllocateCci: code(31, 4, 'Unable to allocate the specified CCI'),
  invalidNextHop: code(31, 5, 'Invalid next-hop information'),

  invalidSid: code(32, 1, 'Invalid SID'),
  cannotAllocateBindingValue: code(32, 2, 'Unable to allocate the specified binding value'),
  cannotAllocateNewBinding: code(32, 3, 'Unable to allocate a new binding label/SID'),
  cannotRemoveBinding: code(32, 4, 'Unable to remove the binding value'),
  inconsistentBindingTypes: code(32, 5, 'Inconsistent binding types'),

  localIpInUse: code(33, 1, 'Local IP is in use'),
  remoteIpInUse: code(33, 2, 'Remote IP is in use'),
  explicitPeerRouteError: code(33, 3, 'Explicit Peer Route Error'),
  eprPeerMismatch: code(33, 4, 'EPR/BPI Peer Info mismatch'),
  ppaFamilyMismatch: code(33, 5, 'BPI/PPA Address Family mismatch'),
  ppaPeerMismatch: code(33, 6, 'PPA/BPI Peer Info mismatch'),
} as const;

/** Codes that came from the wire are equal to those of the table, but not the same objects. */
export function sameError(a: ErrorCode, b: ErrorCode): boolean {
  return a.type === b.type && a.value === b.value;
}

/** For example "Label out of range (PCEP error 31/1)". */
export function describeError({ type, value }: ErrorCode): string {
  const numbers = `${type}/${value}`;
  return `${meanings.get(numbers) ?? TYPE_MEANINGS[type] ?? 'Unknown error'} (PCEP error ${numbers})`;
}

/** Whether the table has this `type/value`. */
export function isKnownError(numbers: string): boolean {
  return meanings.has(numbers);
}
