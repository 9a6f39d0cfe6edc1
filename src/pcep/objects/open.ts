import { ERROR } from '../error-codes.js';
import { listOf, uint16 } from '../wire/fields.js';
import type { ObjectFormat, PcepObject } from '../wire/object.js';
import { tlv, Tlvs, type Field, type WithTlvs } from '../wire/tlv.js';
import {
  GMPLS_CAPABILITY_TLV,
  PATH_SETUP_CAPABILITY_TLV,
  SR_CAPABILITY_TLV,
  SR_POLICY_CAPABILITY_TLV,
  STATEFUL_CAPABILITY_TLV,
  type GmplsCapability,
  type PathSetupCapability,
  type SrCapability,
  type SrPolicyCapability,
  type StatefulCapability,
} from './capabilities.js';
import { DB_VERSION_TLV, SPEAKER_ENTITY_ID_TLV } from './shared-tlvs.js';

/** The version is in the top three bits of the first byte, both of a message and of the OPEN object. */
export const VERSION = 1;
export const VERSION_SHIFT = 5;

/** The session's characteristics (RFC 5440 §7.3). Times are in seconds. */
export interface Open extends PcepObject, WithTlvs {
  readonly keepalive: number;
  readonly deadTimer: number;
  readonly sessionId: number;
  readonly stateful?: StatefulCapability;
  readonly dbVersion?: bigint;
  readonly speakerEntityId?: string;
  readonly pathSetup?: PathSetupCapability;
  /** The SR capability as a top-level TLV, where the drafts of RFC 8664 had it. */
  readonly draftSr?: SrCapability;
  readonly gmpls?: GmplsCapability;
  readonly srPolicy?: SrPolicyCapability;
  /** Values of OBJECTIVE_FUNCTION (RFC 5541 §2.1). */
  readonly objectiveFunctions?: readonly number[];
  /** Values of ASSOCIATION_TYPE (RFC 8697 §4.1). */
  readonly associationTypes?: readonly number[];
  readonly associationRanges?: readonly AssociationRange[];
}

/** Association IDs that are kept for the operator to configure (RFC 8697 §5). */
export interface AssociationRange {
  readonly type: number;
  readonly start: number;
  readonly count: number;
}

const ASSOCIATION_RANGE: Field<AssociationRange> = {
  read: (reader) => ({ type: reader.u32() & 0xffff, start: reader.u16(), count: reader.u16() }),
  write(writer, { type, start, count }) {
    writer.zeros(2);
    writer.u16(type, 'the association type');
    writer.u16(start, 'the first association ID');
    writer.u16(count, 'the number of association IDs');
  },
};

export const OBJECTIVE_FUNCTIONS_TLV = tlv(4, listOf(uint16('the objective function')));

const TLVS = new Tlvs<Open>({
  stateful: STATEFUL_CAPABILITY_TLV,
  dbVersion: DB_VERSION_TLV,
  speakerEntityId: SPEAKER_ENTITY_ID_TLV,
  pathSetup: PATH_SETUP_CAPABILITY_TLV,
  draftSr: SR_CAPABILITY_TLV,
  gmpls: GMPLS_CAPABILITY_TLV,
  srPolicy: SR_POLICY_CAPABILITY_TLV,
  objectiveFunctions: OBJECTIVE_FUNCTIONS_TLV,
  associationTypes: tlv(35, listOf(uint16('the association type'))),
  associationRanges: tlv(29, listOf(ASSOCIATION_RANGE)),
});

export const OPEN: ObjectFormat<Open> = {
  name: 'OPEN',
  objectClass: 1,
  types: [1],
  read(reader) {
    reader.malformed = ERROR.invalidOpen;
    const version = reader.u8() >> VERSION_SHIFT;
    if (version !== VERSION) reader.fail(`has version ${version}`, ERROR.versionNotSupported, reader.at - 1);
    return TLVS.read(reader, { keepalive: reader.u8(), deadTimer: reader.u8(), sessionId: reader.u8() });
  },
  write(writer, open) {
    writer.u8(VERSION << VERSION_SHIFT, 'the version');
    writer.u8(open.keepalive, 'the keepalive time');
    writer.u8(open.deadTimer, 'the dead timer');
    writer.u8(open.sessionId, 'the session ID');
    TLVS.write(writer, open);
  },
};
