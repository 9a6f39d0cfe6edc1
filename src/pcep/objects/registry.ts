import { ERROR, type ErrorCode } from '../error-codes.js';
import { OBJECT_TYPE_SHIFT, type ObjectFormat, type OpaqueObject, type PcepObject } from '../wire/object.js';
import { ASSOCIATION } from './association.js';
import {
  BANDWIDTH,
  EXISTING_BANDWIDTH,
  EXISTING_GENERALIZED_BANDWIDTH,
  GENERALIZED_BANDWIDTH,
  GENERALIZED_LOAD_BALANCING,
  LOAD_BALANCING,
} from './bandwidth.js';
import { LABEL_CCI, NATIVE_IP_CCI } from './cci.js';
import { CLOSE } from './close.js';
import { END_POINTS } from './endpoints.js';
import { INTER_LAYER, REQ_ADAP_CAP, SERVER_INDICATION, SWITCH_LAYER } from './inter-layer.js';
import { LSP } from './lsp.js';
import { LSPA } from './lspa.js';
import { METRIC } from './metric.js';
import { BPI, EPR, PPA } from './native-ip.js';
import { NO_PATH } from './no-path.js';
import { NOTIFICATION_OBJECT, PCEP_ERROR } from './notice.js';
import { OF } from './objective-function.js';
import { OPEN } from './open.js';
import { ERO, IRO, RRO, XRO } from './routes.js';
import { RP } from './rp.js';
import { SRP } from './srp.js';
import { SVEC } from './svec.js';
import { VENDOR_INFORMATION } from './vendor.js';

export type AnyFormat = ObjectFormat<PcepObject>;

/** The objects that make up an attribute list. */
export const ATTRIBUTE_FORMATS: readonly AnyFormat[] = [
  OF,
  LSPA,
  BANDWIDTH,
  EXISTING_BANDWIDTH,
  GENERALIZED_BANDWIDTH,
  EXISTING_GENERALIZED_BANDWIDTH,
  METRIC,
  IRO,
  XRO,
  LOAD_BALANCING,
  GENERALIZED_LOAD_BALANCING,
  INTER_LAYER,
  SWITCH_LAYER,
  REQ_ADAP_CAP,
  SERVER_INDICATION,
];

export const CCI_FORMATS: readonly AnyFormat[] = [LABEL_CCI, NATIVE_IP_CCI, BPI, EPR, PPA];

const FORMATS: readonly AnyFormat[] = [
  ...[OPEN, CLOSE, PCEP_ERROR, NOTIFICATION_OBJECT],
  ...[RP, SVEC, NO_PATH, SRP, LSP],
  ...[END_POINTS, ERO, RRO, ASSOCIATION, VENDOR_INFORMATION],
  ...ATTRIBUTE_FORMATS,
  ...CCI_FORMATS,
];

const BY_CLASS_AND_TYPE = new Map(
  FORMATS.flatMap((format) => format.types.map((type) => [(format.objectClass << OBJECT_TYPE_SHIFT) | type, format])),
);

export function formatOf(objectClass: number, objectType: number): AnyFormat | undefined {
  return BY_CLASS_AND_TYPE.get((objectClass << OBJECT_TYPE_SHIFT) | objectType);
}

/** The answer to a path request's unknown object with the P flag, if there is one among these (RFC 5440 §7.2). */
export function unknownObjectError(objects: readonly OpaqueObject[] = []): ErrorCode | undefined {
  const unknown = objects.find(
    ({ mandatory, objectClass, objectType }) => mandatory && !formatOf(objectClass, objectType),
  );
  if (!unknown) return undefined;
  const classIsKnown = FORMATS.some(({ objectClass }) => objectClass === unknown.objectClass);
  return classIsKnown ? ERROR.unrecognizedObjectType : ERROR.unrecognizedObjectClass;
}
