import type { Budget } from './budget.js';
import type { Arc, Measure } from './graph.js';
import { stopOf } from './itinerary.js';
import type { ChannelDemand, Query } from './query.js';

const BANDWIDTH_UNITS = [
  [1e12, 'Tb/s'],
  [1e9, 'Gb/s'],
  [1e6, 'Mb/s'],
  [1e3, 'kb/s'],
] as const;

/** A longer list would bury the reason. */
const MAX_LISTED = 8;

/** Never rounded, so that two amounts that differ read differently. */
export function formatBandwidth(bitsPerSecond: number): string {
  const [size, unit] = BANDWIDTH_UNITS.find(([size]) => bitsPerSecond >= size) ?? [1, 'b/s'];
  return `${bitsPerSecond / size} ${unit}`;
}

export function amount(measure: Measure, value: number): string {
  if (measure === 'hops') return counted(value, 'hop');
  return measure === 'delay' ? `a delay of ${value} µs` : `a metric of ${value}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(items: readonly string[]): string {
  const more = items.length - MAX_LISTED;
  return items.slice(0, MAX_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function viaWords({ via = [] }: Query): string {
  const stops = via.map(stopOf).map(({ node, link, strict }) => (node ?? `link ${link}`) + (strict ? ' (strict)' : ''));
  return `via ${listed(stops)}`;
}

export function channelWords({ width = 1, allowed, bidirectional }: ChannelDemand): string {
  const what = width > 1 ? `the same ${width} adjacent slices` : 'the same channel';
  const among = allowed === undefined ? '' : ', among those allowed,';
  return `${what}${among} free on every link${bidirectional ? ' in both directions' : ''}`;
}

export function unusableWords({ whyUnusable }: Query, arc: Arc): string {
  return whyUnusable?.(arc) ?? `link ${arc.link.name} cannot be used from ${arc.from}`;
}

export function limitWords(budget: Budget): string {
  return `within the search limit of ${budget.limit.toLocaleString('en-US')} steps; loosen the constraints`;
}
