import { ERROR } from '../error-codes.js';
import { formatOf, type AnyFormat } from '../objects/registry.js';
import {
  I_FLAG,
  OBJECT_HEADER_BYTES,
  OBJECT_TYPE_SHIFT,
  P_FLAG,
  type ObjectFormat,
  type OpaqueObject,
  type PcepObject,
} from '../wire/object.js';
import { Reader, uint16At, WORD, type Draft } from '../wire/reader.js';
import { framingError } from './header.js';

/** The end of the object at an offset. If its length is impossible, nothing after it can be found (RFC 5440 §7.2). */
export function objectEnd(bytes: Uint8Array, at: number): number {
  const remaining = bytes.length - at;
  if (remaining < OBJECT_HEADER_BYTES)
    throw framingError(`the last ${remaining} bytes are less than an object's header`, at);
  const length = uint16At(bytes, at + 2);
  if (length >= OBJECT_HEADER_BYTES && length % WORD === 0 && length <= remaining) return at + length;
  const problem = length > remaining ? `only ${remaining} bytes remain` : `it must be a multiple of ${WORD}, and not 0`;
  throw framingError(`the object of class ${bytes[at]} has length ${length}, but ${problem}`, at);
}

/** Steps through the objects between two offsets of a message. */
export class Cursor {
  /** The offset of the current object. */
  start: number;
  /** Undefined if the current object is unknown. */
  format: AnyFormat | undefined;
  /** Whether the current object has been read. */
  taken = false;
  private nextStart: number;
  private readonly reader: Reader;

  constructor(
    readonly bytes: Uint8Array,
    start: number,
    private readonly end = bytes.length,
  ) {
    this.start = this.nextStart = start;
    this.reader = new Reader(bytes);
  }

  get isLast(): boolean {
    return this.nextStart >= this.end;
  }

  /** Moves to the next object; false if there is none. */
  next(): boolean {
    if (this.isLast) return false;
    this.start = this.nextStart;
    this.nextStart = objectEnd(this.bytes, this.start);
    this.format = formatOf(this.objectClass, this.objectType);
    this.taken = false;
    return true;
  }

  /** Reads the current object, which is of this format. */
  read<T extends PcepObject>(format: ObjectFormat<T>): T {
    const reader = this.body();
    reader.subject = format.name;
    const object = format.read(reader, this.objectType);
    reader.leave(this.nextStart);
    return this.withFlags(object);
  }

  opaque(): OpaqueObject {
    return this.withFlags<OpaqueObject>({
      objectClass: this.objectClass,
      objectType: this.objectType,
      body: this.body().copy(),
    });
  }

  /** The ID of the current SRP or RP, which can be read even if its TLVs cannot. */
  requestId(): { id: number } | undefined {
    const reader = this.body();
    if (reader.remaining < 2 * WORD) return undefined;
    reader.skip(WORD);
    return { id: reader.u32() };
  }

  private get objectClass(): number {
    return this.bytes[this.start] ?? 0;
  }

  private get objectType(): number {
    return (this.bytes[this.start + 1] ?? 0) >> OBJECT_TYPE_SHIFT;
  }

  private body(): Reader {
    const { reader } = this;
    reader.at = this.start + OBJECT_HEADER_BYTES;
    reader.end = this.nextStart;
    reader.malformed = ERROR.malformedObject;
    this.taken = true;
    return reader;
  }

  private withFlags<T extends PcepObject>(object: T): T {
    const flags = this.bytes[this.start + 1] ?? 0;
    if (flags & P_FLAG) (object as Draft<PcepObject>).mandatory = true;
    if (flags & I_FLAG) (object as Draft<PcepObject>).ignored = true;
    return object;
  }
}
