import {
  ERROR,
  MAX_PLSP_ID,
  PATH_SETUP_TYPE,
  type Association,
  type Attributes,
  type Cci,
  type Endpoints,
  type ErrorCode,
  type InitiateRequest,
  type Lsp,
  type PathReply,
  type Route,
  type Rp,
  type Srp,
  type StateReport,
  type UpdateRequest,
} from '../../pcep/index.js';
import type { SessionCapabilities } from '../capabilities.js';
import { bindingBreach } from './bindings.js';
import { dbVersionBreach } from './open.js';
import type { Breach } from './phase.js';

/** After the PCErr, the session is closed, or the entry is dropped, or it is used all the same. */
interface Verdict extends Breach {
  readonly outcome: 'close' | 'drop' | 'keep';
}

/** What the rules look at in a report, an update, an initiate request, a path request or a reply. */
export interface Entry {
  readonly srp?: Srp;
  readonly rp?: Rp;
  readonly lsp?: Lsp;
  readonly endpoints?: Endpoints;
  readonly ero?: Route;
  readonly ccis?: readonly Cci[];
  readonly attributes?: Attributes;
  readonly associations?: readonly Association[];
}

export type Rule<T> = (entry: T, capabilities: SessionCapabilities) => Verdict | undefined;

const close = (code: ErrorCode, cause: string): Verdict => ({ code, cause, outcome: 'close' });
const drop = (code: ErrorCode, cause: string): Verdict => ({ code, cause, outcome: 'drop' });
const keep = (code: ErrorCode, cause: string): Verdict => ({ code, cause, outcome: 'keep' });
const unagreed = (code: ErrorCode, what: string): Verdict => close(code, `the peer used ${what}, which was not agreed`);

export const checkReport: Rule<StateReport> = (report, capabilities) => {
  const { negotiated } = capabilities;
  const { lsp } = report;
  if (!negotiated.stateful) return unagreed(ERROR.reportNotAdvertised, 'a state report');
  if (lsp.extendedFlags?.gmpls && !negotiated.gmplsReport) {
    return unagreed(ERROR.gmplsReportNotAdvertised, 'a GMPLS state report');
  }
  const verdict =
    checkExtensions(report, capabilities) ??
    (negotiated.dbVersion ? checkDbVersion(lsp) : undefined) ??
    checkLspObject(report) ??
    checkIdentifiers(report) ??
    checkGmplsEndpoints(report);
  if (verdict) return verdict;
  // The LSP exists whatever we think of these three, and hiding it would help nobody.
  if (report.srp?.pathSetupType === PATH_SETUP_TYPE.pcecc && !report.ccis && lacksIdentifiers(lsp)) {
    return keep(ERROR.lspIdentifiersMissing, 'the report of a PCECC LSP does not identify it');
  }
  if (lsp.delegate && !negotiated.update && !report.ccis) {
    return keep(ERROR.lspNotDelegated, 'the peer delegated an LSP, and updates were not agreed');
  }
  const association = checkAssociations(report, capabilities);
  return association && keep(association.code, association.cause);
};

export const checkUpdate: Rule<UpdateRequest> = (update, capabilities) => {
  const { negotiated } = capabilities;
  const { lsp } = update;
  if (!negotiated.stateful) return unagreed(ERROR.updateNotAdvertised, 'an update');
  if (lsp.sync) {
    const agreed = negotiated.triggeredResync || (negotiated.triggeredInitialSync && lsp.plspId === 0);
    return agreed ? undefined : drop(ERROR.triggeredSyncNotAdvertised, 'triggered synchronisation was not agreed');
  }
  if (lsp.extendedFlags?.gmpls && !negotiated.gmplsUpdate) {
    return unagreed(ERROR.gmplsUpdateNotAdvertised, 'a GMPLS update');
  }
  return (
    checkExtensions(update, capabilities) ??
    (negotiated.update ? checkPath(update, capabilities) : drop(ERROR.lspNotDelegated, 'updates were not agreed'))
  );
};

export const checkInitiate: Rule<InitiateRequest> = (request, capabilities) => {
  const { negotiated } = capabilities;
  if (request.lsp.extendedFlags?.gmpls && !negotiated.gmplsInstantiation) {
    return unagreed(ERROR.gmplsInstantiationNotAdvertised, 'GMPLS instantiation');
  }
  const verdict = checkExtensions(request, capabilities);
  if (verdict) return verdict;
  // RFC 8281 gives this no error of its own.
  if (!negotiated.instantiation) return drop(ERROR.capabilityNotSupported, 'PCE-initiated LSPs were not agreed');
  return checkPath(request, capabilities);
};

/** For a path request or its reply. */
export const checkComputation: Rule<Entry> = (entry, capabilities) => {
  if (entry.rp?.id === 0) return drop(ERROR.unknownRequestReference, 'the request ID 0 is invalid');
  return checkExtensions(entry, capabilities) ?? checkAssociations(entry, capabilities);
};

export const checkReply: Rule<PathReply> = (reply, capabilities) => {
  const verdict = checkComputation(reply, capabilities) ?? checkSegments(reply.paths?.[0]?.ero);
  if (verdict || reply.rp.mandatory) return verdict;
  return keep(ERROR.pFlagNotSet, 'the RP object of a reply lacks the P flag');
};

