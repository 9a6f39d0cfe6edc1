import {
  ServerInterceptingCall,
  type Metadata,
  type ServerInterceptingCallInterface,
  type ServerInterceptor,
} from '@grpc/grpc-js';
import type { Logger } from 'pino';
import type { Authenticator } from '../../datastore/access/authenticator.js';
import type { Principal } from '../../datastore/access/principal.js';
import { ServiceError } from '../../datastore/service-error.js';
import { socketAddress } from '../../net/address.js';
import { isLoopbackHost } from '../../net/endpoint.js';
import { quoted } from '../../yang/error.js';
import { certificateNames } from '../tls.js';
import { statusOf } from './status.js';

/** Load balancers have no credentials. */
const OPEN_METHODS = '/grpc.health.v1.Health/';
const GNMI_METHODS = '/gnmi.gNMI/';

/** A call's metadata is the one object that both an interceptor and the handler see. */
const principals = new WeakMap<Metadata, Principal>();

export function principalOf(metadata: Metadata): Principal {
  const principal = principals.get(metadata);
  if (!principal) throw new Error('the call was not admitted');
  return principal;
}

export function metadataText(metadata: Metadata, key: string): string | undefined {
  return metadata.get(key)[0]?.toString();
}

/** Decides on a call from its headers alone, so that a stranger's request is never read into memory. */
export function admission(authenticator: Authenticator, loopbackOnly: boolean, log: Logger): ServerInterceptor {
  async function admit(method: string, call: ServerInterceptingCallInterface, metadata: Metadata): Promise<void> {
    if (loopbackOnly) refuseForeignAuthority(call.getHost());
    if (method.startsWith(OPEN_METHODS)) return;
    const principal = await authenticator.authenticate({
      protocol: method.startsWith(GNMI_METHODS) ? 'gnmi' : 'grpc',
      address: socketAddress(call.getConnectionInfo().remoteAddress ?? ''),
      authorization: metadataText(metadata, 'authorization'),
      username: metadataText(metadata, 'username'),
      password: metadataText(metadata, 'password'),
      certificateNames: certificateNames(call.getAuthContext().sslPeerCertificate ?? {}),
    });
    principals.set(metadata, principal);
  }

  return ({ path }, call) => {
    let cancelled = false;
    const onReceiveMetadata = (metadata: Metadata, proceed: (metadata: Metadata) => void): void => {
      admit(path, call, metadata).then(
        // A handler that started after the cancellation would never hear of it.
        () => cancelled || proceed(metadata),
        (error: unknown) => call.sendStatus(statusOf(error, log)),
      );
    };
    return new ServerInterceptingCall(call, {
      start: (listen) => listen({ onReceiveMetadata, onCancel: () => (cancelled = true) }),
    });
  };
}

/** A foreign name that leads to a loopback server is DNS rebinding. */
function refuseForeignAuthority(authority = ''): void {
  if (isLoopbackHost(authority.replace(/:\d+$/, ''))) return;
  const message = `authority ${quoted(authority)} is foreign; use localhost, or set up TLS and users`;
  throw new ServiceError('permission-denied', message);
}
