import type { IpAddress } from '../../net/address.js';
import { EncodeError } from '../errors.js';
import { labelIn, labelWord, stackFieldsIn } from '../wire/mpls-label.js';
import type { Draft } from '../wire/reader.js';
import { tlv } from '../wire/tlv.js';

export const BINDING_TYPE = { label: 0, labelStackEntry: 1, srv6: 2, srv6WithStructure: 3 } as const;

/** A binding label or SID (RFC 9604 §4). With no value, it asks the peer to allocate one. */
export interface Binding {
  /** A value of BINDING_TYPE, which says which of the fields below is used; a label by default. */
  readonly type?: number;
  readonly remove?: boolean;
  readonly label?: number;
  /** The 12 bits after the label in a label stack entry. */
  readonly stackFields?: number;
  readonly sid?: IpAddress;
  /** What follows the SID in a binding with a structure; the whole value in one of an unknown type. */
  readonly data?: Uint8Array;
}

/** The fields that can give the value of each type. */
const VALUE_FIELDS: Partial<Record<number, readonly string[]>> = {
  [BINDING_TYPE.label]: ['label'],
  [BINDING_TYPE.labelStackEntry]: ['label', 'label and stackFields'],
  [BINDING_TYPE.srv6]: ['sid'],
  [BINDING_TYPE.srv6WithStructure]: ['sid and data'],
};

const REMOVE = 0x80;
const STRUCTURE_BYTES = 8;

export const BINDING_TLV_TYPE = 55;

export const BINDING_TLV = tlv<Binding>(BINDING_TLV_TYPE, {
  read(reader) {
    const type = reader.u8();
    const binding: Draft<Binding> = reader.u8() & REMOVE ? { type, remove: true } : { type };
    reader.skip(2);
    if (reader.remaining === 0) return binding;
    if (type === BINDING_TYPE.label) {
      binding.label = labelIn((reader.u16() << 16) | (reader.u8() << 8));
    } else if (type === BINDING_TYPE.labelStackEntry) {
      const entry = reader.u32();
      binding.label = labelIn(entry);
      binding.stackFields = stackFieldsIn(entry);
    } else if (type === BINDING_TYPE.srv6 || type === BINDING_TYPE.srv6WithStructure) {
      binding.sid = reader.address(6);
      if (type === BINDING_TYPE.srv6WithStructure) binding.data = reader.copy(STRUCTURE_BYTES);
    } else {
      binding.data = reader.copy();
    }
    return binding;
  },
  write(writer, { type = BINDING_TYPE.label, remove, label, stackFields, sid, data }) {
    const value = Object.entries({ label, stackFields, sid, data }).flatMap(([name, field]) =>
      field === undefined ? [] : name,
    );
    if (value.length > 0 && !(VALUE_FIELDS[type] ?? ['data']).includes(value.join(' and '))) {
      throw new EncodeError(`a binding of type ${type} cannot be given by ${value.join(' and ')}`);
    }
    if (sid !== undefined && data && data.length !== STRUCTURE_BYTES) {
      throw new EncodeError(
        `the structure of a binding SID has ${data.length} bytes, but must have ${STRUCTURE_BYTES}`,
      );
    }
    writer.u8(type, 'the binding type');
    writer.u8(remove ? REMOVE : 0, 'the flags');
    writer.zeros(2);
    if (label !== undefined) {
      writer.word(labelWord(label, stackFields));
      // A bare label takes three bytes, and the fourth is padding.
      if (type === BINDING_TYPE.label) writer.at--;
    }
    if (sid !== undefined) writer.address(sid, 6, 'the binding SID');
    if (data) writer.copy(data);
  },
});
