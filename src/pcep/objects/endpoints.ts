import { familyOf, type IpAddress } from '../../net/address.js';
import { ERROR } from '../error-codes.js';
import {
  LABEL_REQUEST_TLV,
  LABEL_SET_TLV,
  readLabelSet,
  type LabelRequest,
  type LabelSet,
} from '../gmpls/label-restrictions.js';
import { FAMILY_TYPES, familyOfType, typeOfAddress, type ObjectFormat, type PcepObject } from '../wire/object.js';
import type { Reader } from '../wire/reader.js';
import { enterTlv, leaveTlv, NO_TLVS, writeTlv, type UnknownTlv, type WithTlvs } from '../wire/tlv.js';
import type { Writer } from '../wire/writer.js';
import { ADDRESS_TLV } from './shared-tlvs.js';

/** RFC 5440 §7.6. */
export interface Endpoints extends PcepObject {
  readonly source: IpAddress;
  readonly destination: IpAddress;
  /** Present, even if empty, in the Generalized Endpoint object type. */
  readonly generalized?: GeneralizedEndpoints;
}

/** What RFC 8779 §2.5 adds to the two addresses. */
export interface GeneralizedEndpoints extends WithTlvs {
  readonly source?: EndpointDetails;
  readonly destination?: EndpointDetails;
}

export interface EndpointDetails {
  /** The endpoint is unnumbered, and its address is its router's ID. */
  readonly interfaceId?: number;
  readonly restrictions?: readonly EndpointRestriction[];
}

export interface EndpointRestriction {
  readonly labelRequest?: LabelRequest;
  readonly labelSets?: readonly LabelSet[];
}

const GENERALIZED = 5;
const POINT_TO_POINT = 0;

export const END_POINTS: ObjectFormat<Endpoints> = {
  name: 'END-POINTS',
  objectClass: 4,
  types: [...FAMILY_TYPES, GENERALIZED],
  typeOf: ({ source, generalized }) => (generalized ? GENERALIZED : typeOfAddress(source)),
  read(reader, type) {
    if (type === GENERALIZED) return readGeneralized(reader);
    return { source: reader.address(familyOfType(type)), destination: reader.address(familyOfType(type)) };
  },
  write(writer, { source, destination, generalized }) {
    if (generalized) {
      writer.word(POINT_TO_POINT);
      writeEndpoint(writer, source, generalized.source);
      writeEndpoint(writer, destination, generalized.destination);
      NO_TLVS.write(writer, generalized);
    } else {
      writer.address(source, familyOf(source), 'the source');
      writer.address(destination, familyOf(source), 'the destination');
    }
  },
};

interface EndpointDraft {
  readonly address: IpAddress;
  readonly details: { interfaceId?: number; restrictions?: { labelRequest?: LabelRequest; labelSets?: LabelSet[] }[] };
}

/** Here the order of TLVs matters: restrictions belong to the address before them. */
function readGeneralized(reader: Reader): Endpoints {
  const endpointType = reader.u32() & 0xff;
  if (endpointType !== POINT_TO_POINT)
    reader.fail(`has endpoint type ${endpointType}`, ERROR.unsupportedEndpointType, reader.at - 1);
  const endpoints: EndpointDraft[] = [];
  const unknownTlvs: UnknownTlv[] = [];
  while (reader.remaining > 0) {
    const type = reader.u16();
    const outerEnd = enterTlv(reader, type);
    if (ADDRESS_TLV.types.includes(type)) {
      const { address, ...details } = ADDRESS_TLV.read(reader, type);
      endpoints.push({ address, details });
    } else if (LABEL_REQUEST_TLV.types.includes(type) || LABEL_SET_TLV.types.includes(type)) {
      readRestriction(reader, type, endpoints.at(-1) ?? reader.fail('has a restriction before its first endpoint'));
    } else {
      unknownTlvs.push({ type, value: reader.copy() });
    }
    leaveTlv(reader, outerEnd);
  }
  const [source, destination] = endpoints;
  if (!source || !destination || endpoints.length > 2) reader.fail(`has ${endpoints.length} endpoints instead of 2`);
  const generalized = {
    source: source.details,
    destination: destination.details,
    ...(unknownTlvs.length > 0 && { unknownTlvs }),
  };
  return { source: source.address, destination: destination.address, generalized };
}

function readRestriction(reader: Reader, type: number, { details }: EndpointDraft): void {
  const restrictions = (details.restrictions ??= []);
  const last = restrictions.at(-1);
  if (LABEL_REQUEST_TLV.types.includes(type)) restrictions.push({ labelRequest: LABEL_REQUEST_TLV.read(reader, type) });
  else if (last) (last.labelSets ??= []).push(readLabelSet(reader, last.labelRequest));
  else restrictions.push({ labelSets: [readLabelSet(reader)] });
}

function writeEndpoint(
  writer: Writer,
  address: IpAddress,
  { interfaceId, restrictions = [] }: EndpointDetails = {},
): void {
  writeTlv(writer, ADDRESS_TLV, { address, interfaceId });
  for (const { labelRequest, labelSets = [] } of restrictions) {
    if (labelRequest) writeTlv(writer, LABEL_REQUEST_TLV, labelRequest);
    for (const set of labelSets) writeTlv(writer, LABEL_SET_TLV, set);
  }
}
