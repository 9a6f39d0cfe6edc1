import { once } from 'node:events';
import { type AddressInfo, createServer, type Server as Listener } from 'node:net';
import { Server, ServerCredentials, logVerbosity, setLogVerbosity } from '@grpc/grpc-js';
import { HealthImplementation } from 'grpc-health-check';
import type { Logger } from 'pino';
import type { Datastore } from '../../datastore/api.js';
import { formatEndpoint, type Endpoint } from '../../net/endpoint.js';
import { DEFAULT_DOCUMENT_LIMITS, type DocumentLimits } from '../../yang/document-limits.js';
import { Buffers, DEFAULT_MAX_REQUEST_BYTES } from '../buffers.js';
import { confinedToLoopback, type Exposure } from '../exposure.js';
import { gnmiService } from '../gnmi/service.js';
import type { TlsSource } from '../tls.js';
import { admission } from './admission.js';
import { Calls } from './calls.js';
import { metering } from './metering.js';
import { serviceDefinition } from './protos.js';
import { reflectionService } from './reflection.js';
import { typedServices } from './services.js';

interface GrpcOptions extends Exposure {
  readonly datastore: Datastore;
  readonly log: Logger;
  /** Also bounds the reply to a gNMI Get. */
  readonly maxRequestBytes?: number;
  readonly document?: DocumentLimits;
  readonly buffers?: Buffers;
}

interface GrpcServer {
  /** With the port that was bound. */
  readonly endpoint: Endpoint;
  /** Ends streams with UNAVAILABLE, and gives other calls a moment to finish. */
  close(): Promise<void>;
}

const MAX_CONNECTIONS = 4096;
/** Above the default limit on subscriptions, so that one client meets that limit, which names itself. */
const MAX_CALLS_PER_CONNECTION = 2048;
/** Pings find the clients that vanished without a word, and free their subscriptions. */
const KEEPALIVE_MS = 60_000;
const SHUTDOWN_GRACE_MS = 1000;

/** Serves gNMI, our own API, health and reflection on one port. */
export async function startGrpcServer(options: GrpcOptions): Promise<GrpcServer> {
  const { endpoint, datastore, authenticator, log, tls } = options;
  const {
    maxRequestBytes = DEFAULT_MAX_REQUEST_BYTES,
    document = DEFAULT_DOCUMENT_LIMITS,
    buffers = new Buffers(),
  } = options;
  const loopbackOnly = confinedToLoopback(options);
  // Otherwise grpc-js prints, outside our log, what it also reports to us.
  if (!process.env.GRPC_VERBOSITY) setLogVerbosity(logVerbosity.NONE);

  const server = new Server({
    interceptors: [metering(buffers, maxRequestBytes), admission(authenticator, loopbackOnly, log)],
    'grpc.max_receive_message_length': maxRequestBytes,
    'grpc.max_concurrent_streams': MAX_CALLS_PER_CONNECTION,
    'grpc.keepalive_time_ms': KEEPALIVE_MS,
    'grpc.enable_channelz': 0,
  });
  const calls = new Calls(datastore, log);
  const services = {
    'gnmi.gNMI': gnmiService(calls, { maxReplyBytes: maxRequestBytes, document }),
    ...typedServices(calls, datastore.schema),
  };
  for (const [name, handlers] of Object.entries(services))
    server.addService(serviceDefinition(name, document), handlers);
  reflectionService.addToServer(server);

  const health = new HealthImplementation();
  const setHealth = (serving: boolean): void => {
    for (const name of ['', ...Object.keys(services)]) health.setStatus(name, serving ? 'SERVING' : 'NOT_SERVING');
  };
  const reportHealth = (): void => setHealth(datastore.unavailable === undefined);
  health.addToServer(server);

  const credentials = tls && new RenewedCredentials(tls);
  const listener = await listen(server, endpoint, credentials ?? ServerCredentials.createInsecure());
  const stopRenewing = tls?.onChange(() => credentials?.renew());
  const stopReporting = datastore.onAvailability(reportHealth);
  credentials?.renew();
  reportHealth();

  return {
    endpoint: { host: endpoint.host, port: (listener.address() as AddressInfo).port },
    async close() {
      listener.close();
      stopRenewing?.();
      stopReporting();
      setHealth(false);
      calls.endStreams();
      await shutDown(server);
    },
  };
}

/** grpc-js's own reloading credentials read files by themselves, and always demand a client certificate. */
class RenewedCredentials extends ServerCredentials {
  constructor(private readonly tls: TlsSource) {
    super({ requestCert: tls.current.ca !== undefined }, tls.current);
  }

  renew(): void {
    this.updateSecureContextOptions(this.tls.current);
  }

  _equals(other: ServerCredentials): boolean {
    return other === this;
  }
}

/** grpc-js's own listener takes any number of connections. */
async function listen(server: Server, endpoint: Endpoint, credentials: ServerCredentials): Promise<Listener> {
  const address = formatEndpoint(endpoint);
  const injector = server.createConnectionInjector(credentials);
  const listener = createServer({ noDelay: true }, (socket) => injector.injectConnection(socket));
  listener.maxConnections = MAX_CONNECTIONS;
  try {
    await once(listener.listen(endpoint), 'listening');
    // An accept that fails, as when descriptors run out, costs only that client.
    return listener.on('error', () => undefined);
  } catch (cause) {
    server.forceShutdown();
    const { message } = cause as Error;
    const reason = /listen \w+: ([a-z ]+) /.exec(message)?.[1] ?? message;
    throw new Error(`cannot listen for gRPC on ${address}: ${reason}`, { cause });
  }
}

function shutDown(server: Server): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      server.forceShutdown();
      resolve();
    };
    const timer = setTimeout(finish, SHUTDOWN_GRACE_MS);
    server.tryShutdown(finish);
  });
}
