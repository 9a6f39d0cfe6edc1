const DECIMAL = /^\s*([+-]?)(\d+)(?:\.(\d+))?\s*$/;
const SCIENTIFIC = /^(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;

/** More than any 64-bit number has. Longer text is refused before it costs time as a `BigInt`. */
const MAX_DIGITS = 40;

/** The number times 10 to the `fractionDigits`, if the text is a number and that is whole (RFC 7950 §9.2.1, §9.3.1). */
export function parseDecimal(text: string, fractionDigits: number): bigint | undefined {
  const [, sign, whole, fraction] = DECIMAL.exec(text) ?? [];
  if (whole === undefined || (fraction !== undefined && fractionDigits === 0)) return undefined;
  if (/[1-9]/.test(fraction?.slice(fractionDigits) ?? '')) return undefined;
  const digits = whole.replace(/^0+/, '') + (fraction ?? '').slice(0, fractionDigits).padEnd(fractionDigits, '0');
  return digits.length > MAX_DIGITS ? undefined : BigInt(`${sign}0${digits}`);
}

/** The canonical text of what `parseDecimal` returns (RFC 7950 §9.3.2). */
export function formatDecimal(scaled: bigint, fractionDigits: number): string {
  if (fractionDigits === 0) return String(scaled);
  const digits = String(scaled < 0n ? -scaled : scaled).padStart(fractionDigits + 1, '0');
  const fraction = digits.slice(-fractionDigits).replace(/(?<=.)0+$/, '');
  return `${scaled < 0n ? '-' : ''}${digits.slice(0, -fractionDigits)}.${fraction}`;
}

/** Spells a JSON number such as `4e10` or `10.0` without an exponent or a fraction of zero, digit for digit. */
export function plainDigits(text: string): string {
  const [, sign, whole, fraction = '', exponent = '0'] = SCIENTIFIC.exec(text) ?? [];
  if (whole === undefined || Math.abs(Number(exponent)) > MAX_DIGITS) return text;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
  const [before, after] = [digits.slice(0, Math.max(0, point)), digits.slice(Math.max(0, point))];
  return `${sign}${before || '0'}${/[1-9]/.test(after) ? `.${after}` : ''}`;
}
