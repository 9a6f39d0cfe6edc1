import type { ErrorCode } from '../error-codes.js';
import { uint32 } from '../wire/fields.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import { tlv, Tlvs, type WithTlvs } from '../wire/tlv.js';

/** RFC 5440 §7.15. Any value of ERROR is one. */
export interface PcepError extends ErrorCode, PcepObject, WithTlvs {
  /** The IDs of synchronised requests that did not arrive. */
  readonly missingRequests?: readonly number[];
}

/** RFC 5440 §7.14. Any value of NOTIFICATION is one. */
export interface Notification extends PcepObject, WithTlvs {
  readonly type: number;
  readonly value: number;
  readonly overloadSeconds?: number;
}

export const NOTIFICATION = {
  pccCancelsRequests: { type: 1, value: 1 },
  pceCancelsRequests: { type: 1, value: 2 },
  overloaded: { type: 2, value: 1 },
  noLongerOverloaded: { type: 2, value: 2 },
  resourceLimitExceeded: { type: 4, value: 1 },
} as const;

/** Errors and notifications have the same layout: a type, a value and TLVs. */
function notice<T extends PcepError | Notification>(name: string, objectClass: number, tlvs: Tlvs<T>): ObjectFormat<T> {
  return {
    name,
    objectClass,
    types: [1],
    read(reader) {
      reader.skip(2);
      return tlvs.read(reader, { type: reader.u8(), value: reader.u8() } as T);
    },
    write(writer, object) {
      writer.zeros(2);
      writer.u8(object.type, `the ${name} type`);
      writer.u8(object.value, `the ${name} value`);
      tlvs.write(writer, object);
    },
  };
}

export const NOTIFICATION_OBJECT = notice(
  'NOTIFICATION',
  12,
  new Tlvs<Notification>({ overloadSeconds: tlv(2, uint32('the duration of the overload')) }),
);

export const PCEP_ERROR = notice(
  'PCEP-ERROR',
  13,
  new Tlvs<PcepError>({ missingRequests: { each: tlv(3, uint32('the request ID')) } }),
);
