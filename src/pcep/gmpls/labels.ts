import { DecodeError, EncodeError } from '../errors.js';
import { Reader } from '../wire/reader.js';
import type { Field } from '../wire/tlv.js';
import { fit, Writer } from '../wire/writer.js';

/** A wavelength at 193.1 THz + n × spacing (RFC 6205 §3.2). */
export interface DwdmLabel {
  readonly kind: 'dwdm';
  readonly spacingGhz: number;
  readonly n: number;
  /** Tells a node's lasers apart. 0, the default, leaves the choice to the node. */
  readonly identifier?: number;
}

/** A wavelength of 1471 nm + n × 20 nm (RFC 6205 §3.3). */
export interface CwdmLabel {
  readonly kind: 'cwdm';
  readonly n: number;
  readonly identifier?: number;
}

/** A slot of m × 12.5 GHz around 193.1 THz + n × 6.25 GHz (RFC 7699 §4.1). */
export interface FlexiGridLabel {
  readonly kind: 'flexi-grid';
  readonly n: number;
  readonly m: number;
  readonly identifier?: number;
}

/** The tributary slots of an ODU, counted from 1, among the `slotCount` of its link (RFC 7139 §6.1). */
export interface OtnTdmLabel {
  readonly kind: 'otn-tdm';
  readonly tributaryPort: number;
  readonly slotCount: number;
  readonly slots: readonly number[];
}

/** A branch at each level of the multiplex, counted from 1; 0 where the level does not apply (RFC 4606 §3). */
export interface SonetSdhLabel {
  readonly kind: 'sonet-sdh';
  readonly s: number;
  readonly u: number;
  readonly k: number;
  readonly l: number;
  readonly m: number;
}

/** RFC 4328 §4.1. */
export interface G709Label {
  readonly kind: 'g709';
  readonly t1: number;
  readonly t2: number;
  readonly t3: number;
}

export type GeneralizedLabel = DwdmLabel | CwdmLabel | FlexiGridLabel | OtnTdmLabel | SonetSdhLabel | G709Label;

type LabelOf<Kind> = Extract<GeneralizedLabel, { kind: Kind }>;

const GRID = { dwdm: 1, cwdm: 2, flexible: 3 };
/** By the code of the C.S. field. */
const DWDM_SPACINGS_GHZ = [undefined, 100, 50, 25, 12.5];
const CWDM_SPACING = 1;
const FLEXIBLE_SPACING = 5;
const NIBBLE = 0xf;
const FIRST_BIT = 0x8000_0000;

