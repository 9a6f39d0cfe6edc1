import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { changesOf, whenOver } from '../grpc/calls.js';
import { invalidArgument } from '../grpc/status.js';
import { depthOf } from './extensions.js';
import type { SubscribeRequest } from './messages.js';
import { sendBatch, sendSample, type SubscribeCall } from './sampler.js';
import { select, type Selection } from './selection.js';
import { planStream, type StreamPlan } from './stream-plan.js';
import { integerField, toBuffer } from './wire.js';

type Requests = AsyncIterableIterator<SubscribeRequest>;

const SUBSCRIBE_RESPONSE = { syncResponse: 3 };
const SYNC = toBuffer(integerField(SUBSCRIBE_RESPONSE.syncResponse, 1));

/** §3.5. */
export async function subscribe(requests: Requests, call: SubscribeCall): Promise<void> {
  const first = await requests.next();
  const list = first.done ? undefined : first.value.subscribe;
  if (first.done || !list) throw invalidArgument('there is no subscription yet: the first request must be "subscribe"');
  const { mode = 'STREAM', subscription: subscriptions, updates_only: updatesOnly = false } = list;
  if (typeof mode === 'number') throw invalidArgument(`unknown subscription list mode ${mode}`);
  if (subscriptions.length === 0) throw invalidArgument('the subscription list is empty; give it a path');
  const paths = subscriptions.map(({ path }) => path);
  const selections = await select(call.datastore.schema, list, paths, { depth: depthOf(first.value) });

  if (mode === 'STREAM') {
    await Promise.all([stream(call, planStream(call, subscriptions, selections), updatesOnly), refuseMore(requests)]);
    return;
  }
  whenOver(call, call.datastore.reserveSubscription());
  const polled = selections.flat();
  await answer(call, updatesOnly ? [] : polled);
  if (mode === 'ONCE') return;
  for await (const { poll } of requests) {
    if (!poll) throw invalidArgument('a subscription cannot be changed: after the first request, send only "poll"');
    await answer(call, polled);
  }
}

async function answer(call: SubscribeCall, selections: readonly Selection[]): Promise<void> {
  for (const selection of selections) await sendSample(call, selection);
  await call.send(SYNC);
}

async function refuseMore(requests: Requests): Promise<void> {
  const { done } = await requests.next();
  if (!done) throw invalidArgument('a STREAM subscription takes no further requests; make another Subscribe call');
}

async function stream(call: SubscribeCall, plan: StreamPlan, updatesOnly: boolean): Promise<void> {
  const { watched, firstSamples, repeats } = plan;
  // Even with nothing to watch, this counts the stream against the limit and ends it if the backend goes.
  const events = changesOf(
    call,
    watched.map(({ query }) => query),
    updatesOnly,
  );
  if (!updatesOnly) for (const sample of firstSamples) await sample();

  // Senders take turns, or a long heartbeat could put an old value after a newer one.
  let turn = Promise.resolve();
  const inTurn = (send: () => Promise<void>): Promise<void> => (turn = turn.then(send));
  const forward = async (synced: () => void): Promise<void> => {
    for await (const event of events) {
      const selection = event.kind === 'changes' && watched[event.query];
      if (selection) await inTurn(() => sendBatch(call, selection, event.batch));
      else await call.send(SYNC).then(synced);
    }
  };
  await new Promise((resolve, reject) => {
    setMaxListeners(0, call.signal);
    forward(() => {
      for (const { intervalMs, run } of repeats) every(intervalMs, () => inTurn(run), call.signal).catch(reject);
    }).then(resolve, reject);
  });
}

/** Keeps the beat, and skips those that a slow client or a long run has missed. Ends only by throwing. */
async function every(intervalMs: number, run: () => Promise<void>, signal: AbortSignal): Promise<never> {
  for (let due = performance.now(); ; await run()) {
    const now = performance.now();
    due += intervalMs * Math.max(1, Math.ceil((now - due) / intervalMs));
    await sleep(due - now, undefined, { signal });
  }
}
