import { Flags, flagWord, type FlagsOf } from '../wire/flags.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import { tlv, Tlvs, type WithTlvs } from '../wire/tlv.js';

/** The NO-PATH-VECTOR's flags, from RFC 5440 §7.5, RFC 8779 §2.9.1 and RFC 8800 §5.6. */
const REASONS = {
  pceUnavailable: 0x1,
  unknownDestination: 0x2,
  unknownSource: 0x4,
  protectionMismatch: 0x2000,
  noResource: 0x4000,
  granularityNotSupported: 0x8000,
  noEndpointLabel: 0x1_0000,
  noEndpointLabelInRange: 0x2_0000,
  noLabelInRange: 0x4_0000,
  loadBalancingFailed: 0x8_0000,
  disjointPathNotFound: 0x10_0000,
  disjointnessNotSupported: 0x20_0000,
};

export type NoPathReasons = FlagsOf<typeof REASONS>;

/** RFC 5440 §7.5. */
export interface NoPath extends PcepObject, WithTlvs {
  /** 0, the default: no path meets the constraints. 1: a chain of PCEs is broken. */
  readonly natureOfIssue?: number;
  /** The reply's attributes are the constraints that could not be met. */
  readonly unsatisfiedConstraints?: boolean;
  readonly reasons?: NoPathReasons;
}

const FLAGS = new Flags({ unsatisfiedConstraints: 0x8000 });
const TLVS = new Tlvs<NoPath>({ reasons: tlv(1, flagWord(REASONS)) });

export const NO_PATH: ObjectFormat<NoPath> = {
  name: 'NO-PATH',
  objectClass: 3,
  types: [1],
  read(reader) {
    const natureOfIssue = reader.u8();
    const noPath = FLAGS.read(reader.u16(), natureOfIssue ? { natureOfIssue } : {});
    reader.skip(1);
    return TLVS.read(reader, noPath);
  },
  write(writer, noPath) {
    writer.u8(noPath.natureOfIssue ?? 0, 'the nature of the issue');
    writer.u16(FLAGS.bits(noPath), 'the flags');
    writer.zeros(1);
    TLVS.write(writer, noPath);
  },
};
