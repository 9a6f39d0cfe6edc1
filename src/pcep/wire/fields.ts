import type { Field } from './tlv.js';

export const TEXT: Field<string> = {
  read: (reader) => reader.text(),
  write: (writer, text) => writer.text(text),
};

export const BYTES: Field<Uint8Array> = {
  read: (reader) => reader.copy(),
  write: (writer, bytes) => writer.copy(bytes),
};

export function uint16(name: string): Field<number> {
  return { read: (reader) => reader.u16(), write: (writer, value) => writer.u16(value, name) };
}

export function uint32(name: string): Field<number> {
  return { read: (reader) => reader.u32(), write: (writer, value) => writer.u32(value, name) };
}

/** A word of which only the first byte is used. */
export function leadingByte(name: string): Field<number> {
  return {
    read: (reader) => reader.u32() >>> 24,
    write(writer, value) {
      writer.u8(value, name);
      writer.zeros(3);
    },
  };
}

/** Items that follow each other to the end. */
export function listOf<T>(item: Field<T>): Field<readonly T[]> {
  return {
    read: (reader) => reader.list(() => item.read(reader)),
    write: (writer, items) => items.forEach((value) => item.write(writer, value)),
  };
}
