import { decodeLabels, encodeLabel } from '../gmpls/labels.js';
import { occupied, type SlotRun } from './run.js';

/** The channels of a fixed grid. On the flexible grid, the spectrum between two central frequencies. */
export interface Spectrum {
  readonly kind: 'spectrum';
  readonly first: number;
  readonly last: number;
  readonly spacingGhz: number;
}

/** Channel `n` of a grid. Only a slot of the flexible grid has a width `m`. */
export interface Wavelength {
  readonly spacingGhz: number;
  readonly n: number;
  readonly m?: number;
}

/** The step of the flexible grid (RFC 7699 §4.1), which divides every fixed spacing. */
export const SLICE_GHZ = 6.25;

export function wavelengthLabel({ spacingGhz, n, m = 0 }: Wavelength): Uint8Array {
  return encodeLabel(spacingGhz === SLICE_GHZ ? { kind: 'flexi-grid', n, m } : { kind: 'dwdm', spacingGhz, n });
}

/** More than one for a composite label (RFC 7699 §4.3); none if the bytes are no DWDM label. */
export function wavelengthsOf(label: Uint8Array): Wavelength[] {
  const slots = decodeLabels('flexi-grid', label)?.map(({ n, m }) => ({ spacingGhz: SLICE_GHZ, n, m }));
  return slots ?? decodeLabels('dwdm', label)?.map(({ spacingGhz, n }) => ({ spacingGhz, n })) ?? [];
}

/** Counted from 193.1 THz, so that wavelengths of different grids can be compared. */
export function slicesOf({ spacingGhz, n, m }: Wavelength): SlotRun {
  const step = spacingGhz / SLICE_GHZ;
  const half = m ?? step / 2;
  return { pool: 'slice', first: n * step - half, count: 2 * half };
}

/** Bit `i` is set if channel `first + i` is free, or on the flexible grid a slot of width `m` around it. */
export function freeChannels(spectrum: Spectrum, m: number | undefined, taken: readonly SlotRun[]): bigint {
  const { first, last, spacingGhz } = spectrum;
  if ((spacingGhz === SLICE_GHZ) !== (m !== undefined)) return 0n;
  const between = (low: number, high: number): bigint => {
    const [from, to] = [Math.max(low, first), Math.min(high, last)];
    return from > to ? 0n : ((1n << BigInt(to - from + 1)) - 1n) << BigInt(from - first);
  };
  const step = spacingGhz / SLICE_GHZ;
  const half = m ?? step / 2;
  let free = between(first + (m ?? 0), last - (m ?? 0));
  for (const run of taken) {
    if (run.pool !== 'slice') continue;
    free &= ~between(Math.floor((run.first - half) / step) + 1, Math.ceil((run.first + run.count + half) / step) - 1);
  }
  return free;
}

/** On the flexible grid, slice `n` reaches from central frequency `n` to the next. */
export function channelsInUse(spectrum: Spectrum, taken: readonly SlotRun[]): number[] {
  if (spectrum.spacingGhz === SLICE_GHZ) return occupied('slice', spectrum.first, spectrum.last - 1, taken);
  const used = freeChannels(spectrum, undefined, []) & ~freeChannels(spectrum, undefined, taken);
  return bitsOf(used).map((bit) => spectrum.first + bit);
}

/** The places of the bits that are set, lowest first. */
export function bitsOf(set: bigint): number[] {
  return [...set.toString(2)].reverse().flatMap((digit, i) => (digit === '1' ? [i] : []));
}
