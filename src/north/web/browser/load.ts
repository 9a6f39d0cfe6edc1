import type { LinkDirection, LinkEntry } from '../view.js';

/** The least share of each level, highest first. The stylesheet has a colour for each, and the legend its range. */
const LEVELS = [
  ['full', 0.9],
  ['high', 0.75],
  ['medium', 0.5],
  ['low', Number.MIN_VALUE],
] as const;

export type Level = (typeof LEVELS)[number][0] | 'idle';

/** Of 1.25 Gb/s each. */
const TRIBUTARY_SLOTS = { odu1: 2, odu2: 8, odu3: 32, odu4: 80 };
const TIME_SLOTS_PER_STM = 3;
const FLEXIBLE_GRID_GHZ = 6.25;

/** How many channels or slots a link is divided into, if it is. */
export function divisionsOf({ channels, odu, 'stm-level': level }: LinkEntry): number | undefined {
  if (!channels) return odu ? TRIBUTARY_SLOTS[odu] : level && level * TIME_SLOTS_PER_STM;
  // The flexible grid's slices lie between its numbers.
  return channels.last - channels.first + (Number(channels.spacing) === FLEXIBLE_GRID_GHZ ? 0 : 1);
}

export function divisionsInUse(direction: LinkDirection): readonly number[] {
  return direction['channel-in-use'] ?? direction['slot-in-use'] ?? [];
}

/** The booked share of one direction's bandwidth, channels or slots. Undefined on a link without a limit. */
export function directionLoad(link: LinkEntry, direction: LinkDirection = {}): number | undefined {
  const [capacity, divisions] = [Number(link.bandwidth ?? 0), divisionsOf(link)];
  const ofBandwidth = capacity > 0 ? Number(direction['reserved-bandwidth'] ?? 0) / capacity : undefined;
  return divisions ? Math.max(divisionsInUse(direction).length / divisions, ofBandwidth ?? 0) : ofBandwidth;
}

/** That of the fuller direction. */
export function loadOf(link: LinkEntry): number {
  const { 'a-to-z': forward, 'z-to-a': backward } = link.state ?? {};
  return Math.max(directionLoad(link, forward) ?? 0, directionLoad(link, backward) ?? 0);
}

export function levelOf(share: number): Level {
  return LEVELS.find(([, least]) => share >= least)?.[0] ?? 'idle';
}
