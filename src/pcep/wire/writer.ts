import { ADDRESS_BYTES, isAddress, writeAddress, type Family, type IpAddress } from '../../net/address.js';
import { EncodeError } from '../errors.js';
import { WORD } from './reader.js';
import { encodeText, isAscii } from './text.js';

/** The common header gives a message's length in 16 bits (RFC 5440 §6.1). */
export const MAX_MESSAGE_BYTES = 0xffff;

const floatBits = new DataView(new ArrayBuffer(WORD));

/** The value, if it is a whole number of at most that many bits. */
export function fit(value: number, bits: number, field: string): number {
  if (value >>> 0 === value && (bits === 32 || value >>> bits === 0)) return value;
  throw new EncodeError(`${field} is ${value}, but must be a whole number from 0 to ${2 ** bits - 1}`);
}

/** Writes big-endian fields in turn. Each takes its name, for the error if the value does not fit. */
export class Writer {
  at = 0;
  /** A typed array ignores writes past its end, so the length is checked only once, by `encode`. */
  private readonly bytes = new Uint8Array(MAX_MESSAGE_BYTES);

  u8(value: number, field: string): void {
    this.bytes[this.at++] = fit(value, 8, field);
  }

  u16(value: number, field: string): void {
    this.setU16(this.at, fit(value, 16, field));
    this.at += 2;
  }

  u32(value: number, field: string): void {
    this.word(fit(value, 32, field));
  }

  /** A word made of flags, and of values that `fit` has checked. */
  word(bits: number): void {
    this.setU16(this.at, bits >>> 16);
    this.setU16(this.at + 2, bits);
    this.at += WORD;
  }

  /** Rounds to the nearest 32-bit float. */
  float(value: number, field: string): void {
    const rounded = Math.fround(value);
    if (!Number.isFinite(rounded) && rounded !== value)
      throw new EncodeError(`${field} is ${value}, which a 32-bit float cannot hold`);
    floatBits.setFloat32(0, rounded);
    this.word(floatBits.getUint32(0));
  }

  amount(value: number, field: string): void {
    if (value < 0 || value === Infinity)
      throw new EncodeError(`${field} is ${value}, but must be finite and not negative`);
    this.float(value, field);
  }

  address(address: IpAddress, family: Family, field: string): void {
    if (!isAddress(address, family)) {
      throw new EncodeError(`${field} is ${JSON.stringify(address)}, but must be an IPv${family} address`);
    }
    this.at = writeAddress(address, this.bytes, this.at, family);
  }

  prefixLength(length: number, family: Family): void {
    if (length > ADDRESS_BYTES[family] * 8)
      throw new EncodeError(`an IPv${family} prefix cannot have length ${length}`);
    this.u8(length, 'the prefix length');
  }

  copy(bytes: Uint8Array): void {
    if (this.at + bytes.length <= MAX_MESSAGE_BYTES) this.bytes.set(bytes, this.at);
    this.at += bytes.length;
  }

  /** Bytes that must fill whole words, because their length could not be told from their padding. */
  words(bytes: Uint8Array, field: string): void {
    if (bytes.length % WORD !== 0)
      throw new EncodeError(`${field} has ${bytes.length} bytes, but must have a multiple of ${WORD}`);
    this.copy(bytes);
  }

  text(text: string): void {
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (!isAscii(code)) return this.copy(encodeText(text.slice(i)));
      this.bytes[this.at++] = code;
    }
  }

  zeros(length: number): void {
    for (let i = 0; i < length; i++) this.bytes[this.at++] = 0;
  }

  /** Fills the last word of what began at `start`. */
  pad(start = 0): void {
    this.zeros((start - this.at) & (WORD - 1));
  }

  /** Fills in a length, once it is known. */
  setU8(at: number, value: number): void {
    this.bytes[at] = value;
  }

  setU16(at: number, value: number): void {
    this.bytes[at] = value >>> 8;
    this.bytes[at + 1] = value;
  }

  /** The bytes that `write` makes, in a buffer of their own. */
  static encode<T>(write: (writer: Writer, value: T) => void, value: T): Uint8Array {
    shared.at = 0;
    write(shared, value);
    if (shared.at > MAX_MESSAGE_BYTES) {
      throw new EncodeError(`the message would have ${shared.at} bytes, and the limit is ${MAX_MESSAGE_BYTES}`);
    }
    return shared.bytes.slice(0, shared.at);
  }
}

/** Encoding is synchronous, so one buffer serves a whole thread. */
const shared = new Writer();
