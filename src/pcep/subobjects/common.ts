import { ADDRESS_BYTES, familyOf, type Family, type IpAddress } from '../../net/address.js';
import { LABEL_TYPE } from '../gmpls/label-restrictions.js';
import { WORD, type Draft, type Reader } from '../wire/reader.js';
import { fit, type Writer } from '../wire/writer.js';

/** An IPv4 or IPv6 prefix (RFC 3209 §4.3.3). */
export interface AddressSubobject {
  readonly kind: 'address';
  readonly address: IpAddress;
  /** Absent for a single address. */
  readonly prefixLength?: number;
}

/** RFC 3477 §4. */
export interface UnnumberedSubobject {
  readonly kind: 'unnumbered';
  readonly routerId: IpAddress;
  readonly interfaceId: number;
}

/** RFC 3209 §4.3.3.4. */
export interface AsSubobject {
  readonly kind: 'as';
  readonly asNumber: number;
}

/** A label on the link that the subobject before it names (RFC 3473 §5.1, RFC 8779 §2.6). */
export interface LabelSubobject {
  readonly kind: 'label';
  /** From `encodeLabel`, and for `decodeLabel`. */
  readonly label: Uint8Array;
  /** A value of LABEL_TYPE; generalized by default. */
  readonly labelType?: number;
  readonly upstream?: boolean;
  /** In an RRO: the label means the same on every interface. */
  readonly global?: boolean;
}

export interface UnknownSubobject {
  readonly kind: 'unknown';
  readonly type: number;
  readonly body: Uint8Array;
}

export const SUBOBJECT = {
  ipv4: 1,
  ipv6: 2,
  label: 3,
  unnumbered: 4,
  draftSegment: 5,
  constraintLabel: 10,
  lsp: 11,
  as: 32,
  exrs: 33,
  srlg: 34,
  segment: 36,
} as const;

/** The first bit of a subobject: L in an ERO or IRO, X in an XRO. */
export const LEADING_FLAG = 0x80;

const HEADER_BYTES = 2;
const UPSTREAM = 0x80;
const GLOBAL = 0x01;

/** Reads to the reader's end. `read` is given a subobject's first byte, and a reader confined to its body. */
export function readSubobjects<T>(reader: Reader, read: (reader: Reader, firstByte: number) => T): T[] {
  const subobjects: T[] = [];
  while (reader.remaining > 0) {
    // Subobjects that do not fill their last word leave the object's padding behind them.
    if (reader.remaining < WORD && reader.bytes.subarray(reader.at, reader.end).every((byte) => byte === 0)) break;
    const firstByte = reader.u8();
    const length = reader.u8();
    if (length < HEADER_BYTES || length - HEADER_BYTES > reader.remaining) {
      reader.fail(
        `has a subobject of length ${length}, where ${reader.remaining + HEADER_BYTES} bytes remain`,
        reader.malformed,
        reader.at - HEADER_BYTES,
      );
    }
    const outerEnd = reader.enter(length - HEADER_BYTES);
    subobjects.push(read(reader, firstByte));
    reader.leave(outerEnd);
  }
  reader.at = reader.end;
  return subobjects;
}

/** `write` writes a subobject's body, and returns its first byte. */
export function writeSubobjects<T>(
  writer: Writer,
  subobjects: readonly T[],
  write: (writer: Writer, subobject: T) => number,
): void {
  for (const subobject of subobjects) {
    const start = writer.at;
    writer.zeros(HEADER_BYTES);
    writer.setU8(start, write(writer, subobject));
    writer.setU8(start + 1, fit(writer.at - start, 8, 'the length of a subobject'));
  }
}

/** Stops before the last byte, whose meaning depends on the object. */
export function readPrefix(reader: Reader, family: Family): AddressSubobject {
  const address = reader.address(family);
  const prefixLength = reader.prefixLength(family);
  return prefixLength === ADDRESS_BYTES[family] * 8
    ? { kind: 'address', address }
    : { kind: 'address', address, prefixLength };
}

/** Returns the subobject's type. */
export function writePrefix(writer: Writer, { address, prefixLength }: AddressSubobject, lastByte: number): number {
  const family = familyOf(address);
  writer.address(address, family, 'the address of a hop');
  writer.prefixLength(prefixLength ?? ADDRESS_BYTES[family] * 8, family);
  writer.u8(lastByte, 'the flags or attribute of a hop');
  return family === 4 ? SUBOBJECT.ipv4 : SUBOBJECT.ipv6;
}

/** Starts after the first two bytes of the body, whose meaning depends on the object. */
export function readUnnumbered(reader: Reader): UnnumberedSubobject {
  return { kind: 'unnumbered', routerId: reader.address(4), interfaceId: reader.u32() };
}

export function writeUnnumbered(
  writer: Writer,
  subobject: UnnumberedSubobject,
  flags: number,
  attribute: number,
): number {
  writer.u8(flags, 'the flags of a hop');
  writer.u8(attribute, 'the attribute');
  writer.address(subobject.routerId, 4, 'the router ID of an unnumbered interface');
  writer.u32(subobject.interfaceId, 'the interface ID');
  return SUBOBJECT.unnumbered;
}

export function readLabel(reader: Reader): LabelSubobject {
  const [flags, labelType] = [reader.u8(), reader.u8()];
  if (reader.remaining === 0 || reader.remaining % WORD !== 0) reader.fail(`has a label of ${reader.remaining} bytes`);
  const subobject: Draft<LabelSubobject> = { kind: 'label', label: reader.copy() };
  if (labelType !== LABEL_TYPE.generalized) subobject.labelType = labelType;
  if (flags & UPSTREAM) subobject.upstream = true;
  if (flags & GLOBAL) subobject.global = true;
  return subobject;
}

export function writeLabel(writer: Writer, { label, labelType, upstream, global }: LabelSubobject): void {
  writer.u8((upstream ? UPSTREAM : 0) | (global ? GLOBAL : 0), 'the flags');
  writer.u8(labelType ?? LABEL_TYPE.generalized, 'the label type');
  writer.words(label, 'the label');
}
