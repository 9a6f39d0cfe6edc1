import { familyOf, type Family, type IpAddress } from '../../net/address.js';
import { fit, type Writer } from './writer.js';
import type { Typed } from './tlv.js';

/** The flags of the common object header (RFC 5440 §7.2; in stateful messages, RFC 9753). */
export interface PcepObject {
  /** The P flag: the receiver must take the object into account. */
  readonly mandatory?: boolean;
  /** The I flag: the sender did not take the object into account. */
  readonly ignored?: boolean;
}

/** An object that is kept as bytes: one that is unknown, repeated, or not in its message's grammar. */
export interface OpaqueObject extends PcepObject {
  readonly objectClass: number;
  readonly objectType: number;
  readonly body: Uint8Array;
}

export interface ObjectFormat<T> extends Typed<T> {
  /** As the RFCs write it. */
  readonly name: string;
  readonly objectClass: number;
}

export const OBJECT_HEADER_BYTES = 4;
export const P_FLAG = 0x02;
export const I_FLAG = 0x01;
export const OBJECT_TYPE_SHIFT = 4;

/** Where an object has a type for each family, IPv4 is type 1 and IPv6 is type 2. */
export const FAMILY_TYPES = [1, 2] as const;

export function familyOfType(objectType: number): Family {
  return objectType === FAMILY_TYPES[0] ? 4 : 6;
}

export function typeOfAddress(address: IpAddress): number {
  return FAMILY_TYPES[familyOf(address) === 4 ? 0 : 1];
}

/** Writes nothing for an absent object. `mandatory` is for the places where an RFC fixes the P flag. */
export function writeObject<T extends PcepObject>(
  writer: Writer,
  format: ObjectFormat<T>,
  object: T | undefined,
  mandatory?: boolean,
): void {
  if (object === undefined) return;
  const type = format.typeOf?.(object) ?? format.types[0];
  const start = writeHeader(writer, format.objectClass, type, mandatory ?? object.mandatory, object.ignored);
  format.write(writer, object);
  writer.pad();
  writer.setU16(start + 2, writer.at - start);
}

export function writeObjects<T extends PcepObject>(
  writer: Writer,
  format: ObjectFormat<T>,
  objects: readonly T[] | undefined,
  mandatory?: boolean,
): void {
  if (objects) for (const object of objects) writeObject(writer, format, object, mandatory);
}

export function writeOpaqueObjects(writer: Writer, objects: readonly OpaqueObject[] | undefined): void {
  if (!objects) return;
  for (const { objectClass, objectType, mandatory, ignored, body } of objects) {
    const start = writeHeader(
      writer,
      fit(objectClass, 8, 'the object class'),
      fit(objectType, 4, 'the object type'),
      mandatory,
      ignored,
    );
    writer.words(body, `the body of the object of class ${objectClass}`);
    writer.setU16(start + 2, writer.at - start);
  }
}

function writeHeader(writer: Writer, objectClass: number, type: number, mandatory = false, ignored = false): number {
  const typeAndFlags = (type << OBJECT_TYPE_SHIFT) | (mandatory ? P_FLAG : 0) | (ignored ? I_FLAG : 0);
  writer.word((objectClass << 24) | (typeAndFlags << 16));
  return writer.at - OBJECT_HEADER_BYTES;
}
