import { rootCertificates } from 'node:tls';
import { readPem } from './pem.js';
import { Cluster } from '../store/etcd/cluster.js';
import type { Settings } from './settings/table.js';

export async function connectEtcd(urls: readonly string[], settings: Settings): Promise<Cluster> {
  const { etcdUser: username, etcdPassword: password } = settings;
  const { cert, key, ca } = await readPem({
    cert: settings.etcdCertificate,
    key: settings.etcdKey,
    ca: settings.etcdCa,
  });
  const rootCertificate = ca ?? Buffer.from(rootCertificates.join('\n'));
  return new Cluster({
    urls,
    prefix: settings.etcdPrefix.replace(/\/?$/, '/'),
    leaseSeconds: settings.etcdLease,
    historySeconds: settings.etcdHistory || undefined,
    tls: (ca ?? cert) && { rootCertificate, certChain: cert, privateKey: key },
    login: username && password ? { username, password } : undefined,
  });
}
