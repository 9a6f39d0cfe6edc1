import { ERROR } from '../error-codes.js';
import { Flags } from '../wire/flags.js';
import { padded, uint16At, WORD, type Reader } from '../wire/reader.js';
import { tlv } from '../wire/tlv.js';
import { fit, type Writer } from '../wire/writer.js';

/** RFC 3471 §3.1.1 and RFC 4328 §3.1.1. */
export const LSP_ENCODING = {
  packet: 1,
  ethernet: 2,
  pdh: 3,
  sonetSdh: 5,
  digitalWrapper: 7,
  lambda: 8,
  fiber: 9,
  fiberChannel: 11,
  g709Odu: 12,
  g709OpticalChannel: 13,
} as const;

/** RFC 3471 §3.1.1, RFC 7139 §4, RFC 7688 and RFC 8363. */
export const SWITCHING_TYPE = {
  packet: 1,
  layer2: 51,
  tdm: 100,
  otnTdm: 110,
  lambda: 150,
  wson: 151,
  flexiGrid: 152,
  fiber: 200,
} as const;

/** RFC 3471 §3.5.1. A range is given by its first and last labels. */
export const LABEL_SET_ACTION = { includeList: 0, excludeList: 1, includeRange: 2, excludeRange: 3 } as const;

/** The C-Types of RSVP's LABEL object (RFC 3209 §4.1, RFC 3473 §2.3). */
export const LABEL_TYPE = { mpls: 1, generalized: 2, waveband: 3 } as const;

/** RFC 8779 §2.5.2.4. */
export interface LabelRequest {
  /** A value of LSP_ENCODING. */
  readonly encoding: number;
  /** A value of SWITCHING_TYPE. */
  readonly switchingType: number;
  /** The G-PID, which names the payload. */
  readonly gpid: number;
}

/** RFC 8779 §2.5.2.5. */
export interface LabelSet {
  /** A value of LABEL_SET_ACTION. */
  readonly action: number;
  /** A value of LABEL_TYPE; generalized by default. */
  readonly labelType?: number;
  /** For `decodeLabel`. */
  readonly labels: readonly Uint8Array[];
  readonly upstream?: boolean;
  /** The label that the LSP has now, in a reoptimisation. */
  readonly old?: boolean;
  /** The labels are only preferred. */
  readonly loose?: boolean;
}

export const LABEL_REQUEST_TLV = tlv<LabelRequest>(42, {
  read: (reader) => ({ encoding: reader.u8(), switchingType: reader.u8(), gpid: reader.u16() }),
  write(writer, { encoding, switchingType, gpid }) {
    writer.u8(encoding, 'the LSP encoding');
    writer.u8(switchingType, 'the switching type');
    writer.u16(gpid, 'the G-PID');
  },
});

const FLAGS = new Flags({ upstream: 0x4000, old: 0x8000, loose: 0x1_0000 });
const LABEL_TYPE_BITS = 14;
const FLEXIBLE_GRID = 3;

export const LABEL_SET_TLV = tlv<LabelSet>(43, { read: readLabelSet, write: writeLabelSet });

/** The LABEL-REQUEST that comes before the set says how long its labels are. */
export function readLabelSet(reader: Reader, request?: LabelRequest): LabelSet {
  const start = reader.at;
  const word = reader.u32();
  const labels = reader.list(() => reader.copy(labelBytes(reader, request?.switchingType)));
  const set = FLAGS.read(word, { action: word >>> 24, labelType: word & ((1 << LABEL_TYPE_BITS) - 1), labels });
  if (set.old && set.loose) reader.fail('has a label set that is both old and loose', ERROR.oldLabelLoose, start);
  if (set.old && (set.action !== LABEL_SET_ACTION.includeList || labels.length !== 1)) {
    reader.fail('has an old label set that is not a list of one label', ERROR.oldLabelWrongFormat, start);
  }
  return set;
}

function writeLabelSet(writer: Writer, set: LabelSet): void {
  const labelType = fit(set.labelType ?? LABEL_TYPE.generalized, LABEL_TYPE_BITS, 'the label type');
  writer.word((fit(set.action, 8, 'the action of the label set') << 24) | FLAGS.bits(set) | labelType);
  for (const label of set.labels) writer.words(label, 'the label');
}

function labelBytes({ bytes, at }: Reader, switchingType: number | undefined): number {
  switch (switchingType) {
    case SWITCHING_TYPE.otnTdm:
      return WORD + padded(Math.ceil((uint16At(bytes, at + 2) & 0xfff) / 8));
    case SWITCHING_TYPE.lambda:
    case SWITCHING_TYPE.wson:
    case SWITCHING_TYPE.flexiGrid:
      return (bytes[at] ?? 0) >> 5 === FLEXIBLE_GRID ? 2 * WORD : WORD;
    default:
      return WORD;
  }
}
