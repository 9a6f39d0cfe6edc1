import type { Logger } from 'pino';
import { messageOf } from '../../base/message-of.js';
import { Authenticator } from '../../datastore/access/authenticator.js';
import type { Datastore } from '../../datastore/api.js';
import type { Endpoint } from '../../net/endpoint.js';
import { Buffers } from '../../north/buffers.js';
import { confinedToLoopback } from '../../north/exposure.js';
import { startGrpcServer } from '../../north/grpc/server.js';
import { startHttpServer } from '../../north/http/server.js';
import { TlsSource } from '../../north/tls.js';
import { webRoutes } from '../../north/web/routes.js';
import type { DocumentLimits } from '../../yang/document-limits.js';
import type { Cleanup } from '../cleanup.js';
import { UsageError } from '../errors.js';
import type { Settings } from '../settings/table.js';
import { listening } from './listening.js';

/** Who may use the northbound, and how they prove it. */
interface Access {
  readonly authenticator: Authenticator;
  readonly tls?: TlsSource;
  readonly insecure: boolean;
}

/** Checks the certificates, the users and the safe default, before anything is opened. */
export async function openAccess(settings: Settings, log: Logger, cleanup: Cleanup): Promise<Access> {
  const { tlsCertificate: certificate, tlsKey: key, tlsClientCa: clientCa, insecure } = settings;
  const tls = certificate && key ? await TlsSource.open({ certificate, key, clientCa }, log) : undefined;
  cleanup.add(() => tls?.close());
  const access = { authenticator: new Authenticator(settings.users, log), tls, insecure };
  try {
    for (const endpoint of [settings.grpc, settings.restconf]) confinedToLoopback({ ...access, endpoint });
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  if (insecure && !(tls && access.authenticator.hasUsers)) log.warn('the northbound is open without TLS and users');
  return access;
}

export function documentLimits({ maxNesting, maxValues }: Settings): DocumentLimits {
  return { depth: maxNesting, values: maxValues };
}

export async function startNorthbound(
  settings: Settings,
  shared: Access & { readonly datastore: Datastore; readonly log: Logger; readonly metrics: () => Promise<string> },
  cleanup: Cleanup,
): Promise<{ grpc: Endpoint; restconf: Endpoint }> {
  const requestBytes = settings.maxRequestSize;
  const document = documentLimits(settings);
  const buffers = new Buffers(settings.maxBufferedSize);
  const grpc = await listening('grpc', settings.grpc, cleanup, (endpoint) =>
    startGrpcServer({ ...shared, endpoint, buffers, maxRequestBytes: requestBytes, document }),
  );
  const restconf = await listening('restconf', settings.restconf, cleanup, (endpoint) =>
    startHttpServer({
      ...shared,
      endpoint,
      routes: webRoutes(shared.datastore),
      buffers,
      limits: { requestBytes, document },
    }),
  );
  return { grpc: grpc.endpoint, restconf: restconf.endpoint };
}
