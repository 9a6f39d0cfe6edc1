import { EncodeError } from '../errors.js';
import { Flags } from '../wire/flags.js';
import { padded, WORD, type Reader } from '../wire/reader.js';
import type { Field, UnknownTlv, WithTlvs } from '../wire/tlv.js';

/** RFC 6003 §4. */
export interface EthernetTraffic extends WithTlvs {
  readonly kind: 'ethernet';
  /** 0: given in signalling. 1: a port. 2: frames. */
  readonly switchingGranularity: number;
  readonly mtu: number;
  readonly profiles: readonly BandwidthProfile[];
}

/** RFC 6003 §4.1. Rates are in bytes per second, and bursts in bytes. */
export interface BandwidthProfile {
  readonly index: number;
  readonly committedRate: number;
  readonly committedBurst: number;
  readonly excessRate: number;
  readonly excessBurst: number;
  readonly coupling?: boolean;
  readonly colorAware?: boolean;
}

const PROFILE_TLV = 2;
const PROFILE_TLV_BYTES = 24;
const FLAGS = new Flags({ coupling: 0x1, colorAware: 0x2 });

/** These are RSVP's TLVs, not PCEP's: their length includes their header. */
export const ETHERNET: Field<EthernetTraffic> = {
  read(reader) {
    const profiles: BandwidthProfile[] = [];
    const unknownTlvs: UnknownTlv[] = [];
    const traffic = { kind: 'ethernet', switchingGranularity: reader.u16(), mtu: reader.u16(), profiles } as const;
    do {
      const [type, length] = [reader.u16(), reader.u16()];
      if (length < WORD) reader.fail(`has an Ethernet TLV of length ${length}`);
      const outerEnd = reader.enter(length - WORD);
      if (type === PROFILE_TLV) profiles.push(readProfile(reader));
      else unknownTlvs.push({ type, value: reader.copy() });
      reader.leave(outerEnd);
      reader.skip(padded(length) - length);
    } while (reader.remaining > 0);
    return unknownTlvs.length > 0 ? { ...traffic, unknownTlvs } : traffic;
  },
  write(writer, { switchingGranularity, mtu, profiles, unknownTlvs = [] }) {
    if (profiles.length + unknownTlvs.length === 0) throw new EncodeError('Ethernet traffic needs a bandwidth profile');
    writer.u16(switchingGranularity, 'the switching granularity');
    writer.u16(mtu, 'the MTU');
    for (const profile of profiles) {
      writer.word((PROFILE_TLV << 16) | PROFILE_TLV_BYTES);
      writer.u8(FLAGS.bits(profile), 'the flags');
      writer.u8(profile.index, 'the index of the profile');
      writer.zeros(2);
      writer.amount(profile.committedRate, 'the committed rate');
      writer.amount(profile.committedBurst, 'the committed burst size');
      writer.amount(profile.excessRate, 'the excess rate');
      writer.amount(profile.excessBurst, 'the excess burst size');
    }
    for (const { type, value } of unknownTlvs) {
      writer.u16(type, 'the TLV type');
      writer.u16(WORD + value.length, 'the TLV length');
      writer.copy(value);
      writer.pad();
    }
  },
};

function readProfile(reader: Reader): BandwidthProfile {
  const [flags, index] = [reader.u8(), reader.u8()];
  reader.skip(2);
  return FLAGS.read(flags, {
    index,
    committedRate: reader.amount(),
    committedBurst: reader.amount(),
    excessRate: reader.amount(),
    excessBurst: reader.amount(),
  });
}
