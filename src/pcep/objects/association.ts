import { ADDRESS_BYTES, familyOf, type IpAddress } from '../../net/address.js';
import { EncodeError } from '../errors.js';
import { BYTES, TEXT, uint32 } from '../wire/fields.js';
import { Flags, flagWord, type FlagsOf } from '../wire/flags.js';
import { FAMILY_TYPES, familyOfType, typeOfAddress, type ObjectFormat, type PcepObject } from '../wire/object.js';
import { tlv, Tlvs, type WithTlvs } from '../wire/tlv.js';
import { fit } from '../wire/writer.js';
import { OBJECTIVE_FUNCTIONS_TLV } from './open.js';

export const ASSOCIATION_TYPE = {
  pathProtection: 1,
  disjoint: 2,
  policy: 3,
  singleSidedBidirectional: 4,
  doubleSidedBidirectional: 5,
  srPolicy: 6,
} as const;

/** A group of LSPs (RFC 8697 §6.1). */
export interface Association extends PcepObject, WithTlvs {
  /** A value of ASSOCIATION_TYPE. */
  readonly type: number;
  readonly id: number;
  readonly source: IpAddress;
  /** The LSP leaves the group. */
  readonly remove?: boolean;
  readonly globalSource?: number;
  /** In an SR policy association, `policy` takes its place. */
  readonly extendedId?: Uint8Array;
  readonly protection?: PathProtection;
  readonly disjointness?: Disjointness;
  /** What the PCE achieved. */
  readonly disjointnessStatus?: Disjointness;
  readonly objectiveFunctions?: readonly number[];
  /** This and the rest are from RFC 9862 §4.4 and §4.5. */
  readonly policy?: SrPolicyId;
  readonly policyName?: string;
  readonly candidatePath?: CandidatePathId;
  readonly candidatePathName?: string;
  readonly preference?: number;
}

/** RFC 8745 §3.2. */
export interface PathProtection {
  /** A value of PROTECTION_TYPE. */
  readonly type: number;
  readonly protecting?: boolean;
  readonly secondary?: boolean;
}

const DISJOINTNESS_FLAGS = { link: 0x1, node: 0x2, srlg: 0x4, shortestPath: 0x8, strict: 0x10 };
/** RFC 8800 §5.2. */
export type Disjointness = FlagsOf<typeof DISJOINTNESS_FLAGS>;

export interface SrPolicyId {
  readonly color: number;
  readonly endpoint: IpAddress;
}

export interface CandidatePathId {
  /** 10 for PCEP, 20 for BGP, 30 for configuration. */
  readonly protocolOrigin: number;
  readonly originatorAs: number;
  readonly originator: IpAddress;
  readonly discriminator: number;
}

const FLAGS = new Flags({ remove: 0x1 });
const PROTECTION_FLAGS = new Flags({ protecting: 0x1, secondary: 0x2 });
const PROTECTION_TYPE_SHIFT = 26;
const EXTENDED_ID = 31;
/** An IPv4 originator is in the last four bytes of an otherwise empty IPv6 address. */
const IPV4_ORIGINATOR_PADDING = ADDRESS_BYTES[6] - ADDRESS_BYTES[4];

const PROTECTION_TLV = tlv<PathProtection>(38, {
  read(reader) {
    const word = reader.u32();
    return PROTECTION_FLAGS.read(word, { type: word >>> PROTECTION_TYPE_SHIFT });
  },
  write: (writer, protection) =>
    writer.word(
      (fit(protection.type, 6, 'the protection type') << PROTECTION_TYPE_SHIFT) | PROTECTION_FLAGS.bits(protection),
    ),
});

const POLICY_TLV = tlv<SrPolicyId>(EXTENDED_ID, {
  read: (reader) => ({ color: reader.u32(), endpoint: reader.address(reader.remaining > ADDRESS_BYTES[4] ? 6 : 4) }),
  write(writer, { color, endpoint }) {
    writer.u32(color, 'the color');
    writer.address(endpoint, familyOf(endpoint), "the policy's endpoint");
  },
});

const CANDIDATE_PATH_TLV = tlv<CandidatePathId>(57, {
  read(reader) {
    const [protocolOrigin, originatorAs] = [reader.u32() >>> 24, reader.u32()];
    const isIpv4 = reader.bytes.subarray(reader.at, reader.at + IPV4_ORIGINATOR_PADDING).every((byte) => byte === 0);
    if (isIpv4) reader.skip(IPV4_ORIGINATOR_PADDING);
    return { protocolOrigin, originatorAs, originator: reader.address(isIpv4 ? 4 : 6), discriminator: reader.u32() };
  },
  write(writer, { protocolOrigin, originatorAs, originator, discriminator }) {
    writer.word(fit(protocolOrigin, 8, 'the protocol origin') << 24);
    writer.u32(originatorAs, "the originator's AS number");
    if (familyOf(originator) === 4) writer.zeros(IPV4_ORIGINATOR_PADDING);
    writer.address(originator, familyOf(originator), 'the originator');
    writer.u32(discriminator, 'the discriminator');
  },
});

const GLOBAL_SOURCE_TLV = tlv(30, uint32('the global association source'));

const TLVS = new Tlvs<Association>({
  globalSource: GLOBAL_SOURCE_TLV,
  extendedId: tlv(EXTENDED_ID, BYTES),
  protection: PROTECTION_TLV,
  disjointness: tlv(46, flagWord(DISJOINTNESS_FLAGS)),
  disjointnessStatus: tlv(47, flagWord(DISJOINTNESS_FLAGS)),
  objectiveFunctions: OBJECTIVE_FUNCTIONS_TLV,
});

const SR_POLICY_TLVS = new Tlvs<Association>({
  globalSource: GLOBAL_SOURCE_TLV,
  policy: POLICY_TLV,
  policyName: tlv(56, TEXT),
  candidatePath: CANDIDATE_PATH_TLV,
  candidatePathName: tlv(58, TEXT),
  preference: tlv(59, uint32('the preference')),
});

function tlvsOf({ type }: Association): Tlvs<Association> {
  return type === ASSOCIATION_TYPE.srPolicy ? SR_POLICY_TLVS : TLVS;
}

export const ASSOCIATION: ObjectFormat<Association> = {
  name: 'ASSOCIATION',
  objectClass: 40,
  types: FAMILY_TYPES,
  typeOf: ({ source }) => typeOfAddress(source),
  read(reader, type) {
    const association = FLAGS.read(reader.u32(), {
      type: reader.u16(),
      id: reader.u16(),
      source: reader.address(familyOfType(type)),
    });
    return tlvsOf(association).read(reader, association);
  },
  write(writer, association) {
    const allowed = tlvsOf(association).names;
    const stray = [...TLVS.names, ...SR_POLICY_TLVS.names].find(
      (name) => association[name as keyof Association] !== undefined && !allowed.includes(name),
    );
    if (stray) throw new EncodeError(`an association of type ${association.type} cannot have ${stray}`);
    writer.word(FLAGS.bits(association));
    writer.u16(association.type, 'the association type');
    writer.u16(association.id, 'the association ID');
    writer.address(association.source, familyOf(association.source), 'the association source');
    tlvsOf(association).write(writer, association);
  },
};

/** Equal for the ASSOCIATION objects of one group (RFC 8697 §6.1). */
export function associationKey({ type, id, source, globalSource, extendedId, policy }: Association): string {
  const extension = policy ? `${policy.color}/${policy.endpoint}` : extendedId?.join('.');
  return [type, id, source, globalSource, extension].join(' ');
}
