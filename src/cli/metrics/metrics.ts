import { collectDefaultMetrics, Registry } from 'prom-client';
import type { Datastore, DatastoreCounters } from '../../datastore/api.js';
import type { Engine } from '../../engine/engine.js';
import type { Transport } from '../../session/transport.js';
import { Instruments } from './instruments.js';
import { addPathMetrics } from './paths.js';
import { addSessionMetrics } from './sessions.js';

/** From a local disk to an etcd cluster in trouble. */
const COMMIT_BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

/** Gauges of prom-client that are named like counters. */
const MISNAMED = ['handles', 'requests', 'resources'].map((what) => `nodejs_active_${what}_total`);

let processRegistry: Registry | undefined;

/** Memory, CPU and event-loop delay. Their probes cannot be stopped, so a process gets one set. */
function processMetrics(): Registry {
  if (processRegistry) return processRegistry;
  collectDefaultMetrics({ register: (processRegistry = new Registry()) });
  for (const name of MISNAMED) processRegistry.removeSingleMetric(name);
  return processRegistry;
}

/** What `/metrics` serves. It lasts as long as the controller, whether that leads or stands by. */
export class Metrics {
  readonly #registry = Registry.merge([processMetrics()]);
  readonly #beforeScrape: () => void;
  readonly #timeSetups: (engine: Engine) => void;
  #engine: Engine | undefined;

  constructor(datastore: Datastore, transport: Transport) {
    const add = new Instruments(this.#registry);
    addDatastoreMetrics(add, datastore);
    this.#beforeScrape = addSessionMetrics(add, transport, () => this.#engine);
    this.#timeSetups = addPathMetrics(add, () => this.#engine);
  }

  /** Call with an engine before it starts, and with none when it has stopped. */
  follow(engine: Engine | undefined): void {
    this.#engine = engine;
    if (engine) this.#timeSetups(engine);
  }

  scrape(): Promise<string> {
    this.#beforeScrape();
    return this.#registry.metrics();
  }
}

function addDatastoreMetrics(add: Instruments, datastore: Datastore): void {
  const read = (name: keyof DatastoreCounters) => (): number => datastore.counters()[name];
  add.gauge(
    'leader',
    '1 while this controller leads and serves, else 0.',
    () => +(datastore.unavailable === undefined),
  );
  add.gauge('subscribers', 'Open subscriptions and streams.', read('subscribers'));
  add.counter('dropped_subscribers_total', 'Subscribers that fell too far behind.', read('droppedSubscribers'));
  add.gauge('queued_writes', 'Writes that wait for their turn.', read('queuedWrites'));
  add.counter('refused_writes_total', 'Writes that were refused or denied.', read('refusedWrites'));
  const commits = add.histogram('commit_duration_seconds', 'Storing and applying valid writes.', COMMIT_BUCKETS);
  datastore.onCommit((seconds) => commits.observe(seconds));
}
