import { ADDRESS_BYTES, readAddress, type Family, type IpAddress } from '../../net/address.js';
import { ERROR, type ErrorCode } from '../error-codes.js';
import { DecodeError } from '../errors.js';
import { decodeText } from './text.js';

/** A value while it is being decoded. */
export type Draft<T> = { -readonly [K in keyof T]: T[K] };

/** Objects, TLVs and most subobjects fill whole 32-bit words. */
export const WORD = 4;

export function padded(length: number): number {
  return (length + WORD - 1) & -WORD;
}

const floatBits = new DataView(new ArrayBuffer(WORD));

/** Reads big-endian fields in turn, and throws a DecodeError rather than read past `end`. */
export class Reader {
  at = 0;
  /** The end of the object, TLV or subobject that is being read. */
  end: number;
  /** What is being read, for the errors' messages. */
  subject = 'the data';
  /** What to answer if it is malformed. */
  malformed: ErrorCode = ERROR.malformedObject;

  constructor(readonly bytes: Uint8Array) {
    this.end = bytes.length;
  }

  get remaining(): number {
    return this.end - this.at;
  }

  fail(problem: string, code = this.malformed, offset = this.at): never {
    throw new DecodeError(`${this.subject} ${problem}`, offset, code);
  }

  /** Passes over some bytes, and returns the offset of the first. */
  skip(length: number): number {
    const start = this.at;
    if (length > this.end - start)
      this.fail(`is cut short: a field needs ${length} bytes, and ${this.remaining} remain`);
    this.at = start + length;
    return start;
  }

  /** Confines reading to the next bytes. Returns the end to give to `leave`. */
  enter(length: number): number {
    const outerEnd = this.end;
    this.at = this.skip(length);
    this.end = this.at + length;
    return outerEnd;
  }

  leave(outerEnd: number): void {
    if (this.at < this.end) this.fail(`has ${this.remaining} bytes too many in a part of fixed length`);
    this.end = outerEnd;
  }

  u8(): number {
    return this.bytes[this.skip(1)] ?? 0;
  }

  u16(): number {
    return uint16At(this.bytes, this.skip(2));
  }

  u32(): number {
    const at = this.skip(WORD);
    return ((uint16At(this.bytes, at) << 16) | uint16At(this.bytes, at + 2)) >>> 0;
  }

  float(): number {
    floatBits.setUint32(0, this.u32());
    const value = floatBits.getFloat32(0);
    if (Number.isNaN(value)) this.fail('has a value that is not a number', this.malformed, this.at - WORD);
    return value;
  }

  /** A rate or a size. One that is negative or infinite would corrupt every sum that it enters. */
  amount(): number {
    const value = this.float();
    if (value < 0 || value === Infinity)
      this.fail(`has the impossible amount ${value}`, this.malformed, this.at - WORD);
    return value;
  }

  address(family: Family): IpAddress {
    return readAddress(this.bytes, this.skip(ADDRESS_BYTES[family]), family);
  }

  prefixLength(family: Family): number {
    const length = this.u8();
    if (length > ADDRESS_BYTES[family] * 8)
      this.fail(`has an IPv${family} prefix of length ${length}`, this.malformed, this.at - 1);
    return length;
  }

  /** A copy, so that decoded values do not keep a socket's whole buffer alive. */
  copy(length = this.remaining): Uint8Array {
    return new Uint8Array(this.bytes.subarray(this.skip(length), this.at));
  }

  /** The rest as text, without the zeros with which some routers end or pad a name. */
  text(): string {
    const start = this.skip(this.remaining);
    let end = this.end;
    while (end > start && this.bytes[end - 1] === 0) end--;
    return decodeText(this.bytes, start, end);
  }

  /** Reads items until the end. */
  list<T>(readItem: (reader: Reader) => T): T[] {
    const items: T[] = [];
    while (this.at < this.end) items.push(readItem(this));
    return items;
  }
}

export function uint16At(bytes: Uint8Array, at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}