/** RFC 9757 §4.1, RFC 9050 §5.4, RFC 9604 §8, RFC 8408 §5 and RFC 8779 §2.1.2, in that order. */
const checkExtensions: Rule<Entry> = ({ srp, rp, lsp, ccis, endpoints, attributes }, { local, negotiated }) => {
  const type = (srp ?? rp)?.pathSetupType ?? PATH_SETUP_TYPE.rsvpTe;
  if (!negotiated.nativeIp && (type === PATH_SETUP_TYPE.nativeIp || ccis?.some(({ kind }) => kind === 'native-ip'))) {
    return unagreed(ERROR.nativeIpNotAdvertised, 'native IP');
  }
  if (!negotiated.pcecc) {
    const central = type === PATH_SETUP_TYPE.pcecc || lsp?.pceAllocation || ccis?.some(({ kind }) => kind === 'label');
    if (central) return unagreed(ERROR.pceccNotAdvertised, 'PCECC');
  }
  if (type === PATH_SETUP_TYPE.sr ? !local.segmentRouting : !ALWAYS_KNOWN_TYPES.includes(type)) {
    return unagreed(ERROR.unsupportedPathSetupType, `path setup type ${type}`);
  }
  const generalized =
    endpoints?.generalized ??
    attributes?.generalizedBandwidth ??
    attributes?.generalizedLoadBalancing ??
    rp?.granularity;
  return generalized && !negotiated.gmpls ? unagreed(ERROR.gmplsCapabilityMissing, 'GMPLS') : undefined;
};

/** An entry with no path, such as the end of synchronisation, reads as RSVP-TE on any session. */
const ALWAYS_KNOWN_TYPES: readonly number[] = [PATH_SETUP_TYPE.rsvpTe, PATH_SETUP_TYPE.pcecc, PATH_SETUP_TYPE.nativeIp];

/** Whether the PCC can set up the path that it is given (RFC 8408 §5, RFC 8664 §5.1). */
const checkPath: Rule<Entry> = (entry, capabilities) => {
  const { rsvpTe, maxSidDepth = Infinity } = capabilities.local;
  if (!rsvpTe && isRsvpPath(entry)) return unagreed(ERROR.unsupportedPathSetupType, 'RSVP-TE');
  const depth = entry.ero?.hops.filter(({ kind }) => kind === 'segment').length ?? 0;
  if (depth > maxSidDepth) {
    return drop(ERROR.unsupportedSegmentCount, `the path has ${depth} segments, and the limit is ${maxSidDepth}`);
  }
  return checkSegments(entry.ero) ?? checkGmplsEndpoints(entry) ?? checkAssociations(entry, capabilities);
};

/** The one check of RFC 8664 §5.2.1 that the codec leaves out, since its erratum tells a PCE to ignore the field. */
function checkSegments(ero: Route | undefined): Verdict | undefined {
  const stray = ero?.hops.some((hop) => hop.kind === 'segment' && hop.strayNaiType);
  return stray ? drop(ERROR.malformedObject, 'a segment has an NAI type and no NAI') : undefined;
}

/** Routers that follow the SR drafts send segments with no path setup type. */
function isRsvpPath({ srp, ero }: Entry): boolean {
  const [first] = ero?.hops ?? [];
  return !srp?.pathSetupType && first !== undefined && first.kind !== 'segment';
}

/** RFC 8231 §5.6, RFC 8281 §5.3.2 and RFC 9604 §5. The LSP object of an instruction describes no LSP of this router. */
function checkLspObject({ lsp, ccis }: StateReport): Verdict | undefined {
  const { plspId, sync, create, speakerEntityId } = lsp;
  if (ccis || (plspId === 0 && !sync)) return undefined;
  if (plspId === 0 || plspId > MAX_PLSP_ID) {
    return (sync ? close : drop)(ERROR.cannotProcessReport, `the PLSP-ID ${plspId} is reserved`);
  }
  if (speakerEntityId !== undefined && !create) {
    return drop(ERROR.speakerIdentityNotAllowed, 'an LSP names the PCE that created it, and has no C flag');
  }
  const breach = bindingBreach(lsp);
  return breach && drop(breach.code, breach.cause);
}

function lacksIdentifiers({ identifiers, remove, plspId }: Lsp): boolean {
  return !identifiers && !remove && plspId !== 0;
}

/** RFC 8231 §7.3.1. */
function checkIdentifiers(report: StateReport): Verdict | undefined {
  if (!lacksIdentifiers(report.lsp) || !isRsvpPath(report)) return undefined;
  return close(ERROR.lspIdentifiersMissing, 'the report of an RSVP-TE LSP does not identify it');
}

/** RFC 8232 §3.2. */
function checkDbVersion({ dbVersion }: Lsp): Verdict | undefined {
  if (dbVersion === undefined) return close(ERROR.dbVersionMissing, 'a report has no LSP-DB version');
  const breach = dbVersionBreach(dbVersion);
  return breach && close(breach.code, breach.cause);
}

/** RFC 9504 §7.4. A removal, or a request to reclaim an LSP, needs no endpoints. */
function checkGmplsEndpoints({ lsp, endpoints, ero }: Entry): Verdict | undefined {
  const gmpls = lsp?.extendedFlags?.gmpls;
  if (gmpls && !endpoints && ero && !lsp?.remove) return drop(ERROR.endpointsMissing, 'a GMPLS LSP has no endpoints');
  if (!endpoints?.generalized) return undefined;
  if (!gmpls) return drop(ERROR.generalizedEndpointForNonGmpls, 'an LSP has generalized endpoints and no G flag');
  const { source, destination } = endpoints.generalized;
  const requested = [source, destination].some((end) => end?.restrictions?.some(({ labelRequest }) => labelRequest));
  return requested ? undefined : drop(ERROR.labelRequestMissing, 'the generalized endpoints have no label request');
}

/** RFC 8697 §6.4. A speaker that lists no types leaves the judgement to its owner. */
const checkAssociations: Rule<Entry> = ({ associations }, { local: { associationTypes } }) => {
  const foreign = associationTypes && associations?.find(({ type }) => !associationTypes.includes(type));
  return foreign && drop(ERROR.unsupportedAssociationType, `the peer used association type ${foreign.type}`);
};
