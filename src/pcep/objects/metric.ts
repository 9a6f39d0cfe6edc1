import type { ObjectFormat, PcepObject } from '../wire/object.js';
import type { Draft } from '../wire/reader.js';
import { fit } from '../wire/writer.js';

/** Delays are in microseconds (RFC 8233). */
export const METRIC_TYPE = {
  igp: 1,
  te: 2,
  hopCount: 3,
  aggregateBandwidth: 4,
  mostLoadedLink: 5,
  cumulativeIgp: 6,
  cumulativeTe: 7,
  sidDepth: 11,
  delay: 12,
  delayVariation: 13,
  loss: 14,
  adaptations: 18,
  layers: 19,
} as const;

/** RFC 5440 §7.8. */
export interface Metric extends PcepObject {
  /** A value of METRIC_TYPE. */
  readonly type: number;
  /** Sent as a 32-bit float. */
  readonly value: number;
  /** The value is a limit. Otherwise, in a request, this is the metric to minimise. */
  readonly bound?: boolean;
  /** The reply must give the path's value. */
  readonly computed?: boolean;
}

const BOUND = 0x100;
const COMPUTED = 0x200;

export const METRIC: ObjectFormat<Metric> = {
  name: 'METRIC',
  objectClass: 6,
  types: [1],
  read(reader) {
    const word = reader.u32();
    const metric: Draft<Metric> = { type: word & 0xff, value: reader.float() };
    if (word & BOUND) metric.bound = true;
    if (word & COMPUTED) metric.computed = true;
    return metric;
  },
  write(writer, { type, value, bound, computed }) {
    writer.word((computed ? COMPUTED : 0) | (bound ? BOUND : 0) | fit(type, 8, 'the metric type'));
    writer.float(value, 'the metric');
  },
};
