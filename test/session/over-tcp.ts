import { onTestFinished, vi } from 'vitest';
import { tcpClient } from '../../src/session/tcp/connect.js';
import { listenForRouters } from '../../src/session/tcp/listen.js';
import { Recorder } from './recorder.js';

export const LOOPBACK = '127.0.0.1';

export const eventually = (check) => vi.waitFor(check, { timeout: 50_000, interval: 5 });

export async function tcpPce({ host = LOOPBACK, settings, ...options }) {
  const server = await listenForRouters({ endpoint: { host, port: 0 }, ...options });
  onTestFinished(() => server.stop());
  const engine = new Recorder(settings);
  server.transport.attach(engine);
  return { ...server, engine };
}

export function tcpPcc(endpoint, { settings, ...options } = {}) {
  const client = tcpClient({ controllers: [endpoint], backoff: { first: 20, longest: 200 }, ...options });
  onTestFinished(() => client.stop());
  const router = new Recorder(settings);
  client.start(router);
  return { client, router };
}
