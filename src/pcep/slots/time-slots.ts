import { decodeLabels, encodeLabel } from '../gmpls/labels.js';
import { SDH_SIGNAL, type SonetSdhTraffic } from '../gmpls/tdm.js';
import { componentCount, vacancies, type SlotRun } from './run.js';

/** An STM-N, or an STS-3N. */
export interface SdhMultiplex {
  readonly kind: 'sdh';
  readonly level: number;
}

/** An AUG-1 holds one VC-4 or three VC-3s. */
export const SLOTS_PER_AUG = 3;
const HIGHEST_LEVEL = 256;
/** The N of each VC-4-Nc. */
const CONCATENATIONS = [1, 4, 16, 64, 256];

/** The time slots of one component. Undefined for a signal that is not a higher-order path. */
export function timeSlotWidth(traffic: SonetSdhTraffic): number | undefined {
  const { signalType, contiguousConcatenation, contiguousComponents, transparency } = traffic;
  const augs = contiguousConcatenation ? contiguousComponents : 1;
  if (transparency !== 0) return undefined;
  if (signalType === SDH_SIGNAL.vc3 && augs === 1) return 1;
  return signalType === SDH_SIGNAL.vc4 && CONCATENATIONS.includes(augs) ? augs * SLOTS_PER_AUG : undefined;
}

/** A lower-order signal takes the whole of the VC-3 or VC-4 that it is in, and a transparent one the whole link. */
export function timeSlotsOf(label: Uint8Array, traffic: SonetSdhTraffic | undefined): SlotRun[] {
  const pool = 'time-slot';
  if (traffic?.transparency) return [{ pool, first: 1, count: HIGHEST_LEVEL * SLOTS_PER_AUG }];
  const augs = Math.max(1, traffic?.contiguousConcatenation ? traffic.contiguousComponents : 1);
  return (decodeLabels('sonet-sdh', label) ?? []).map(({ s, u }) => {
    const first = Math.max(0, s - 1) * SLOTS_PER_AUG + 1;
    const whole = u === 0 || traffic?.signalType === SDH_SIGNAL.vc4;
    return whole ? { pool, first, count: augs * SLOTS_PER_AUG } : { pool, first: first + u - 1, count: 1 };
  });
}

/** The lowest free time slots (RFC 4606 §3). A concatenation starts at a multiple of its own size. */
export function freeTimeSlots(
  { level }: SdhMultiplex,
  traffic: SonetSdhTraffic,
  taken: readonly SlotRun[],
): Uint8Array | undefined {
  const width = timeSlotWidth(traffic);
  if (width === undefined) return undefined;
  const free = vacancies('time-slot', level * SLOTS_PER_AUG, taken);
  const starts = free.filter((slot, i) => (slot - 1) % width === 0 && free[i + width - 1] === slot + width - 1);
  if (starts.length < componentCount(traffic)) return undefined;
  const labels = starts.slice(0, componentCount(traffic)).map((slot) => {
    const [s, u] = [Math.ceil(slot / SLOTS_PER_AUG), width === 1 ? ((slot - 1) % SLOTS_PER_AUG) + 1 : 0];
    return encodeLabel({ kind: 'sonet-sdh', s, u, k: 0, l: 0, m: 0 });
  });
  return Buffer.concat(labels);
}

/** Whether a label names the right number of places for the signal, all within the link. */
export function suitsTimeSlots({ level }: SdhMultiplex, traffic: SonetSdhTraffic, label: Uint8Array): boolean {
  const width = timeSlotWidth(traffic);
  const runs = timeSlotsOf(label, traffic);
  const suits = ({ first, count }: SlotRun): boolean =>
    count === width && (first - 1) % count === 0 && first + count - 1 <= level * SLOTS_PER_AUG;
  return runs.length === componentCount(traffic) && runs.every(suits);
}
