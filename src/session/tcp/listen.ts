import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { createSecureContext } from 'node:tls';
import { socketAddress } from '../../net/address.js';
import type { Endpoint } from '../../net/endpoint.js';
import { inlineWorker } from '../pool/inline-worker.js';
import type { Worker, WorkerListener } from '../pool/orders.js';
import { Pool } from '../pool/pool.js';
import type { TlsCredentials } from '../settings.js';
import type { Transport } from '../transport.js';
import { ChildWorker } from './child-worker.js';
import { SocketLink } from './socket-link.js';
import { steadyClock } from './steady-clock.js';

const DEFAULT_STALL_SECONDS = 60;

/** After a restart, every router connects at once. The kernel lowers this to its own limit. */
const BACKLOG = 16_384;

/** A refused connection stays open for a moment so that its error arrives. Past this many, it just closes. */
const MAX_LINGERING = 256;

interface ListenOptions {
  readonly endpoint: Endpoint;
  /** Worker processes. With 0, sessions run on the caller's thread. */
  readonly workers: number;
  readonly credentials?: TlsCredentials;
  /**
   * After this long without a sign of life from the caller's thread, workers close their sessions, so that routers try
   * another controller. A worker that is silent for as long is replaced.
   */
  readonly stallSeconds?: number;
}

export interface PcepServer {
  readonly transport: Transport;
  /** With the port that was bound. */
  readonly endpoint: Endpoint;
  workerPids(): number[];
  /** Sends every router a Close, and ends the workers. */
  stop(): Promise<void>;
}

/** Opens the PCE's port. Rejects with Node's own error if the address or the credentials cannot be used. */
export async function listenForRouters(options: ListenOptions): Promise<PcepServer> {
  const { endpoint, workers, credentials, stallSeconds = DEFAULT_STALL_SECONDS } = options;
  if (credentials) createSecureContext(credentials);
  const children: ChildWorker[] = [];
  const startWorker = (listener: WorkerListener): Worker<Socket> => {
    if (workers === 0)
      return inlineWorker(steadyClock, (socket) => new SocketLink(socket, 'pce', credentials), listener);
    const child = new ChildWorker({ credentials, stallSeconds }, listener);
    children.push(child);
    return child;
  };
  const pool = new Pool({
    clock: steadyClock,
    workers: Array.from({ length: Math.max(1, workers) }, () => startWorker),
    turnAway: doorman(),
  });
  const server = createServer({ pauseOnConnect: true }, (socket) => {
    const address = socketAddress(socket.remoteAddress ?? '');
    if (address === undefined) socket.destroy();
    else
      pool.accept(
        address,
        socket.on('error', () => socket.destroy()),
      );
  });
  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => {
    server.close();
    return (stopping ??= pool.stop());
  };
  try {
    await Promise.all(children.map(({ ready }) => ready));
    await once(server.listen({ ...endpoint, backlog: BACKLOG }), 'listening');
  } catch (error) {
    await stop();
    throw error;
  }
  // Failing to accept one connection, as when descriptors run out, must not end the others. Its router tries again.
  server.on('error', () => undefined);
  return {
    transport: pool,
    endpoint: { host: endpoint.host, port: (server.address() as AddressInfo).port },
    workerPids: () => children.flatMap(({ pid }) => pid ?? []),
    stop,
  };
}

function doorman(): (socket: Socket, lastWords?: Uint8Array) => void {
  let lingering = 0;
  return (socket, lastWords) => {
    if (!lastWords || lingering >= MAX_LINGERING) return void socket.destroy();
    lingering++;
    const link = new SocketLink(
      socket.once('close', () => lingering--),
      'pce',
    );
    link.write(lastWords);
    link.end();
  };
}
