/** What a generalized label takes of a link, and which labels are left. Both roles count this way. */

import type { TrafficParameters } from '../gmpls/traffic.js';
import { componentCount, occupied, overlaps, type SlotRun } from './run.js';
import { channelsInUse, freeChannels, slicesOf, wavelengthsOf, type Spectrum } from './spectrum.js';
import {
  freeTimeSlots,
  SLOTS_PER_AUG,
  suitsTimeSlots,
  timeSlotsOf,
  timeSlotWidth,
  type SdhMultiplex,
} from './time-slots.js';
import {
  freeTributarySlots,
  SLOT_COUNTS,
  suitsTributarySlots,
  tributarySlotsOf,
  tributarySlotWidth,
  type OtnMultiplex,
} from './tributary-slots.js';

/** How each direction of a link is divided. */
export type Multiplex = Spectrum | SdhMultiplex | OtnMultiplex;

/** Nothing, if the label is not of that kind. */
export function slotsOf(kind: Multiplex['kind'], label: Uint8Array, traffic: TrafficParameters | undefined): SlotRun[] {
  switch (kind) {
    case 'spectrum':
      return wavelengthsOf(label).map(slicesOf);
    case 'sdh':
      return timeSlotsOf(label, traffic?.kind === 'sonet-sdh' ? traffic : undefined);
    case 'otn':
      return tributarySlotsOf(label, traffic?.kind === 'otn-tdm' ? traffic : undefined);
  }
}

/** Channels of a fixed grid, slices of the flexible one, or slots: those of the link that the runs cover. */
export function slotsInUse(multiplex: Multiplex, runs: readonly SlotRun[]): number[] {
  switch (multiplex.kind) {
    case 'spectrum':
      return channelsInUse(multiplex, runs);
    case 'sdh':
      return occupied('time-slot', 1, multiplex.level * SLOTS_PER_AUG, runs);
    case 'otn':
      return occupied('tributary-slot', 1, SLOT_COUNTS[multiplex.k], runs);
  }
}

/** The labels of one hop share a subobject of at most 252 bytes. */
const MAX_COMPONENTS = { 'sonet-sdh': 62, 'otn-tdm': 15 };

/** Whether some link could carry the signal, and an ERO hold its labels. */
export function canAssign(traffic: TrafficParameters): boolean {
  switch (traffic.kind) {
    case 'sonet-sdh':
    case 'otn-tdm': {
      const width =
        traffic.kind === 'sonet-sdh' ? timeSlotWidth(traffic) : tributarySlotWidth({ kind: 'otn', k: 4 }, traffic);
      return (
        width !== undefined && componentCount(traffic) >= 1 && componentCount(traffic) <= MAX_COMPONENTS[traffic.kind]
      );
    }
    case 'flexi-grid':
      return traffic.m > 0;
    default:
      return traffic.kind === 'ethernet';
  }
}

/** The m of a signal on the flexible grid. */
export function slotWidthOf(traffic: TrafficParameters | undefined): number | undefined {
  return traffic?.kind === 'flexi-grid' ? traffic.m : undefined;
}

/** The lowest free label of an SDH or OTN link. A wavelength is chosen for a whole route, from `freeChannels`. */
export function freeLabel(
  multiplex: Multiplex,
  traffic: TrafficParameters | undefined,
  taken: readonly SlotRun[],
): Uint8Array | undefined {
  if (multiplex.kind === 'sdh' && traffic?.kind === 'sonet-sdh') return freeTimeSlots(multiplex, traffic, taken);
  if (multiplex.kind === 'otn' && traffic?.kind === 'otn-tdm') return freeTributarySlots(multiplex, traffic, taken);
  return undefined;
}

/** Whether a link can carry the signal under this label, beside what is taken. */
export function labelFits(
  multiplex: Multiplex,
  traffic: TrafficParameters | undefined,
  taken: readonly SlotRun[],
  label: Uint8Array,
): boolean {
  if (!suits(multiplex, traffic, label)) return false;
  const runs = slotsOf(multiplex.kind, label, traffic);
  return runs.every((run, i) => ![...taken, ...runs.slice(0, i)].some((other) => overlaps(run, other)));
}

function suits(multiplex: Multiplex, traffic: TrafficParameters | undefined, label: Uint8Array): boolean {
  switch (multiplex.kind) {
    case 'sdh':
      return traffic?.kind === 'sonet-sdh' && suitsTimeSlots(multiplex, traffic, label);
    case 'otn':
      return traffic?.kind === 'otn-tdm' && suitsTributarySlots(multiplex, traffic, label);
    case 'spectrum': {
      const [wavelength, another] = wavelengthsOf(label);
      if (!wavelength || another || wavelength.n < multiplex.first) return false;
      const { spacingGhz, n, m } = wavelength;
      const within = (freeChannels(multiplex, m, []) >> BigInt(n - multiplex.first)) & 1n;
      return spacingGhz === multiplex.spacingGhz && m === slotWidthOf(traffic) && within === 1n;
    }
  }
}
