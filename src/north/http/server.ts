import { lookup } from 'node:dns/promises';
import { createServer } from 'node:http';
import { createServer as createTlsServer, Server as TlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { fastify, type FastifyInstance, type FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import type { Datastore } from '../../datastore/api.js';
import type { Endpoint } from '../../net/endpoint.js';
import { DEFAULT_DOCUMENT_LIMITS, type DocumentLimits } from '../../yang/document-limits.js';
import { Buffers, DEFAULT_MAX_REQUEST_BYTES } from '../buffers.js';
import { confinedToLoopback, type Exposure } from '../exposure.js';
import { sendError } from '../restconf/errors.js';
import { addRestconf } from '../restconf/routes.js';
import { readBody, releaseBody } from './body.js';
import { gate } from './gate.js';
import { badRequest, notFound, Status } from './http-error.js';

interface HttpLimits {
  readonly requestBytes: number;
  readonly document: DocumentLimits;
  readonly connections: number;
  /** To send the headers, or to finish the TLS handshake. */
  readonly headersMs: number;
  /** To send a whole request; also how long a connection may pass no bytes at all. */
  readonly requestMs: number;
}

const DEFAULT_HTTP_LIMITS: HttpLimits = {
  requestBytes: DEFAULT_MAX_REQUEST_BYTES,
  document: DEFAULT_DOCUMENT_LIMITS,
  connections: 4096,
  headersMs: 20_000,
  requestMs: 300_000,
};

interface HttpServerOptions extends Exposure {
  readonly datastore: Datastore;
  readonly log: Logger;
  readonly limits?: Partial<HttpLimits>;
  readonly buffers?: Buffers;
  /** The text of `/metrics`, in Prometheus's format. */
  readonly metrics?: () => Promise<string>;
  /** Adds routes. They are under the same access rules, and find who asks in `request.principal`. */
  readonly routes?: (app: FastifyInstance) => void;
}

interface HttpServer {
  /** With the port that was bound. */
  readonly endpoint: Endpoint;
  close(): Promise<void>;
}

/** Longer than load balancers keep an idle connection, so that they are the ones to close it. */
const KEEP_ALIVE_MS = 72_000;
/** On closing, how long requests under way get to finish. */
const GRACE_MS = 1000;
const CHECKS_PER_TIMEOUT = 4;

/** Serves RESTCONF, health and metrics. */
export async function startHttpServer(options: HttpServerOptions): Promise<HttpServer> {
  const { endpoint, datastore, authenticator, tls, log, metrics } = options;
  const limits = { ...DEFAULT_HTTP_LIMITS, ...options.limits };
  const loopbackOnly = confinedToLoopback(options);
  const app = createApp(options, limits);
  const { buffers = new Buffers() } = options;

  app.decorateRequest('principal');
  app.addHook('onRequest', gate(authenticator, loopbackOnly));
  app.addHook('onSend', ({ raw }, _reply, _payload, done) => {
    releaseBody(raw);
    done();
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', ({ raw }: FastifyRequest) => readBody(raw, limits.requestBytes, buffers));
  app.setErrorHandler((error, request, reply) => sendError(request, reply, error, datastore.schema, log));
  app.setNotFoundHandler(() => {
    throw notFound('nothing is served at this URL; RESTCONF is under /restconf');
  });

  app.get('/healthz', { config: { open: true } }, () => 'ok\n');
  app.get('/readyz', { config: { open: true } }, (_, reply) => {
    const reason = datastore.unavailable;
    return reply.code(reason === undefined ? Status.ok : Status.unavailable).send(`${reason ?? 'ready'}\n`);
  });
  if (metrics) app.get('/metrics', async (_, reply) => reply.type('text/plain; version=0.0.4').send(await metrics()));
  addRestconf(app, { datastore, log, limits: limits.document });
  options.routes?.(app);

  // Given a name, fastify may start a second server, which would miss renewed certificates.
  await app.listen({ host: (await lookup(endpoint.host)).address, port: endpoint.port });
  const { server } = app;
  const unwatch = tls?.onChange((material) => server instanceof TlsServer && server.setSecureContext(material));
  return {
    endpoint: { host: endpoint.host, port: (server.address() as AddressInfo).port },
    async close() {
      unwatch?.();
      const impatience = setTimeout(() => server.closeAllConnections(), GRACE_MS);
      await app.close();
      clearTimeout(impatience);
    },
  };
}

function createApp({ tls, datastore, log }: HttpServerOptions, limits: HttpLimits): FastifyInstance {
  const timeouts = {
    headersTimeout: Math.min(limits.headersMs, limits.requestMs),
    requestTimeout: limits.requestMs,
    keepAliveTimeout: KEEP_ALIVE_MS,
    connectionsCheckingInterval: Math.ceil(limits.headersMs / CHECKS_PER_TIMEOUT),
  };
  return fastify({
    serverFactory(handler) {
      const mutual = { requestCert: tls?.current.ca !== undefined, handshakeTimeout: limits.headersMs };
      const server = tls
        ? createTlsServer({ ...timeouts, ...tls.current, ...mutual }, handler)
        : createServer(timeouts, handler);
      server.maxConnections = limits.connections;
      return server.setTimeout(limits.requestMs);
    },
    forceCloseConnections: 'idle',
    frameworkErrors(_, request, reply) {
      const error = badRequest('the URL is not valid; write a literal "%" as "%25"');
      sendError(request, reply, error, datastore.schema, log);
    },
  });
}
