import { ERROR, PATH_SETUP_TYPE, type Open, type SrCapability } from '../../pcep/index.js';
import type { Capabilities } from '../capabilities.js';
import type { Role } from '../settings.js';
import type { Breach } from './phase.js';

/** OF-List, ASSOC-Type-List and OP-CONF-ASSOC-RANGE. The codec keeps a repeated TLV among the unknown ones. */
const SINGLE_TLVS = [4, 35, 29];

const LAST_DB_VERSION = 0xffff_ffff_ffff_ffffn;

/** The first and last values are reserved (RFC 8232 §3.2). */
export function dbVersionBreach(version: bigint | undefined): Breach | undefined {
  if (version !== 0n && version !== LAST_DB_VERSION) return undefined;
  return { code: ERROR.invalidDbVersion, cause: `the LSP-DB version ${version} is reserved` };
}

/** The TLVs of an Open that offers these capabilities. */
export function advertise(local: Capabilities, role: Role): Partial<Open> {
  const { pcecc: labels, nativeIp, associationTypes } = local;
  const types = setupTypes(local);
  const stateful = {
    update: local.update,
    instantiation: local.instantiation,
    includeDbVersion: local.dbVersion,
    deltaSync: local.incrementalSync,
    triggeredResync: local.triggeredResync,
    triggeredInitialSync: local.triggeredInitialSync,
    color: local.color,
  };
  const pathSetup = {
    types,
    ...(local.segmentRouting && { sr: srCapability(role === 'pcc' ? local.maxSidDepth : undefined) }),
    ...((labels || nativeIp) && { pcecc: { labels, nativeIp } }),
  };
  const gmpls = { report: local.gmplsReport, update: local.gmplsUpdate, instantiation: local.gmplsInstantiation };
  return {
    ...(local.stateful && { stateful }),
    ...(types.some((type) => type !== PATH_SETUP_TYPE.rsvpTe) && { pathSetup }),
    ...(local.gmpls && { gmpls }),
    ...(associationTypes?.length ? { associationTypes } : {}),
  };
}

function srCapability(maxSidDepth: number | undefined): SrCapability {
  return maxSidDepth ? { maxSidDepth } : { maxSidDepth: 0, unlimitedDepth: true };
}

function setupTypes({ rsvpTe, segmentRouting, pcecc, nativeIp }: Capabilities): number[] {
  return [
    ...(rsvpTe ? [PATH_SETUP_TYPE.rsvpTe] : []),
    ...(segmentRouting ? [PATH_SETUP_TYPE.sr] : []),
    ...(pcecc ? [PATH_SETUP_TYPE.pcecc] : []),
    ...(nativeIp ? [PATH_SETUP_TYPE.nativeIp] : []),
  ];
}

/** With no list, a speaker does RSVP-TE (RFC 8408 §3), and SR too if it says so as the drafts did. */
function listedTypes({ pathSetup, draftSr }: Open): readonly number[] {
  return pathSetup?.types ?? (draftSr ? [PATH_SETUP_TYPE.rsvpTe, PATH_SETUP_TYPE.sr] : [PATH_SETUP_TYPE.rsvpTe]);
}

/** What an Open offers. A sub-TLV counts only beside its path setup type. */
export function capabilitiesOf(open: Open): Capabilities {
  const { stateful, pathSetup, gmpls, associationTypes } = open;
  const types = listedTypes(open);
  const segmentRouting = types.includes(PATH_SETUP_TYPE.sr);
  const sr = segmentRouting ? (pathSetup?.sr ?? open.draftSr) : undefined;
  return {
    stateful: stateful !== undefined,
    update: stateful?.update ?? false,
    instantiation: stateful?.instantiation ?? false,
    dbVersion: stateful?.includeDbVersion ?? false,
    incrementalSync: stateful?.deltaSync ?? false,
    triggeredResync: stateful?.triggeredResync ?? false,
    triggeredInitialSync: stateful?.triggeredInitialSync ?? false,
    ...(stateful?.color && { color: true }),
    rsvpTe: types.includes(PATH_SETUP_TYPE.rsvpTe),
    segmentRouting,
    ...(sr?.maxSidDepth && !sr.unlimitedDepth ? { maxSidDepth: sr.maxSidDepth } : {}),
    pcecc: types.includes(PATH_SETUP_TYPE.pcecc) && (pathSetup?.pcecc?.labels ?? false),
    nativeIp: types.includes(PATH_SETUP_TYPE.nativeIp) && (pathSetup?.pcecc?.nativeIp ?? false),
    gmpls: gmpls !== undefined,
    gmplsReport: gmpls?.report ?? false,
    gmplsUpdate: gmpls?.update ?? false,
    gmplsInstantiation: gmpls?.instantiation ?? false,
    ...(associationTypes && { associationTypes }),
  };
}

/** Why the peer's Open must end the session, if it must. */
export function openBreach(open: Open, local: Capabilities, role: Role): Breach | undefined {
  const types = listedTypes(open);
  const sr = open.pathSetup?.sr;
  if (open.unknownTlvs?.some(({ type }) => SINGLE_TLVS.includes(type))) {
    return { code: ERROR.invalidOpen, cause: 'the Open repeats a TLV that may come only once' };
  }
  const versioned = local.dbVersion && open.stateful?.includeDbVersion;
  const breach = pceccBreach(open) ?? (versioned ? dbVersionBreach(open.dbVersion) : undefined);
  if (breach) return breach;
  const usesSr = local.segmentRouting && types.includes(PATH_SETUP_TYPE.sr);
  if (role === 'pce' && usesSr && sr?.maxSidDepth === 0 && !sr.unlimitedDepth) {
    return { code: ERROR.msdMustBeNonzero, cause: 'the Open gives a maximum SID depth of 0' };
  }
  if (!setupTypes(local).some((type) => types.includes(type))) {
    return { code: ERROR.mismatchedPathSetupType, cause: `the peer offers only path setup type ${types.join(', ')}` };
  }
  return undefined;
}

/** RFC 9050 §5.4 and RFC 9757 §4.1. */
function pceccBreach({ pathSetup, stateful }: Open): Breach | undefined {
  const nativeIp = pathSetup?.types.includes(PATH_SETUP_TYPE.nativeIp);
  if (!nativeIp && !pathSetup?.types.includes(PATH_SETUP_TYPE.pcecc)) return undefined;
  if (!pathSetup?.pcecc) {
    return { code: ERROR.pceccCapabilityMissing, cause: 'the Open lists a PCECC path setup type without its sub-TLV' };
  }
  if (nativeIp && !pathSetup.pcecc.nativeIp) {
    return { code: ERROR.nativeIpCapabilityMissing, cause: 'the Open lists native IP without the N flag' };
  }
  if (!stateful?.instantiation) {
    return { code: ERROR.statefulNotAdvertised, cause: 'the Open offers PCECC without stateful instantiation' };
  }
  return undefined;
}

/** Where an Open departs from RFC 8664 as deployed routers do. */
export function openNotice(open: Open): string | undefined {
  if (open.pathSetup?.sr || !listedTypes(open).includes(PATH_SETUP_TYPE.sr)) return undefined;
  return open.draftSr
    ? 'the peer gives its SR capability as a top-level TLV, as the drafts of RFC 8664 did'
    : 'the peer offers SR without the SR-PCE-CAPABILITY sub-TLV, so its SID depth is unknown';
}
