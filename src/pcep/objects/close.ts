import type { ObjectFormat, PcepObject } from '../wire/object.js';
import { NO_TLVS, type WithTlvs } from '../wire/tlv.js';
import { fit } from '../wire/writer.js';

export const CLOSE_REASON = {
  noExplanation: 1,
  deadTimerExpired: 2,
  malformedMessage: 3,
  tooManyUnknownRequests: 4,
  tooManyUnknownMessages: 5,
} as const;

/** RFC 5440 §7.17. */
export interface Close extends PcepObject, WithTlvs {
  /** A value of CLOSE_REASON. */
  readonly reason: number;
}

export const CLOSE: ObjectFormat<Close> = {
  name: 'CLOSE',
  objectClass: 15,
  types: [1],
  read: (reader) => NO_TLVS.read<Close>(reader, { reason: reader.u32() & 0xff }),
  write(writer, close) {
    writer.word(fit(close.reason, 8, 'the reason for closing'));
    NO_TLVS.write(writer, close);
  },
};
