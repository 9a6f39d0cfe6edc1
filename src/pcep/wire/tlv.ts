import { padded, WORD, type Reader } from './reader.js';
import type { Writer } from './writer.js';

/** How one value is read and written. */
export interface Field<T> {
  read(reader: Reader): T;
  write(writer: Writer, value: T): void;
}

/** A TLV or object that comes in several types, mostly one for each address family. */
export interface Typed<T> {
  readonly types: readonly [number, ...number[]];
  /** Without it, the first type is written. */
  typeOf?(value: T): number;
  read(reader: Reader, type: number): T;
  write(writer: Writer, value: T): void;
}

export interface UnknownTlv {
  readonly type: number;
  readonly value: Uint8Array;
}

export interface WithTlvs {
  /** TLVs that this object does not define, and repeats of those that may come only once. */
  readonly unknownTlvs?: readonly UnknownTlv[];
}

export function tlv<T>(type: number, field: Field<T>): Typed<T> {
  return { types: [type], ...field };
}

/** Which TLV holds each field of an object. `each` marks a TLV that comes once for each item of a list. */
type TlvFields<T> = {
  readonly [K in keyof T]?:
    | Typed<NonNullable<T[K]>>
    | (NonNullable<T[K]> extends readonly (infer Item)[] ? { readonly each: Typed<Item> } : never);
};

interface Slot {
  readonly name: string;
  readonly format: Typed<unknown>;
  readonly repeats: boolean;
}

/** The optional TLVs of one kind of object (RFC 5440 §7.1). They are written in the order in which they are listed. */
export class Tlvs<T extends WithTlvs> {
  private readonly slots: readonly Slot[];
  private readonly slotByType: ReadonlyMap<number, Slot>;

  constructor(fields: TlvFields<T>) {
    this.slots = Object.entries(fields as Record<string, Typed<unknown> | { each: Typed<unknown> }>).map(
      ([name, field]) =>
        'each' in field ? { name, format: field.each, repeats: true } : { name, format: field, repeats: false },
    );
    this.slotByType = new Map(this.slots.flatMap((slot) => slot.format.types.map((type) => [type, slot])));
  }

  /** The fields that these TLVs hold. */
  get names(): string[] {
    return this.slots.map(({ name }) => name);
  }

  /** Reads to the reader's end, and adds what it finds to the object. */
  read<Value extends T>(reader: Reader, object: Value): Value {
    const fields = object as Record<string, unknown>;
    while (reader.at < reader.end) {
      const type = reader.u16();
      const outerEnd = enterTlv(reader, type);
      const slot = this.slotByType.get(type);
      if (slot?.repeats) ((fields[slot.name] ??= []) as unknown[]).push(slot.format.read(reader, type));
      else if (slot && fields[slot.name] === undefined) fields[slot.name] = slot.format.read(reader, type);
      else ((fields.unknownTlvs ??= []) as UnknownTlv[]).push({ type, value: reader.copy() });
      leaveTlv(reader, outerEnd);
    }
    return object;
  }

  write(writer: Writer, object: T): void {
    for (const { name, format, repeats } of this.slots) {
      const value = (object as Record<string, unknown>)[name];
      if (value === undefined) continue;
      if (repeats) for (const item of value as unknown[]) writeTlv(writer, format, item);
      else writeTlv(writer, format, value);
    }
    if (object.unknownTlvs) for (const unknown of object.unknownTlvs) writeTlv(writer, UNKNOWN, unknown);
  }
}

/** For the objects that may carry TLVs, but for which none is defined. */
export const NO_TLVS = new Tlvs<WithTlvs>({});

/** Reads the length that follows a TLV's type, and confines the reader to the value. */
export function enterTlv(reader: Reader, type: number): number {
  const length = reader.u16();
  if (length > reader.remaining) {
    reader.fail(
      `has a TLV of type ${type} and length ${length}, but only ${reader.remaining} bytes remain`,
      reader.malformed,
      reader.at - WORD,
    );
  }
  return reader.enter(length);
}

export function leaveTlv(reader: Reader, outerEnd: number): void {
  reader.leave(outerEnd);
  reader.at = Math.min(padded(reader.at), outerEnd);
}

export function writeTlv<T>(writer: Writer, format: Typed<T>, value: T): void {
  writer.u16(format.typeOf?.(value) ?? format.types[0], 'the TLV type');
  writer.zeros(2);
  const start = writer.at;
  format.write(writer, value);
  writer.setU16(start - 2, writer.at - start);
  writer.pad();
}

const UNKNOWN: Typed<UnknownTlv> = {
  types: [0],
  typeOf: ({ type }) => type,
  read: (reader, type) => ({ type, value: reader.copy() }),
  write: (writer, { value }) => writer.copy(value),
};
