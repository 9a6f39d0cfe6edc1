import { ERROR } from '../error-codes.js';
import { EncodeError } from '../errors.js';
import { Flags, flagWord, type FlagsOf } from '../wire/flags.js';
import { padded } from '../wire/reader.js';
import { tlv, Tlvs, type WithTlvs } from '../wire/tlv.js';
import { fit } from '../wire/writer.js';

const STATEFUL_FLAGS = {
  update: 0x1,
  includeDbVersion: 0x2,
  instantiation: 0x4,
  triggeredResync: 0x8,
  deltaSync: 0x10,
  triggeredInitialSync: 0x20,
  color: 0x800,
  /** The P and I flags count in stateful messages (RFC 9753 §3.1). */
  relax: 0x4000,
};
/** RFC 8231 §7.1.1, with the flags of RFC 8232, 8281, 9753 and 9863. */
export type StatefulCapability = FlagsOf<typeof STATEFUL_FLAGS>;
export const STATEFUL_CAPABILITY_TLV = tlv(16, flagWord(STATEFUL_FLAGS));

const PCECC_FLAGS = { labels: 0x1, nativeIp: 0x2 };
/** RFC 9050 §7.1.1 and RFC 9757 §4.1. */
export type PceccCapability = FlagsOf<typeof PCECC_FLAGS>;

const GMPLS_FLAGS = { report: 0x1, update: 0x2, instantiation: 0x4 };
/** RFC 8779 §2.1.2, with the flags of RFC 9504. */
export type GmplsCapability = FlagsOf<typeof GMPLS_FLAGS>;
export const GMPLS_CAPABILITY_TLV = tlv(45, flagWord(GMPLS_FLAGS));

const SR_POLICY_FLAGS = { computationPriority: 0x1, explicitNull: 0x2, invalidation: 0x4, stateless: 0x10 };
/** RFC 9862 §5.1. */
export type SrPolicyCapability = FlagsOf<typeof SR_POLICY_FLAGS>;
export const SR_POLICY_CAPABILITY_TLV = tlv(71, flagWord(SR_POLICY_FLAGS));

/** RFC 8664 §4.1.2. */
export interface SrCapability {
  readonly maxSidDepth: number;
  readonly unlimitedDepth?: boolean;
  readonly resolvesNai?: boolean;
}

const SR_FLAGS = new Flags({ unlimitedDepth: 0x100, resolvesNai: 0x200 });

export const SR_CAPABILITY_TLV = tlv<SrCapability>(26, {
  read(reader) {
    const word = reader.u32();
    return SR_FLAGS.read(word, { maxSidDepth: word & 0xff });
  },
  write: (writer, sr) => writer.word(SR_FLAGS.bits(sr) | fit(sr.maxSidDepth, 8, 'the maximum SID depth')),
});

/** RFC 8408 §3. */
export interface PathSetupCapability extends WithTlvs {
  /** Values of PATH_SETUP_TYPE. */
  readonly types: readonly number[];
  readonly sr?: SrCapability;
  readonly pcecc?: PceccCapability;
}

const SUB_TLVS = new Tlvs<PathSetupCapability>({ sr: SR_CAPABILITY_TLV, pcecc: tlv(1, flagWord(PCECC_FLAGS)) });

export const PATH_SETUP_CAPABILITY_TLV = tlv<PathSetupCapability>(34, {
  read(reader) {
    // RFC 8408 gives a fault in this TLV its own answer, not that of an invalid Open.
    const { malformed } = reader;
    reader.malformed = ERROR.malformedObject;
    const count = reader.u32() & 0xff;
    if (count === 0) reader.fail('lists no path setup type');
    const types = [...reader.copy(count)];
    reader.at = Math.min(padded(reader.at), reader.end);
    const capability = SUB_TLVS.read(reader, { types });
    reader.malformed = malformed;
    return capability;
  },
  write(writer, capability) {
    const { types, sr, pcecc, unknownTlvs } = capability;
    if (types.length === 0) throw new EncodeError('the path setup capability must list at least one type');
    writer.word(fit(types.length, 8, 'the number of path setup types'));
    for (const type of types) writer.u8(type, 'the path setup type');
    // The list's padding counts in the length only when sub-TLVs follow it.
    if (sr ?? pcecc ?? unknownTlvs?.length) writer.pad();
    SUB_TLVS.write(writer, capability);
  },
});
