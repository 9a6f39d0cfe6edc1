import type { Logger } from 'pino';
import type { Datastore } from '../../datastore/api.js';
import { createDatastore } from '../../datastore/datastore.js';
import { parseAddress } from '../../net/address.js';
import { type Endpoint, formatEndpoint } from '../../net/endpoint.js';
import { steadyClock } from '../../session/tcp/steady-clock.js';
import { loadServedSchema } from '../../translate/schema.js';
import { Cleanup } from '../cleanup.js';
import { readDataFile } from '../data-file.js';
import { Metrics } from '../metrics/metrics.js';
import type { Settings } from '../settings/table.js';
import type { Service } from '../signals.js';
import { Duty, type Role } from './duty.js';
import { documentLimits, openAccess, startNorthbound } from './northbound.js';
import { startSouthbound } from './southbound.js';
import { openTenure } from './tenure.js';

interface Controller extends Service {
  /** With the ports that were bound. */
  readonly pcep: Endpoint;
  readonly grpc: Endpoint;
  readonly restconf: Endpoint;
  readonly datastore: Datastore;
}

/** Resolves once the controller serves or stands by, and has logged `ready`. If it throws, nothing is left open. */
export async function startController(settings: Settings, log: Logger): Promise<Controller> {
  const cleanup = new Cleanup();
  try {
    return await start(settings, log, cleanup);
  } catch (error) {
    await cleanup.run();
    throw error;
  }
}

async function start(settings: Settings, log: Logger, cleanup: Cleanup): Promise<Controller> {
  const access = await openAccess(settings, log, cleanup);
  const schema = loadServedSchema();
  const fileLimits = { maxBytes: settings.maxRequestSize, document: documentLimits(settings) };
  const file = settings.load === undefined ? undefined : await readDataFile(settings.load, schema, fileLimits);
  // Before the ports, so that a second controller on one folder is told that, and not that its ports are taken.
  const tenure = await openTenure(settings, log, cleanup);

  const limits = { subscriptions: settings.maxSubscriptions, subscriberBytes: settings.maxSubscriberQueue };
  const datastore = createDatastore({ schema, log, limits });
  const { endpoint: pcep, transport } = await startSouthbound(settings, cleanup);
  const metrics = new Metrics(datastore, transport);
  const shared = { ...access, datastore, log, metrics: () => metrics.scrape() };
  const northbound = await startNorthbound(settings, shared, cleanup);

  const surroundings = { transport, clock: steadyClock, random: Math.random, log, address: parseAddress(pcep.host) };
  const duty = new Duty(datastore, surroundings, metrics, file);
  const stopping = new AbortController();
  let ended = Promise.resolve();
  const role = await new Promise<Role>((onRole, fail) => {
    ended = tenure({ duty, northbound, onRole }, stopping.signal).finally(() => cleanup.run());
    ended.catch(fail);
  });

  const bound = { pcep, ...northbound };
  const addresses = Object.entries(bound).map(([name, endpoint]) => [name, formatEndpoint(endpoint)]);
  log.info({ ...Object.fromEntries(addresses), tls: access.tls !== undefined, role }, 'ready');
  const stop = (): Promise<void> => {
    log.info('stopping');
    stopping.abort();
    return ended;
  };
  return { ...bound, datastore, ended, stop };
}
