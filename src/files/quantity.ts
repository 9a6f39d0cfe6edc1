const BANDWIDTH = /^(\d+)(?:\.(\d+))?\s*([kKmMgGtT]?)(?:bps|b\/s|bit\/s|bits\/s|bit)?$/;
const SIZE = /^(\d+)\s*(?:([KMG])iB|B)?$/i;
const DIGITS_PER_PREFIX = 3;
const KIBI = 1024;

export const BANDWIDTH_HINT = 'write whole bits per second, as in 2500000000, 2.5G or 100 Mb/s';

/** Bits per second, exactly, from `10G`, `2.5 Gb/s` or plain digits. `10GB` might mean bytes, and is not read. */
export function parseBandwidth(text: string): bigint | undefined {
  const [, whole, fraction = '', prefix = ''] = BANDWIDTH.exec(text.trim()) ?? [];
  // Without a prefix, the point in `1.000` might separate thousands.
  if (whole === undefined || (prefix === '' && fraction !== '')) return undefined;
  const zeros = power(prefix, 'KMGT') * DIGITS_PER_PREFIX;
  return /[1-9]/.test(fraction.slice(zeros)) ? undefined : BigInt(whole + fraction.padEnd(zeros, '0').slice(0, zeros));
}

/** Bytes, from `64MiB` or plain digits. */
export function parseSize(text: string): number | undefined {
  const [, digits, prefix = ''] = SIZE.exec(text.trim()) ?? [];
  return digits === undefined ? undefined : Number(digits) * KIBI ** power(prefix, 'KMG');
}

function power(prefix: string, prefixes: string): number {
  return prefix === '' ? 0 : prefixes.indexOf(prefix.toUpperCase()) + 1;
}

/** The spellings of YAML 1.1 and of environment variables, where it is known that a boolean is meant. */
export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  return /^(false|no|off|0)$/i.test(text) ? false : undefined;
}
