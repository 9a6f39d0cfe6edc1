import type { ObjectFormat, PcepObject } from '../wire/object.js';
import { NO_TLVS, type WithTlvs } from '../wire/tlv.js';

/** RFC 5541 §4 and RFC 8800 §5.3. */
export const OBJECTIVE_FUNCTION = {
  minimumCost: 1,
  minimumLoad: 2,
  maximumResidualBandwidth: 3,
  minimumAggregateBandwidth: 4,
  minimumMostLoadedLink: 5,
  minimumCumulativeCost: 6,
  minimumSharedLinks: 15,
  minimumSharedSrlgs: 16,
  minimumSharedNodes: 17,
} as const;

/** RFC 5541 §3.1. */
export interface ObjectiveFunction extends PcepObject, WithTlvs {
  /** A value of OBJECTIVE_FUNCTION. */
  readonly code: number;
}

export const OF: ObjectFormat<ObjectiveFunction> = {
  name: 'OF',
  objectClass: 21,
  types: [1],
  read: (reader) => NO_TLVS.read<ObjectiveFunction>(reader, { code: reader.u32() >>> 16 }),
  write(writer, objective) {
    writer.u16(objective.code, 'the objective function');
    writer.zeros(2);
    NO_TLVS.write(writer, objective);
  },
};
