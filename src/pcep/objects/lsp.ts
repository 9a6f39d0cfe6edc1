import { BYTES, leadingByte, uint32 } from '../wire/fields.js';
import { flagWord } from '../wire/flags.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import type { Draft } from '../wire/reader.js';
import { tlv, Tlvs, type WithTlvs } from '../wire/tlv.js';
import { fit } from '../wire/writer.js';
import { BINDING_TLV, type Binding } from './binding.js';
import {
  EXTENDED_FLAGS_TLV,
  IDENTIFIERS_TLV,
  INVALIDATION_FLAGS,
  type ExtendedFlags,
  type Invalidation,
  type LspIdentifiers,
} from './lsp-tlvs.js';
import { DB_VERSION_TLV, SPEAKER_ENTITY_ID_TLV, SYMBOLIC_NAME_TLV } from './shared-tlvs.js';

export const OPERATIONAL = { down: 0, up: 1, active: 2, goingDown: 3, goingUp: 4 } as const;

/** RFC 8231 §7.3.3. */
export const LSP_ERROR = {
  unknownReason: 1,
  limitReached: 2,
  tooManyPendingUpdates: 3,
  unacceptableParameters: 4,
  internalError: 5,
  administrativelyDown: 6,
  preempted: 7,
  rsvpSignalingError: 8,
} as const;

/** RFC 8231 §7.3. */
export interface Lsp extends PcepObject, WithTlvs {
  readonly plspId: number;
  /** A value of OPERATIONAL; down by default. */
  readonly operational?: number;
  readonly delegate?: boolean;
  readonly sync?: boolean;
  readonly remove?: boolean;
  readonly administrative?: boolean;
  /** A PCE created the LSP (RFC 8281 §5.3.1). */
  readonly create?: boolean;
  /** The PCE allocates the binding label (RFC 9604 §8). */
  readonly pceAllocation?: boolean;
  readonly identifiers?: LspIdentifiers;
  readonly name?: string;
  /** A value of LSP_ERROR. */
  readonly errorCode?: number;
  /** RSVP's ERROR_SPEC or USER_ERROR_SPEC object, with its header. */
  readonly rsvpError?: Uint8Array;
  readonly dbVersion?: bigint;
  readonly speakerEntityId?: string;
  readonly bindings?: readonly Binding[];
  readonly extendedFlags?: ExtendedFlags;
  /** RFC 9863. `colorOf` also finds the other forms. */
  readonly color?: number;
  /** This and the next two are from RFC 9862 §5.2. */
  readonly computationPriority?: number;
  readonly explicitNullPolicy?: number;
  readonly invalidation?: Invalidation;
}

/** 0 and 0xFFFFF are reserved. */
export const MAX_PLSP_ID = 0xffffe;

const PLSP_ID_BITS = 20;
const PLSP_ID_SHIFT = 12;
const OPERATIONAL_SHIFT = 4;
const DELEGATE = 0x1;
const SYNC = 0x2;
const REMOVE = 0x4;
const ADMINISTRATIVE = 0x8;
const CREATE = 0x80;
const PCE_ALLOCATION = 0x800;

const TLVS = new Tlvs<Lsp>({
  identifiers: IDENTIFIERS_TLV,
  name: SYMBOLIC_NAME_TLV,
  errorCode: tlv(20, uint32('the LSP error code')),
  rsvpError: tlv(21, BYTES),
  dbVersion: DB_VERSION_TLV,
  speakerEntityId: SPEAKER_ENTITY_ID_TLV,
  bindings: { each: BINDING_TLV },
  extendedFlags: EXTENDED_FLAGS_TLV,
  color: tlv(67, uint32('the color')),
  computationPriority: tlv(68, leadingByte('the computation priority')),
  explicitNullPolicy: tlv(69, leadingByte('the explicit null label policy')),
  invalidation: tlv(70, flagWord(INVALIDATION_FLAGS)),
});

/** Every report has one, so its flags are spelled out rather than looked up in a table. */
export const LSP: ObjectFormat<Lsp> = {
  name: 'LSP',
  objectClass: 32,
  types: [1],
  read(reader) {
    const word = reader.u32();
    const lsp: Draft<Lsp> = { plspId: word >>> PLSP_ID_SHIFT, operational: (word >> OPERATIONAL_SHIFT) & 0b111 };
    if (word & DELEGATE) lsp.delegate = true;
    if (word & SYNC) lsp.sync = true;
    if (word & REMOVE) lsp.remove = true;
    if (word & ADMINISTRATIVE) lsp.administrative = true;
    if (word & CREATE) lsp.create = true;
    if (word & PCE_ALLOCATION) lsp.pceAllocation = true;
    return TLVS.read(reader, lsp);
  },
  write(writer, lsp) {
    writer.word(
      (fit(lsp.plspId, PLSP_ID_BITS, 'the PLSP-ID') << PLSP_ID_SHIFT) |
        (fit(lsp.operational ?? OPERATIONAL.down, 3, 'the operational status') << OPERATIONAL_SHIFT) |
        (lsp.delegate ? DELEGATE : 0) |
        (lsp.sync ? SYNC : 0) |
        (lsp.remove ? REMOVE : 0) |
        (lsp.administrative ? ADMINISTRATIVE : 0) |
        (lsp.create ? CREATE : 0) |
        (lsp.pceAllocation ? PCE_ALLOCATION : 0),
    );
    TLVS.write(writer, lsp);
  },
};
