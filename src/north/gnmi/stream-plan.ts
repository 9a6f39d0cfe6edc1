import { targetOf } from '../../datastore/read/pattern.js';
import { invalidArgument } from '../grpc/status.js';
import { countersOf } from './counters.js';
import { NANOSECONDS_PER_MS, type GnmiSubscription } from './messages.js';
import { ChangeSampler, sendSample, type SubscribeCall } from './sampler.js';
import type { Selection } from './selection.js';

/** What a STREAM subscription sends, and when (§3.5.1.5.2). */
export interface StreamPlan {
  /** Sent as they change. */
  readonly watched: Selection[];
  /** Send the first values of all the rest. */
  readonly firstSamples: (() => Promise<void>)[];
  readonly repeats: { readonly intervalMs: number; readonly run: () => Promise<void> }[];
}

const MIN_INTERVAL_MS = 100;
/** A week. Node's timers cannot wait much longer than three. */
const MAX_INTERVAL_MS = 604_800_000;
/** How often TARGET_DEFINED samples counters. */
const COUNTER_INTERVAL_MS = 10_000;

/** `selections` holds those of each subscription in turn. */
export function planStream(
  call: SubscribeCall,
  subscriptions: readonly GnmiSubscription[],
  selections: readonly (readonly Selection[])[],
): StreamPlan {
  const plan: StreamPlan = { watched: [], firstSamples: [], repeats: [] };
  const changes = new ChangeSampler(call);
  const repeat = (intervalMs: number | undefined, run: () => Promise<void>): void => {
    if (intervalMs !== undefined) plan.repeats.push({ intervalMs, run });
  };

  for (const [index, subscription] of subscriptions.entries()) {
    const { mode = 'TARGET_DEFINED', suppress_redundant: suppress } = subscription;
    const sampleMs = mode === 'ON_CHANGE' ? undefined : intervalOf(subscription, 'sample_interval');
    const heartbeatMs = intervalOf(subscription, 'heartbeat_interval');
    if (typeof mode === 'number') throw invalidArgument(`unknown subscription mode ${mode}`);
    if (mode === 'TARGET_DEFINED' && sampleMs !== undefined) {
      throw invalidArgument('TARGET_DEFINED takes no sample_interval; leave it out, or use the mode SAMPLE');
    }
    const sample = (selection: Selection) => () => (suppress ? changes.send(selection) : sendSample(call, selection));

    for (const selection of selections[index] ?? []) {
      if (mode === 'SAMPLE') {
        plan.firstSamples.push(sample(selection));
        repeat(sampleMs ?? MIN_INTERVAL_MS, sample(selection));
        if (suppress) repeat(heartbeatMs, () => changes.send(selection, { unchangedToo: true }));
        continue;
      }
      plan.watched.push(selection);
      repeat(heartbeatMs, () => sendSample(call, selection));
      const { query } = selection;
      const counters = mode === 'TARGET_DEFINED' && countersOf(targetOf(call.datastore.schema, query.pattern), query);
      if (counters) repeat(COUNTER_INTERVAL_MS, sample({ ...selection, query: counters }));
    }
  }
  return plan;
}

/** In milliseconds; undefined if it is not set. */
function intervalOf(
  subscription: GnmiSubscription,
  field: 'sample_interval' | 'heartbeat_interval',
): number | undefined {
  const nanoseconds = subscription[field] ?? '0';
  if (nanoseconds === '0') return undefined;
  const milliseconds = Number(nanoseconds) / NANOSECONDS_PER_MS;
  if (milliseconds >= MIN_INTERVAL_MS && milliseconds <= MAX_INTERVAL_MS) return milliseconds;
  throw invalidArgument(`${field} is ${nanoseconds} nanoseconds; it must be from ${MIN_INTERVAL_MS} ms to a week`);
}
