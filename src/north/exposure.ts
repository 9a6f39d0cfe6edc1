import type { Authenticator } from '../datastore/access/authenticator.js';
import { formatEndpoint, type Endpoint, isLoopbackHost } from '../net/endpoint.js';
import type { TlsSource } from './tls.js';

export interface Exposure {
  readonly endpoint: Endpoint;
  readonly authenticator: Authenticator;
  readonly tls?: TlsSource;
  /** Serves other machines even without TLS and users. */
  readonly insecure?: boolean;
}

/** Whether a server may serve only this machine. Throws if it may, and the endpoint says otherwise. */
export function confinedToLoopback({ endpoint, authenticator, tls, insecure }: Exposure): boolean {
  if (insecure || (tls && authenticator.hasUsers)) return false;
  if (isLoopbackHost(endpoint.host)) return true;
  throw new Error(`listening on ${formatEndpoint(endpoint)} needs TLS and users; set them up, or pass --insecure`);
}
