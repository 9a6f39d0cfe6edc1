import { Flags } from '../wire/flags.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import { tlv, Tlvs, type WithTlvs } from '../wire/tlv.js';
import { fit } from '../wire/writer.js';

/** LSP Attributes (RFC 5440 §7.11). The affinities are 32-bit masks, 0 by default. Priority 0 is the highest. */
export interface Lspa extends PcepObject, WithTlvs {
  readonly excludeAny?: number;
  readonly includeAny?: number;
  readonly includeAll?: number;
  readonly setupPriority: number;
  readonly holdingPriority: number;
  readonly localProtection?: boolean;
  /** RFC 9488. */
  readonly enforceProtection?: boolean;
  readonly protection?: ProtectionAttribute;
}

/** The kinds of recovery of an LSP or a segment (RFC 4872 §14.1). */
export const PROTECTION_TYPE = {
  unprotected: 0x00,
  fullRerouting: 0x01,
  reroutingWithoutExtraTraffic: 0x02,
  oneToN: 0x04,
  onePlusOneUnidirectional: 0x08,
  onePlusOneBidirectional: 0x10,
} as const;

/** RFC 8779 §2.8, which takes its fields from RFC 4872 §14.1 and RFC 4873 §6.1. */
export interface ProtectionAttribute {
  /** A value of PROTECTION_TYPE. */
  readonly lspFlags: number;
  /** The link protection types of RFC 3471 §7.1. */
  readonly linkFlags: number;
  /** A value of PROTECTION_TYPE. */
  readonly segmentFlags: number;
  readonly secondary?: boolean;
  readonly protecting?: boolean;
  readonly notification?: boolean;
  readonly operational?: boolean;
  readonly inPlace?: boolean;
  readonly required?: boolean;
}

const END_TO_END_FLAGS = new Flags({
  secondary: 0x8000_0000,
  protecting: 0x4000_0000,
  notification: 0x2000_0000,
  operational: 0x1000_0000,
});
const SEGMENT_FLAGS = new Flags({ inPlace: 0x8000_0000, required: 0x4000_0000 });
const TYPE_BITS = 6;
const TYPE_MASK = 0x3f;

const PROTECTION_TLV = tlv<ProtectionAttribute>(44, {
  read(reader) {
    const [endToEnd, segment] = [reader.u32(), reader.u32()];
    const types = {
      lspFlags: (endToEnd >>> 16) & TYPE_MASK,
      linkFlags: endToEnd & TYPE_MASK,
      segmentFlags: (segment >>> 16) & TYPE_MASK,
    };
    return SEGMENT_FLAGS.read(segment, END_TO_END_FLAGS.read(endToEnd, types));
  },
  write(writer, protection) {
    const lspFlags = fit(protection.lspFlags, TYPE_BITS, 'the LSP protection type');
    const linkFlags = fit(protection.linkFlags, TYPE_BITS, 'the link protection type');
    const segmentFlags = fit(protection.segmentFlags, TYPE_BITS, 'the segment recovery type');
    writer.word(END_TO_END_FLAGS.bits(protection) | (lspFlags << 16) | linkFlags);
    writer.word(SEGMENT_FLAGS.bits(protection) | (segmentFlags << 16));
  },
});

const FLAGS = new Flags({ localProtection: 0x100, enforceProtection: 0x200 });
const TLVS = new Tlvs<Lspa>({ protection: PROTECTION_TLV });

export const LSPA: ObjectFormat<Lspa> = {
  name: 'LSPA',
  objectClass: 9,
  types: [1],
  read(reader) {
    const lspa = {
      excludeAny: reader.u32(),
      includeAny: reader.u32(),
      includeAll: reader.u32(),
      setupPriority: reader.u8(),
      holdingPriority: reader.u8(),
    };
    return TLVS.read(reader, FLAGS.read(reader.u16(), lspa));
  },
  write(writer, lspa) {
    writer.u32(lspa.excludeAny ?? 0, 'exclude-any');
    writer.u32(lspa.includeAny ?? 0, 'include-any');
    writer.u32(lspa.includeAll ?? 0, 'include-all');
    writer.u8(lspa.setupPriority, 'the setup priority');
    writer.u8(lspa.holdingPriority, 'the holding priority');
    writer.u16(FLAGS.bits(lspa), 'the flags');
    TLVS.write(writer, lspa);
  },
};
