import { labelIn, labelWord } from '../wire/mpls-label.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import type { Draft } from '../wire/reader.js';
import { Tlvs, type WithTlvs } from '../wire/tlv.js';
import type { NativeIpInstruction } from './native-ip.js';
import { ADDRESS_TLV, SYMBOLIC_NAME_TLV, type InterfaceAddress } from './shared-tlvs.js';

/** Central Controller Instructions. */
export type Cci = LabelCci | NativeIpCci;

/** RFC 9050 §7.3. */
export interface LabelCci extends PcepObject, WithTlvs {
  readonly kind: 'label';
  /** The CC-ID. */
  readonly id: number;
  /** With `pccAllocation`, 0 asks for any label. */
  readonly label: number;
  /** The O flag: an out-label. */
  readonly out?: boolean;
  /** The C flag: the PCC allocates the label. */
  readonly pccAllocation?: boolean;
  /** The next hop of an out-label. On an in-label, the local interface. */
  readonly nextHop?: InterfaceAddress;
}

/** RFC 9757 §7.1, with the one object that follows it on the wire. */
export interface NativeIpCci extends PcepObject, WithTlvs {
  readonly kind: 'native-ip';
  /** The CC-ID. */
  readonly id: number;
  readonly name?: string;
  readonly instruction: NativeIpInstruction;
}

const OUT = 0x1;
const PCC_ALLOCATION = 0x2;
const LABEL_TLVS = new Tlvs<LabelCci>({ nextHop: ADDRESS_TLV });

export const LABEL_CCI: ObjectFormat<LabelCci> = {
  name: 'CCI',
  objectClass: 44,
  types: [1],
  read(reader) {
    const id = reader.u32();
    const flags = reader.u32();
    const cci: Draft<LabelCci> = { kind: 'label', id, label: labelIn(reader.u32()) };
    if (flags & OUT) cci.out = true;
    if (flags & PCC_ALLOCATION) cci.pccAllocation = true;
    return LABEL_TLVS.read(reader, cci);
  },
  write(writer, cci) {
    writer.u32(cci.id, 'the CC-ID');
    writer.word((cci.out ? OUT : 0) | (cci.pccAllocation ? PCC_ALLOCATION : 0));
    writer.word(labelWord(cci.label));
    LABEL_TLVS.write(writer, cci);
  },
};

type NativeIpCciObject = Omit<NativeIpCci, 'instruction'>;

const NATIVE_IP_TLVS = new Tlvs<NativeIpCciObject>({ name: SYMBOLIC_NAME_TLV });

export const NATIVE_IP_CCI: ObjectFormat<NativeIpCciObject> = {
  name: LABEL_CCI.name,
  objectClass: LABEL_CCI.objectClass,
  types: [2],
  read(reader) {
    const id = reader.u32();
    reader.skip(4);
    return NATIVE_IP_TLVS.read(reader, { kind: 'native-ip', id });
  },
  write(writer, cci) {
    writer.u32(cci.id, 'the CC-ID');
    writer.zeros(4);
    NATIVE_IP_TLVS.write(writer, cci);
  },
};
