import { decodeLabels, encodeLabel, type OtnTdmLabel } from '../gmpls/labels.js';
import { OTN_SIGNAL, type OtnTdmTraffic } from '../gmpls/tdm.js';
import { componentCount, vacancies, type SlotRun } from './run.js';

/** A higher-order ODUk, in tributary slots of 1.25 Gb/s. */
export interface OtnMultiplex {
  readonly kind: 'otn';
  readonly k: 1 | 2 | 3 | 4;
}

export const SLOT_COUNTS = { 1: 2, 2: 8, 3: 32, 4: 80 } as const;
/** A label of these lengths counts slots of 2.5 Gb/s, each of which is slots i and i + length of 1.25 Gb/s. */
const WIDE_SLOT_COUNTS = [4, 16];

/** The slots that a fixed-rate signal takes of each ODUk (ITU-T G.709). */
const FIXED_WIDTHS: Partial<Record<number, Partial<Record<OtnMultiplex['k'], number>>>> = {
  [OTN_SIGNAL.odu0]: { 1: 1, 2: 1, 3: 1, 4: 1 },
  [OTN_SIGNAL.odu1]: { 1: 2, 2: 2, 3: 2, 4: 2 },
  [OTN_SIGNAL.odu2]: { 2: 8, 3: 8, 4: 8 },
  [OTN_SIGNAL.odu2e]: { 3: 9, 4: 8 },
  [OTN_SIGNAL.odu3]: { 3: 32, 4: 31 },
  [OTN_SIGNAL.odu4]: { 4: 80 },
};

/** The nominal rate of one slot in bytes per second, and the tolerances (RFC 7139 §5.1). */
const SLOT_RATES = { 2: 1_249_409_620 / 8, 3: 1_254_703_729 / 8, 4: 1_301_709_251 / 8 } as const;
const SLOT_TOLERANCE = 20e-6;
const FLEX_TOLERANCE = 100e-6;

/** The rates that an ODUflex(GFP) may have, by its number of slots less one (RFC 7139 §5.2). */
export const GFP_RATES: readonly number[] = Array.from({ length: SLOT_COUNTS[4] }, (_, i) =>
  Math.fround((i + 1) * SLOT_RATES[i < SLOT_COUNTS[2] ? 2 : i < SLOT_COUNTS[3] ? 3 : 4]),
);

/** The slots of one component. Undefined if that ODUk cannot carry the signal. */
export function tributarySlotWidth({ k }: OtnMultiplex, traffic: OtnTdmTraffic): number | undefined {
  const width = FIXED_WIDTHS[traffic.signalType]?.[k] ?? (k === 1 ? 0 : flexWidth(SLOT_RATES[k], traffic));
  return width > 0 && width <= SLOT_COUNTS[k] ? width : undefined;
}

function flexWidth(slotRate: number, { signalType, bytesPerSecond }: OtnTdmTraffic): number {
  if (signalType === OTN_SIGNAL.oduFlexCbr) {
    return Math.ceil((bytesPerSecond * (1 + FLEX_TOLERANCE)) / (slotRate * (1 - SLOT_TOLERANCE)));
  }
  const gfp = signalType === OTN_SIGNAL.oduFlexGfp || signalType === OTN_SIGNAL.oduFlexGfpResizable;
  return gfp ? GFP_RATES.findIndex((rate) => Math.abs(bytesPerSecond - rate) <= rate * FLEX_TOLERANCE) + 1 : 0;
}

/** Among which signals a tributary port number must be unique, and the highest (RFC 7139 §6.1, table 4). */
function portsFor(signalType: number | undefined, slotCount: number): { pool: SlotRun['pool']; last: number } {
  if (slotCount !== SLOT_COUNTS[4]) {
    if (signalType === OTN_SIGNAL.odu1) return { pool: 'odu1-port', last: slotCount / SLOT_COUNTS[1] };
    if (signalType === OTN_SIGNAL.odu2) return { pool: 'odu2-port', last: slotCount / SLOT_COUNTS[2] };
  }
  return { pool: 'port', last: slotCount };
}

function runsOf({ tributaryPort, slotCount, slots }: OtnTdmLabel, signalType: number | undefined): SlotRun[] {
  const pool = 'tributary-slot';
  if (slotCount === 0) return [{ pool, first: 1, count: SLOT_COUNTS[4] }];
  const narrow = WIDE_SLOT_COUNTS.includes(slotCount) ? slots.flatMap((slot) => [slot, slot + slotCount]) : slots;
  const port = { pool: portsFor(signalType, slotCount).pool, first: tributaryPort, count: 1 };
  return [
    port,
    ...narrow.filter((slot) => slot <= SLOT_COUNTS[4]).map((first) => ({ pool, first, count: 1 }) as const),
  ];
}

export function tributarySlotsOf(label: Uint8Array, traffic: OtnTdmTraffic | undefined): SlotRun[] {
  return (decodeLabels('otn-tdm', label) ?? []).flatMap((each) => runsOf(each, traffic?.signalType));
}

/** An ODUk on a link of its own order is mapped, not multiplexed. The first four signal types are their own k. */
function isMapped({ k }: OtnMultiplex, { signalType }: OtnTdmTraffic): boolean {
  return signalType === k;
}

/** The lowest free slots, which need not be adjacent, and a port number for each component. */
export function freeTributarySlots(
  multiplex: OtnMultiplex,
  traffic: OtnTdmTraffic,
  taken: readonly SlotRun[],
): Uint8Array | undefined {
  const slotCount = SLOT_COUNTS[multiplex.k];
  const [width = Infinity, count] = [tributarySlotWidth(multiplex, traffic), componentCount(traffic)];
  const slots = vacancies('tributary-slot', slotCount, taken);
  if (slots.length < width * count) return undefined;
  if (isMapped(multiplex, traffic)) return encodeLabel({ kind: 'otn-tdm', tributaryPort: 0, slotCount: 0, slots: [] });

  const { pool, last } = portsFor(traffic.signalType, slotCount);
  // In an ODU1, the port is the slot's own number.
  const ports = multiplex.k === 1 ? slots : vacancies(pool, last, taken);
  if (ports.length < count) return undefined;
  const label = (tributaryPort: number, i: number): Uint8Array =>
    encodeLabel({ kind: 'otn-tdm', tributaryPort, slotCount, slots: slots.slice(i * width, (i + 1) * width) });
  return Buffer.concat(ports.slice(0, count).map(label));
}

/** Whether a label names the right number of slots for the signal, on a link of this order. */
export function suitsTributarySlots(multiplex: OtnMultiplex, traffic: OtnTdmTraffic, label: Uint8Array): boolean {
  const labels = decodeLabels('otn-tdm', label) ?? [];
  const suits = ({ slotCount, slots }: OtnTdmLabel): boolean => {
    if (isMapped(multiplex, traffic)) return slotCount === 0;
    const scale = WIDE_SLOT_COUNTS.includes(slotCount) ? 2 : 1;
    const width = tributarySlotWidth(multiplex, traffic);
    return slotCount * scale === SLOT_COUNTS[multiplex.k] && slots.length * scale === width;
  };
  return labels.length === componentCount(traffic) && labels.every(suits);
}