const FORMATS: { [Kind in GeneralizedLabel['kind']]: Field<LabelOf<Kind>> } = {
  dwdm: {
    read(reader) {
      const { spacing, channel } = readLambda(reader, GRID.dwdm);
      return {
        kind: 'dwdm',
        spacingGhz: DWDM_SPACINGS_GHZ[spacing] ?? reader.fail('has an unknown spacing'),
        ...channel,
      };
    },
    write(writer, label) {
      const spacing = DWDM_SPACINGS_GHZ.indexOf(label.spacingGhz);
      if (spacing <= 0)
        throw new EncodeError(`the channel spacing is ${label.spacingGhz} GHz, but must be 100, 50, 25 or 12.5`);
      writeLambda(writer, GRID.dwdm, spacing, label);
    },
  },
  cwdm: {
    read: (reader) => ({ kind: 'cwdm', ...readLambda(reader, GRID.cwdm, CWDM_SPACING).channel }),
    write: (writer, label) => writeLambda(writer, GRID.cwdm, CWDM_SPACING, label),
  },
  'flexi-grid': {
    read: (reader) => ({
      kind: 'flexi-grid',
      ...readLambda(reader, GRID.flexible, FLEXIBLE_SPACING).channel,
      m: reader.u32() >>> 16,
    }),
    write(writer, label) {
      writeLambda(writer, GRID.flexible, FLEXIBLE_SPACING, label);
      writer.word(fit(label.m, 16, 'the slot width m') << 16);
    },
  },
  'otn-tdm': {
    read(reader) {
      const word = reader.u32();
      const slotCount = word & 0xfff;
      const slots: number[] = [];
      for (let i = 0, bitMap = 0; i < slotCount; i++, bitMap <<= 1) {
        if (i % 32 === 0) bitMap = reader.u32();
        if (bitMap & FIRST_BIT) slots.push(i + 1);
      }
      return { kind: 'otn-tdm', tributaryPort: word >>> 20, slotCount, slots };
    },
    write(writer, { tributaryPort, slotCount, slots }) {
      writer.word((fit(tributaryPort, 12, 'the tributary port') << 20) | fit(slotCount, 12, 'the number of slots'));
      const stray = slots.find((slot) => !Number.isInteger(slot) || slot < 1 || slot > slotCount);
      if (stray !== undefined) throw new EncodeError(`the tributary slot ${stray} is not from 1 to ${slotCount}`);
      for (let first = 1; first <= slotCount; first += 32) {
        const inWord = slots.filter((slot) => slot >= first && slot < first + 32);
        writer.word(inWord.reduce((bitMap, slot) => bitMap | (FIRST_BIT >>> (slot - first)), 0));
      }
    },
  },
  'sonet-sdh': {
    read(reader) {
      const [s, rest] = [reader.u16(), reader.u16()];
      return {
        kind: 'sonet-sdh',
        s,
        u: rest >> 12,
        k: (rest >> 8) & NIBBLE,
        l: (rest >> 4) & NIBBLE,
        m: rest & NIBBLE,
      };
    },
    write: (writer, { s, u, k, l, m }) =>
      writer.word(
        (fit(s, 16, 'S') << 16) |
          (fit(u, 4, 'U') << 12) |
          (fit(k, 4, 'K') << 8) |
          (fit(l, 4, 'L') << 4) |
          fit(m, 4, 'M'),
      ),
  },
  g709: {
    read(reader) {
      const word = reader.u32();
      return { kind: 'g709', t1: word & 0b1, t2: (word >> 1) & 0b111, t3: (word >> 4) & 0b11_1111 };
    },
    write: (writer, { t1, t2, t3 }) =>
      writer.word((fit(t3, 6, 't3') << 4) | (fit(t2, 3, 't2') << 1) | fit(t1, 1, 't1')),
  },
};

export function encodeLabel(label: GeneralizedLabel): Uint8Array {
  const format: Field<GeneralizedLabel> = FORMATS[label.kind];
  return Writer.encode((writer) => format.write(writer, label), undefined);
}

/** A label does not say what kind it is; its link does. Undefined if the bytes are not exactly one of that kind. */
export function decodeLabel<Kind extends GeneralizedLabel['kind']>(
  kind: Kind,
  bytes: Uint8Array,
): LabelOf<Kind> | undefined {
  const labels = decodeLabels(kind, bytes);
  return labels?.length === 1 ? labels[0] : undefined;
}

/** For a concatenated signal or a composite slot, whose labels follow each other in one subobject. */
export function decodeLabels<Kind extends GeneralizedLabel['kind']>(
  kind: Kind,
  bytes: Uint8Array,
): LabelOf<Kind>[] | undefined {
  try {
    return new Reader(bytes).list((reader) => FORMATS[kind].read(reader));
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

type Channel = Pick<DwdmLabel, 'n' | 'identifier'>;

function readLambda(reader: Reader, grid: number, onlySpacing?: number): { spacing: number; channel: Channel } {
  const word = reader.u32();
  const [spacing, identifier, n] = [(word >>> 25) & NIBBLE, (word >>> 16) & 0x1ff, (word << 16) >> 16];
  if (word >>> 29 !== grid || spacing !== (onlySpacing ?? spacing)) reader.fail('is of another grid');
  return { spacing, channel: identifier ? { n, identifier } : { n } };
}

function writeLambda(writer: Writer, grid: number, spacing: number, { n, identifier = 0 }: Channel): void {
  if ((n << 16) >> 16 !== n)
    throw new EncodeError(`the channel n is ${n}, but must be a whole number from -32768 to 32767`);
  writer.word((grid << 29) | (spacing << 25) | (fit(identifier, 9, 'the laser identifier') << 16) | (n & 0xffff));
}
