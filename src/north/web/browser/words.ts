const KINDS = new Map([
  ['pcecc', 'PCECC'],
  ['native-ip', 'Native IP'],
  ['gmpls', 'GMPLS'],
  ['mpls', 'MPLS'],
]);

const ACRONYMS = /\b(id|as|sid|ip|ttl|ecmp|ebgp|plsp|lsp|pcep|srlg|tls|gpid|mtu|pcecc|gmpls|db)\b/g;
const RATE_UNITS = ['b/s', 'kb/s', 'Mb/s', 'Gb/s', 'Tb/s'];
const THOUSAND = 1000;
/** The anchor of the DWDM grid (RFC 6205 §3.2). */
const ANCHOR_GHZ = 193_100;
const DEFAULT_SPACING_GHZ = '50';

const WHOLE = new Intl.NumberFormat('en');
const SHORT = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const FREQUENCY = new Intl.NumberFormat('en', { minimumFractionDigits: 2, maximumFractionDigits: 5 });
const PERCENT = new Intl.NumberFormat('en', { style: 'percent' });
const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium', hourCycle: 'h23' });

export function kindName(kind: string): string {
  return KINDS.get(kind) ?? kind;
}

/** A YANG name as a heading: `router-id` is `Router ID`. */
export function heading(name: string): string {
  const words = name.replaceAll('-', ' ').replace(ACRONYMS, (word) => word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function count(value: number | string): string {
  return WHOLE.format(Number(value));
}

export function counted(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

export function percent(share: number): string {
  return PERCENT.format(share);
}

export function rate(bitsPerSecond: number | string): string {
  const bits = Number(bitsPerSecond);
  const power = Math.max(
    0,
    RATE_UNITS.findLastIndex((_, index) => bits >= THOUSAND ** index),
  );
  return `${SHORT.format(bits / THOUSAND ** power)} ${RATE_UNITS[power]}`;
}

export function delay(microseconds: number | string): string {
  const value = Number(microseconds);
  return value < THOUSAND ? `${value} µs` : `${SHORT.format(value / THOUSAND)} ms`;
}

export function frequency(channel: number, spacing = DEFAULT_SPACING_GHZ): string {
  return `${FREQUENCY.format((ANCHOR_GHZ + channel * Number(spacing)) / THOUSAND)} THz`;
}

export function time(moment: string | number): string {
  return TIME.format(new Date(moment));
}

/** `1–4, 9` for 1, 2, 3, 4 and 9. */
export function ranges(numbers: readonly number[]): string {
  const all = new Set(numbers);
  const sorted = [...all].sort((a, b) => a - b);
  const ends = sorted.filter((number) => !all.has(number + 1));
  const starts = sorted.filter((number) => !all.has(number - 1));
  return starts
    .map((start, i) => (start === ends[i] ? start : `${start}${start < 0 ? ' to ' : '–'}${ends[i]}`))
    .join(', ');
}
