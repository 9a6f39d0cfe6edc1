import type { ObjectFormat, PcepObject } from '../wire/object.js';
import type { Draft } from '../wire/reader.js';
import { Tlvs, type WithTlvs } from '../wire/tlv.js';
import { PATH_SETUP_TYPE_TLV } from './shared-tlvs.js';

/** Stateful PCE Request Parameters (RFC 8231 §7.2). */
export interface Srp extends PcepObject, WithTlvs {
  /** 0 in a report that answers no request. */
  readonly id: number;
  /** RFC 8281 §5.2. */
  readonly remove?: boolean;
  /** The PCE asks for the delegation (RFC 8741 §3). */
  readonly controlRequest?: boolean;
  /** A value of PATH_SETUP_TYPE. Absent means RSVP-TE. */
  readonly pathSetupType?: number;
}

const REMOVE = 0x1;
const CONTROL_REQUEST = 0x2;
const TLVS = new Tlvs<Srp>({ pathSetupType: PATH_SETUP_TYPE_TLV });

export const SRP: ObjectFormat<Srp> = {
  name: 'SRP',
  objectClass: 33,
  types: [1],
  read(reader) {
    const flags = reader.u32();
    const srp: Draft<Srp> = { id: reader.u32() };
    if (flags & REMOVE) srp.remove = true;
    if (flags & CONTROL_REQUEST) srp.controlRequest = true;
    return TLVS.read(reader, srp);
  },
  write(writer, srp) {
    writer.word((srp.remove ? REMOVE : 0) | (srp.controlRequest ? CONTROL_REQUEST : 0));
    writer.u32(srp.id, 'the SRP-ID');
    TLVS.write(writer, srp);
  },
};
