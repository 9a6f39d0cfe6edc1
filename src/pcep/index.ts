/** The PCEP wire format: see docs/codec.md. This is also the package's `pcegate/pcep`. */

export { describeError, ERROR, isKnownError, sameError, type ErrorCode } from './error-codes.js';
export { DecodeError, EncodeError } from './errors.js';
export { describeLspError } from './format/lsp.js';
export { formatMessage, toJson } from './format/message.js';
export { formatFields } from './format/values.js';
export { Framer } from './framer.js';

export type { ActualAttributes, Attributes } from './messages/attributes.js';
export type { SynchronizedSet } from './messages/computation.js';
export { decodeMessage } from './messages/decode.js';
export { encodeMessage } from './messages/encode.js';
export { HEADER_BYTES, MESSAGE_TYPE, messageKind, type MessageKind } from './messages/header.js';
export type { LspEntry } from './messages/lsp-entry.js';
export type * from './messages/message.js';
export { errorReply, type ErrorMessage, type Notice, type NotificationMessage } from './messages/notices.js';
export type { InitiateMessage, InitiateRequest, UpdateMessage, UpdateRequest } from './messages/operations.js';
export type { ComputedPath, PathReply, ReplyMessage } from './messages/reply.js';
export {
  decodeReport,
  encodeReport,
  isEndOfSync,
  splitReports,
  type ReportMessage,
  type StateReport,
} from './messages/report.js';
export type { PathRequest, RequestMessage, UnsupportedRequest } from './messages/request.js';

export {
  ASSOCIATION_TYPE,
  associationKey,
  type Association,
  type CandidatePathId,
  type Disjointness,
  type PathProtection,
  type SrPolicyId,
} from './objects/association.js';
export type { Bandwidth, GeneralizedBandwidth, GeneralizedLoadBalancing, LoadBalancing } from './objects/bandwidth.js';
export { BINDING_TLV_TYPE, BINDING_TYPE, type Binding } from './objects/binding.js';
export type {
  GmplsCapability,
  PathSetupCapability,
  PceccCapability,
  SrCapability,
  SrPolicyCapability,
  StatefulCapability,
} from './objects/capabilities.js';
export type { Cci, LabelCci, NativeIpCci } from './objects/cci.js';
export { CLOSE_REASON, type Close } from './objects/close.js';
export type { EndpointDetails, EndpointRestriction, Endpoints, GeneralizedEndpoints } from './objects/endpoints.js';
export type { InterLayer, Layer, RequestedAdaptation, ServerIndication, SwitchLayer } from './objects/inter-layer.js';
export type { ExtendedFlags, Invalidation, LspIdentifiers } from './objects/lsp-tlvs.js';
export { LSP_ERROR, MAX_PLSP_ID, OPERATIONAL, type Lsp } from './objects/lsp.js';
export { PROTECTION_TYPE, type Lspa, type ProtectionAttribute } from './objects/lspa.js';
export { METRIC_TYPE, type Metric } from './objects/metric.js';
export {
  BGP_ERROR,
  BGP_STATUS,
  MAX_PREFIXES_PER_PPA,
  type BgpPeerInfo,
  type ExplicitPeerRoute,
  type NativeIpInstruction,
  type PeerPrefixAdvertisement,
} from './objects/native-ip.js';
export type { NoPath, NoPathReasons } from './objects/no-path.js';
export { NOTIFICATION, type Notification, type PcepError } from './objects/notice.js';
export { OBJECTIVE_FUNCTION, type ObjectiveFunction } from './objects/objective-function.js';
export type { AssociationRange, Open } from './objects/open.js';
export type { Route, Xro } from './objects/routes.js';
export type { Rp } from './objects/rp.js';
export { PATH_SETUP_TYPE, type InterfaceAddress } from './objects/shared-tlvs.js';
export type { Srp } from './objects/srp.js';
export type { Svec } from './objects/svec.js';
export { bindingLabelOf, ciscoBinding, ciscoColor, colorOf, type VendorInformation } from './objects/vendor.js';

export { EXCLUDE, type Exclusion } from './subobjects/exclusion.js';
export type { Hop } from './subobjects/hop.js';
export type { Nai } from './subobjects/segment.js';

export type { BandwidthProfile, EthernetTraffic } from './gmpls/ethernet.js';
export type { Granularity } from './gmpls/granularity.js';
export {
  LABEL_SET_ACTION,
  LABEL_TYPE,
  LSP_ENCODING,
  SWITCHING_TYPE,
  type LabelRequest,
  type LabelSet,
} from './gmpls/label-restrictions.js';
export {
  decodeLabel,
  decodeLabels,
  encodeLabel,
  type CwdmLabel,
  type DwdmLabel,
  type FlexiGridLabel,
  type G709Label,
  type GeneralizedLabel,
  type OtnTdmLabel,
  type SonetSdhLabel,
} from './gmpls/labels.js';
export { labelRequestOf, switchingOf, type Switching } from './gmpls/switching.js';
export { OTN_SIGNAL, SDH_SIGNAL, type G709Traffic, type OtnTdmTraffic, type SonetSdhTraffic } from './gmpls/tdm.js';
export type { FlexiGridTraffic, Traffic, TrafficParameters } from './gmpls/traffic.js';

export {
  canAssign,
  freeLabel,
  labelFits,
  slotsInUse,
  slotsOf,
  slotWidthOf,
  type Multiplex,
} from './slots/multiplex.js';
export { componentCount, type SlotRun } from './slots/run.js';
export {
  bitsOf,
  freeChannels,
  SLICE_GHZ,
  wavelengthLabel,
  wavelengthsOf,
  type Spectrum,
  type Wavelength,
} from './slots/spectrum.js';
export { GFP_RATES } from './slots/tributary-slots.js';

export type { OpaqueObject, PcepObject } from './wire/object.js';
export type { UnknownTlv } from './wire/tlv.js';
export { MAX_MESSAGE_BYTES } from './wire/writer.js';
export { FIRST_UNRESERVED_LABEL } from './wire/mpls-label.js';
