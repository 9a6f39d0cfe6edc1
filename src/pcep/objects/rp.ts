import { granularityBits, granularityIn, type Granularity } from '../gmpls/granularity.js';
import { Flags } from '../wire/flags.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import type { Draft } from '../wire/reader.js';
import { Tlvs, type WithTlvs } from '../wire/tlv.js';
import { fit } from '../wire/writer.js';
import { PATH_SETUP_TYPE_TLV } from './shared-tlvs.js';

/** Request Parameters (RFC 5440 §7.4). The encoder sets or clears its P flag as each message requires. */
export interface Rp extends PcepObject, WithTlvs {
  readonly id: number;
  /** From 1 (lowest) to 7; absent if unspecified. */
  readonly priority?: number;
  readonly reoptimization?: boolean;
  readonly bidirectional?: boolean;
  /** In a request, a loose path is acceptable; in a reply, the path is loose. */
  readonly loose?: boolean;
  /** The reply should name the objective function that was used (RFC 5541 §3.3). */
  readonly supplyObjectiveFunction?: boolean;
  readonly granularity?: Granularity;
  readonly pathSetupType?: number;
}

const FLAGS = new Flags({ reoptimization: 0x08, bidirectional: 0x10, loose: 0x20, supplyObjectiveFunction: 0x80 });
const PRIORITY_MASK = 0b111;
const GRANULARITY_SHIFT = 15;
const TLVS = new Tlvs<Rp>({ pathSetupType: PATH_SETUP_TYPE_TLV });

export const RP: ObjectFormat<Rp> = {
  name: 'RP',
  objectClass: 2,
  types: [1],
  read(reader) {
    const word = reader.u32();
    const rp: Draft<Rp> = FLAGS.read(word, { id: reader.u32() });
    if (word & PRIORITY_MASK) rp.priority = word & PRIORITY_MASK;
    const granularity = granularityIn(word >>> GRANULARITY_SHIFT);
    if (granularity) rp.granularity = granularity;
    return TLVS.read(reader, rp);
  },
  write(writer, rp) {
    const granularity = granularityBits(rp.granularity) << GRANULARITY_SHIFT;
    writer.word(granularity | FLAGS.bits(rp) | fit(rp.priority ?? 0, 3, 'the priority of the request'));
    writer.u32(rp.id, 'the request ID');
    TLVS.write(writer, rp);
  },
};
