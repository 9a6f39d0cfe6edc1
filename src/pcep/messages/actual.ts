import { BANDWIDTH, GENERALIZED_BANDWIDTH } from '../objects/bandwidth.js';
import type { Metric } from '../objects/metric.js';
import { RRO } from '../objects/routes.js';
import type { ObjectFormat } from '../wire/object.js';
import type { ActualAttributes } from './attributes.js';
import type { Cursor } from './cursor.js';
import type { Found } from './entry.js';

/**
 * Tells a report's actual attributes from its intended ones, as each object arrives. RFC 8231 §6.1 puts the actual
 * ones before the RRO. Some routers instead send an attribute twice, with P clear (actual) and P set (intended).
 */
export function separateActual(cursor: Cursor, found: Found): void {
  if (!found.attributes) return;
  if (cursor.format === BANDWIDTH) separateTwinBandwidth(cursor, found, 'bandwidth', BANDWIDTH);
  else if (cursor.format === GENERALIZED_BANDWIDTH)
    separateTwinBandwidth(cursor, found, 'generalizedBandwidth', GENERALIZED_BANDWIDTH);
  else if (cursor.format === RRO && !found.rro) separateByPosition(cursor, found);
}

function separateByPosition(cursor: Cursor, found: Found): void {
  separateTwinMetrics(found);
  // The drafts of RFC 8231 put the RRO last, after the intended attributes. An LSPA is never an actual one.
  if (!found.attributes || found.actual || (found.attributes.lspa && cursor.isLast)) return;
  const { bandwidth, generalizedBandwidth, metrics, ...intended } = found.attributes;
  if (!bandwidth && !generalizedBandwidth && !metrics) return;
  found.actual = {
    ...(bandwidth && { bandwidth }),
    ...(generalizedBandwidth && { generalizedBandwidth }),
    ...(metrics && { metrics }),
  };
  found.attributes = Object.keys(intended).length > 0 ? intended : undefined;
}

function separateTwinBandwidth<Key extends 'bandwidth' | 'generalizedBandwidth'>(
  cursor: Cursor,
  found: Found,
  key: Key,
  format: ObjectFormat<NonNullable<ActualAttributes[Key]>>,
): void {
  const attributes: { [K in Key]?: ActualAttributes[K] } = found.attributes ?? {};
  const first = attributes[key];
  if (!first || found.actual?.[key]) return;
  const second = cursor.read(format);
  if (first.mandatory === second.mandatory) {
    cursor.taken = false;
    return;
  }
  attributes[key] = first.mandatory ? first : second;
  found.actual = { ...found.actual, [key]: first.mandatory ? second : first };
}

/** Call it once all the metrics have been read. */
export function separateTwinMetrics(found: Found): void {
  const { attributes } = found;
  if (!attributes?.metrics?.some(({ mandatory }) => mandatory)) return;
  const identity = ({ type, bound }: Metric): number => (bound ? ~type : type);
  const intended = new Set(attributes.metrics.filter(({ mandatory }) => mandatory).map(identity));
  const isActual = (metric: Metric): boolean => !metric.mandatory && intended.has(identity(metric));
  const actual = attributes.metrics.filter(isActual);
  if (actual.length === 0) return;
  attributes.metrics = attributes.metrics.filter((metric) => !isActual(metric));
  found.actual = { ...found.actual, metrics: [...(found.actual?.metrics ?? []), ...actual] };
}
