import type { Marks } from './sketch.js';

const MAX_UINT32 = 0xffff_ffff;
const MAX_LENGTH = 64;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** 1,234 and 1.234 are each about one in some countries, and over a thousand in others. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
/** Digits in threes, then perhaps decimals after another mark. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;

export const DECIMAL_POINT: Marks = { '.': 'decimal' };

/** A number with a decimal point or comma, and perhaps thousands marks. Undefined if it is none, or could be two. */
export function parseNumber(text: string, marks: Marks): number | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const signed = text.replace('−', '-');
  const doubtful = AMBIGUOUS.exec(signed)?.[1];
  if (doubtful && !marks[doubtful]) return undefined;
  const thousands = doubtful && marks[doubtful] === 'decimal' ? undefined : GROUPED.exec(signed)?.[1];
  const plain = (thousands ? signed.replaceAll(thousands, '') : signed).replace(',', '.');
  return DECIMAL.test(plain) ? Number(plain) : undefined;
}

/** A number from 0 up, times the unit that follows it, or else `unit`. `units` is by lower-case name. */
export function parseQuantity(
  text: string,
  marks: Marks,
  units: ReadonlyMap<string, number>,
  unit: string,
): number | undefined {
  const start = text.search(/(?!e[+-]?\d)\p{L}/iu);
  const [digits, name] = start < 0 ? [text, unit] : [text.slice(0, start), text.slice(start)];
  const factor = units.get(name.toLowerCase().replace(/[µμ]/, 'u').replace('/', ''));
  const value = (parseNumber(digits.trim(), marks) ?? NaN) * (factor ?? NaN);
  return value >= 0 && value <= Number.MAX_SAFE_INTEGER ? value : undefined;
}

/** In decimal or, after 0x, in hex. */
export function parseUint32(text: string, marks: Marks): number | undefined {
  return asUint32(/^0x[\da-f]+$/i.test(text) ? Number(text) : parseNumber(text, marks));
}

export function asUint32(value: number | undefined): number | undefined {
  return value !== undefined && Number.isInteger(value) && value >= 0 && value <= MAX_UINT32 ? value : undefined;
}

/** What the marks mean, if the cells that leave no doubt all have the same decimal mark. */
export function marksIn(cells: readonly string[]): Marks | undefined {
  const seen = new Set(cells.map((cell) => (AMBIGUOUS.test(cell) ? undefined : /^-?\d+([.,])\d+$/.exec(cell)?.[1])));
  if (seen.has('.') === seen.has(',')) return undefined;
  return seen.has('.') ? { '.': 'decimal', ',': 'thousands' } : { '.': 'thousands', ',': 'decimal' };
}
