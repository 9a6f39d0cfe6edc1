/**
 * Protobuf bytes, one in each character of a string. V8 joins strings without copying them, so a piece that many
 * updates share (a path up to its last element, say) is encoded once and costs nothing to reuse.
 */
export type Wire = string;

const VARINT = 0;
const FIXED_64 = 1;
const DELIMITED = 2;
const WIRE_TYPE_BITS = 3;
const VARINT_BASE = 0x80;
const INTEGER_BITS = 64;

function varint(value: number): Wire {
  if (value < VARINT_BASE) return String.fromCharCode(value);
  return String.fromCharCode(VARINT_BASE + (value % VARINT_BASE)) + varint(Math.floor(value / VARINT_BASE));
}

function bigVarint(value: bigint): Wire {
  if (value <= Number.MAX_SAFE_INTEGER) return varint(Number(value));
  const base = BigInt(VARINT_BASE);
  return String.fromCharCode(Number(base + (value % base))) + bigVarint(value / base);
}

function tag(field: number, wireType: number): Wire {
  return varint((field << WIRE_TYPE_BITS) | wireType);
}

export function integerField(field: number, value: number | bigint): Wire {
  if (typeof value === 'number' && value >= 0) return tag(field, VARINT) + varint(value);
  return tag(field, VARINT) + bigVarint(BigInt.asUintN(INTEGER_BITS, BigInt(value)));
}

export function doubleField(field: number, value: number): Wire {
  const bytes = Buffer.alloc(Float64Array.BYTES_PER_ELEMENT);
  bytes.writeDoubleLE(value);
  return tag(field, FIXED_64) + bytes.toString('latin1');
}

/** Also a field that holds a message. */
export function bytesField(field: number, content: Wire): Wire {
  return tag(field, DELIMITED) + varint(content.length) + content;
}

export function textField(field: number, text: string): Wire {
  return bytesField(field, utf8(text));
}

export function utf8(text: string): Wire {
  return /[\x80-\uffff]/.test(text) ? Buffer.from(text).toString('latin1') : text;
}

/** Joins by copying. A string that `+` made is a tree of its pieces, which each message that uses it must walk again. */
export function flat(first: Wire, second: Wire): Wire {
  return [first, second].join('');
}

export function toBuffer(wire: Wire): Buffer {
  return Buffer.from(wire, 'latin1');
}
