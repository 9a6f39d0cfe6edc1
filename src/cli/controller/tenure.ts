import { once } from 'node:events';
import { hostname } from 'node:os';
import type { Logger } from 'pino';
import { type Endpoint, formatEndpoint, isEveryAddress } from '../../net/endpoint.js';
import { openStore } from '../../store/grouped-store.js';
import type { Cleanup } from '../cleanup.js';
import type { Settings } from '../settings/table.js';
import { type Duty, type Role, STOPPING } from './duty.js';

interface Post {
  readonly duty: Duty;
  readonly northbound: { readonly grpc: Endpoint; readonly restconf: Endpoint };
  readonly onRole: (role: Role) => void;
}

/** Holds the duty whenever the store allows it, until the signal. */
type Tenure = (post: Post, stopping: AbortSignal) => Promise<void>;

/** Only the store in use is loaded. */
export async function openTenure(settings: Settings, log: Logger, cleanup: Cleanup): Promise<Tenure> {
  return settings.etcd ? elected(settings.etcd, settings, log, cleanup) : sole(settings.dataDir, cleanup);
}

async function sole(folder: string, cleanup: Cleanup): Promise<Tenure> {
  const { openLmdb } = await import('../../store/lmdb/medium.js');
  const store = await openStore(await openLmdb(folder));
  cleanup.add(() => store.close());
  return async ({ duty, onRole }, stopping) => {
    try {
      await duty.takeUp(store);
      onRole('leader');
      await once(stopping, 'abort');
    } finally {
      duty.layDown(STOPPING);
    }
  };
}

async function elected(urls: readonly string[], settings: Settings, log: Logger, cleanup: Cleanup): Promise<Tenure> {
  const [{ connectEtcd }, { takeTurns }] = await Promise.all([import('../etcd.js'), import('./failover.js')]);
  const cluster = await connectEtcd(urls, settings);
  cleanup.add(() => cluster.close());
  const advertised = ({ host, port }: Endpoint): string =>
    formatEndpoint({ host: settings.advertise ?? (isEveryAddress(host) ? hostname() : host), port });
  return ({ duty, northbound: { grpc, restconf }, onRole }, stopping) => {
    const candidate = { name: hostname(), grpc: advertised(grpc), restconf: advertised(restconf) };
    return takeTurns({ cluster, candidate, duty, log, onRole }, stopping);
  };
}
