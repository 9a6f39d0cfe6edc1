import { availableParallelism } from 'node:os';
import { type PcepServer, listenForRouters } from '../../session/tcp/listen.js';
import type { Cleanup } from '../cleanup.js';
import { readPcepsCredentials } from '../pem.js';
import type { Settings } from '../settings/table.js';
import { listening } from './listening.js';

/** Beyond this, the engine's one thread is the limit. */
const MAX_DEFAULT_WORKERS = 4;

/** Opens the PCEP port, which turns routers away until an engine attaches to it. */
export async function startSouthbound(settings: Settings, cleanup: Cleanup): Promise<PcepServer> {
  const credentials = await readPcepsCredentials({
    cert: settings.pcepsCertificate,
    key: settings.pcepsKey,
    ca: settings.pcepsCa,
  });
  const options = {
    workers: settings.workers ?? Math.min(Math.max(availableParallelism() - 1, 1), MAX_DEFAULT_WORKERS),
    credentials,
    // Otherwise the workers of a frozen leader would keep its routers from the next one.
    stallSeconds: settings.etcd && settings.etcdLease,
  };
  return listening('pcep', settings.pcep, cleanup, async (endpoint) => {
    const server = await listenForRouters({ ...options, endpoint });
    return { ...server, close: () => server.stop() };
  });
}
