import { ERROR } from '../error-codes.js';
import { EncodeError } from '../errors.js';
import { uint16At, type Draft, type Reader } from '../wire/reader.js';
import { fit, type Writer } from '../wire/writer.js';
import {
  LEADING_FLAG,
  readLabel,
  readPrefix,
  readSubobjects,
  readUnnumbered,
  SUBOBJECT,
  writeLabel,
  writePrefix,
  writeSubobjects,
  writeUnnumbered,
  type AddressSubobject,
  type AsSubobject,
  type LabelSubobject,
  type UnknownSubobject,
  type UnnumberedSubobject,
} from './common.js';
import { readExclusion, writeExclusion, type Exclusion } from './exclusion.js';
import { readSegment, writeSegment, type SegmentSubobject } from './segment.js';

/** EXRS: what to avoid between the hops before and after it in an IRO (RFC 5521 §2.2). */
interface ExclusionsSubobject {
  readonly kind: 'exclude';
  readonly exclusions: readonly Exclusion[];
}

/** A subobject of an ERO, RRO or IRO. */
export type Hop = (
  | AddressSubobject
  | UnnumberedSubobject
  | AsSubobject
  | LabelSubobject
  | SegmentSubobject
  | ExclusionsSubobject
  | UnknownSubobject
) & {
  /** Not in an RRO. */
  readonly loose?: boolean;
  /** Only on an RRO's addresses and unnumbered interfaces: the state of protection (RFC 3209 §4.4.1). */
  readonly flags?: number;
};

/** The three objects number and flag their subobjects a little differently. */
export type RouteName = 'ERO' | 'RRO' | 'IRO';

export function readHop(reader: Reader, firstByte: number, route: RouteName): Hop {
  if (route === 'RRO' || firstByte < LEADING_FLAG) return readBody(reader, firstByte, route);
  const hop: Draft<Hop> = readBody(reader, firstByte - LEADING_FLAG, route);
  hop.loose = true;
  return hop;
}

export function writeHop(writer: Writer, hop: Hop, route: RouteName): number {
  if (hop.loose && route === 'RRO') throw new EncodeError('a hop of an RRO cannot be loose');
  return writeBody(writer, hop, route) | (hop.loose ? LEADING_FLAG : 0);
}

function readBody(reader: Reader, type: number, route: RouteName): Hop {
  switch (type) {
    case SUBOBJECT.ipv4:
    case SUBOBJECT.ipv6:
      return withFlags(readPrefix(reader, type === SUBOBJECT.ipv4 ? 4 : 6), reader.u8(), route);
    case SUBOBJECT.unnumbered: {
      const flags = reader.u16() >> 8;
      return withFlags(readUnnumbered(reader), flags, route);
    }
    case SUBOBJECT.draftSegment:
    case SUBOBJECT.segment: {
      // Type 5 has since been given to other subobjects, all of which start with two bytes of zero.
      const draft = type === SUBOBJECT.draftSegment;
      if (draft && (reader.remaining < 2 || uint16At(reader.bytes, reader.at) === 0)) break;
      return readSegment(reader, draft, route === 'RRO' ? ERROR.rroSidAndNaiAbsent : ERROR.eroSidAndNaiAbsent);
    }
    case labelTypeIn(route):
      return readLabel(reader);
    case SUBOBJECT.as:
      if (route === 'RRO') break;
      return { kind: 'as', asNumber: reader.u16() };
    case SUBOBJECT.exrs:
      if (route === 'RRO') break;
      reader.skip(2);
      return { kind: 'exclude', exclusions: readSubobjects(reader, readExclusion) };
  }
  return { kind: 'unknown', type, body: reader.copy() };
}

function writeBody(writer: Writer, hop: Hop, route: RouteName): number {
  // An RRO's hops are often reused as an ERO's, where the same bits are reserved.
  const flags = route === 'RRO' ? (hop.flags ?? 0) : 0;
  switch (hop.kind) {
    case 'address':
      return writePrefix(writer, hop, flags);
    case 'unnumbered':
      return writeUnnumbered(writer, hop, flags, 0);
    case 'segment':
      return writeSegment(writer, hop);
    case 'label':
      writeLabel(writer, hop);
      return labelTypeIn(route);
    case 'as':
      writer.u16(hop.asNumber, 'the AS number');
      return SUBOBJECT.as;
    case 'exclude':
      writer.zeros(2);
      writeSubobjects(writer, hop.exclusions, writeExclusion);
      return SUBOBJECT.exrs;
    case 'unknown':
      writer.copy(hop.body);
      return fit(hop.type, route === 'RRO' ? 8 : 7, 'the subobject type');
  }
}

function withFlags(hop: Draft<Hop>, flags: number, route: RouteName): Hop {
  if (flags !== 0 && route === 'RRO') hop.flags = flags;
  return hop;
}

function labelTypeIn(route: RouteName): number {
  return route === 'IRO' ? SUBOBJECT.constraintLabel : SUBOBJECT.label;
}
