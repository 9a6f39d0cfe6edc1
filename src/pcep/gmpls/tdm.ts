import type { Field } from '../wire/tlv.js';
import type { Writer } from '../wire/writer.js';

/** Elementary signals, by their SDH names; SONET's are VT1.5, VT2, VT3, VT6, STS-1 and STS-3c (RFC 4606 §2.1). */
export const SDH_SIGNAL = {
  vc11: 1,
  vc12: 2,
  vt3: 3,
  vc2: 4,
  vc3: 5,
  vc4: 6,
  stm0: 7,
  stm1: 8,
  stm4: 9,
  stm16: 10,
  stm64: 11,
  stm256: 12,
} as const;

/** RFC 4328 §3.2.1 and RFC 7139 §5. */
export const OTN_SIGNAL = {
  odu1: 1,
  odu2: 2,
  odu3: 3,
  odu4: 4,
  och2G5: 6,
  och10G: 7,
  och40G: 8,
  och100G: 9,
  odu0: 10,
  odu2e: 11,
  oduFlexCbr: 20,
  oduFlexGfpResizable: 21,
  oduFlexGfp: 22,
} as const;

interface Signal {
  readonly signalType: number;
  /** NVC: how many signals are virtually concatenated; 0 for none. */
  readonly virtualComponents: number;
  /** MT: how many such signals make up the LSP; at least 1. */
  readonly multiplier: number;
}

/** RFC 4606 §2.1. The signal type is a value of SDH_SIGNAL. */
export interface SonetSdhTraffic extends Signal {
  readonly kind: 'sonet-sdh';
  /** RCC: 1 for standard contiguous concatenation. */
  readonly contiguousConcatenation: number;
  /** NCC. */
  readonly contiguousComponents: number;
  readonly transparency: number;
  readonly profile: number;
}

/** RFC 4328 §3.2. The signal type is a value of OTN_SIGNAL. */
export interface G709Traffic extends Signal {
  readonly kind: 'g709';
  /** NMC: how many tributary slots the signal takes. */
  readonly multiplexedComponents: number;
}

/** RFC 7139 §5. The signal type is a value of OTN_SIGNAL. */
export interface OtnTdmTraffic extends Signal {
  readonly kind: 'otn-tdm';
  /** The rate of an ODUflex; 0 for other signals. */
  readonly bytesPerSecond: number;
}

export const SONET_SDH: Field<SonetSdhTraffic> = {
  read: (reader) => ({
    kind: 'sonet-sdh',
    signalType: reader.u8(),
    contiguousConcatenation: reader.u8(),
    contiguousComponents: reader.u16(),
    virtualComponents: reader.u16(),
    multiplier: reader.u16(),
    transparency: reader.u32(),
    profile: reader.u32(),
  }),
  write(writer, traffic) {
    writeSignal(writer, traffic, traffic.contiguousConcatenation, traffic.contiguousComponents);
    writer.u32(traffic.transparency, 'the transparency');
    writer.u32(traffic.profile, 'the profile');
  },
};

export const G709: Field<G709Traffic> = {
  read(reader) {
    const signalType = reader.u16() >>> 8;
    const counts = { multiplexedComponents: reader.u16(), virtualComponents: reader.u16(), multiplier: reader.u16() };
    reader.skip(4);
    return { kind: 'g709', signalType, ...counts };
  },
  write(writer, traffic) {
    writeSignal(writer, traffic, 0, traffic.multiplexedComponents);
    writer.zeros(4);
  },
};

export const OTN_TDM: Field<OtnTdmTraffic> = {
  read: (reader) => ({
    kind: 'otn-tdm',
    signalType: reader.u32() >>> 24,
    virtualComponents: reader.u16(),
    multiplier: reader.u16(),
    bytesPerSecond: reader.amount(),
  }),
  write(writer, traffic) {
    writeSignal(writer, traffic, 0, 0);
    writer.amount(traffic.bytesPerSecond, 'the bit rate');
  },
};

/** The first two words, whose layout all three share. */
function writeSignal(writer: Writer, signal: Signal, concatenation: number, components: number): void {
  writer.u8(signal.signalType, 'the signal type');
  writer.u8(concatenation, 'the contiguous concatenation');
  writer.u16(components, 'the number of components');
  writer.u16(signal.virtualComponents, 'the number of virtual components');
  writer.u16(signal.multiplier, 'the multiplier');
}
