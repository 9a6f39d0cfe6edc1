import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { vi } from 'vitest';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** A real etcd on loopback, for interop suites. `tls` is `{ ca, certificate, key }` as paths, and makes TLS mutual. */
export async function startEtcd({ size = 3, flags = [], tls } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'pcegate-etcd-'));
  const ports = await freePorts(2 * size);
  const urls = ports.slice(0, size).map((port) => `${tls ? 'https' : 'http'}://127.0.0.1:${port}`);
  const peers = ports.slice(size).map((port) => `http://127.0.0.1:${port}`);
  const serverTls = tls
    ? [`--cert-file=${tls.certificate}`, `--key-file=${tls.key}`, `--trusted-ca-file=${tls.ca}`]
    : [];
  const clientTls = tls ? [`--cert=${tls.certificate}`, `--key=${tls.key}`, `--cacert=${tls.ca}`] : [];
  const members = [];

  const etcd = {
    urls,
    flags,
    async ctl(...args) {
      const options = { env: { ...process.env, ETCDCTL_API: '3' }, maxBuffer: 2 ** 26 };
      return (await promisify(execFile)('etcdctl', [`--endpoints=${urls}`, ...clientTls, ...args], options)).stdout;
    },
    start(n) {
      const args = [
        ...[`--name=m${n}`, `--data-dir=${join(folder, `m${n}`)}`],
        ...[`--listen-client-urls=${urls[n]}`, `--advertise-client-urls=${urls[n]}`],
        ...[`--listen-peer-urls=${peers[n]}`, `--initial-advertise-peer-urls=${peers[n]}`],
        `--initial-cluster=${peers.map((peer, m) => `m${m}=${peer}`)}`,
      ];
      const child = spawn('etcd', [...args, ...serverTls, ...flags], { stdio: 'ignore' });
      members[n] = { child, exited: once(child, 'exit') };
    },
    signal: (n, signal) => members[n].child.kill(signal),
    async kill(n) {
      members[n].child.kill('SIGKILL');
      await members[n].exited;
    },
    healthy: () => vi.waitFor(() => etcd.ctl('endpoint', 'health'), { timeout: 60_000, interval: 200 }),
    /** The number of the member that leads etcd itself. */
    async leader() {
      const statuses = (await etcd.ctl('endpoint', 'status')).split('\n').map((line) => line.split(', '));
      return urls.indexOf(statuses.find(([, , , , leads]) => leads === 'true')[0]);
    },
    async stop() {
      await Promise.all(urls.map((_, n) => etcd.kill(n)));
      rmSync(folder, { recursive: true });
    },
  };
  urls.forEach((_, n) => etcd.start(n));
  await etcd.healthy().catch((error) => etcd.stop().then(() => Promise.reject(error)));
  return etcd;
}
