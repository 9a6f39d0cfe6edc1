import { METRIC_TYPE, type Metric, type StateReport } from '../../pcep/index.js';
import type { Measure } from '../../routing/index.js';
import type { Constraints } from './constraints.js';
import { toBitsPerSecond } from './wire.js';

const MEASURES: Partial<Record<number, Measure>> = {
  [METRIC_TYPE.igp]: 'metric',
  [METRIC_TYPE.te]: 'metric',
  [METRIC_TYPE.hopCount]: 'hops',
  [METRIC_TYPE.delay]: 'delay',
};

/** What a router wants of its own LSP: the intended attributes, or for bandwidth else the actual (RFC 8231 §6.1). */
export function constraintsOf({ attributes = {}, actual }: StateReport): Constraints {
  const { lspa, metrics = [] } = attributes;
  const bound = (measure: Measure): number | undefined =>
    metrics.find((metric) => metric.bound && MEASURES[metric.type] === measure)?.value;
  const objective = metrics.find((metric: Metric) => !metric.bound && MEASURES[metric.type]);
  return {
    bandwidth: toBitsPerSecond((attributes.bandwidth ?? actual?.bandwidth)?.bytesPerSecond ?? 0),
    optimize: objective && MEASURES[objective.type],
    maxMetric: bound('metric'),
    maxDelay: bound('delay'),
    maxHops: bound('hops'),
    excludeAny: lspa?.excludeAny,
    includeAny: lspa?.includeAny,
    includeAll: lspa?.includeAll,
  };
}
