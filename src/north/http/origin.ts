import type { IncomingHttpHeaders } from 'node:http';
import { isLoopbackHost } from '../../net/endpoint.js';
import { HttpError, Status } from './http-error.js';

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/**
 * Keeps other sites' pages out. A foreign `Origin` is a cross-site request, on which a browser would send the user's
 * saved login. A foreign `Host` on a loopback server is DNS rebinding.
 */
export function refuseForeign({ host = '', origin }: IncomingHttpHeaders, loopbackOnly: boolean): void {
  if (loopbackOnly && !isLoopbackHost(parseUrl(`http://${host}`)?.hostname ?? '')) {
    const message = `Host ${JSON.stringify(host)} is foreign; use localhost, or set up TLS and users`;
    throw new HttpError(Status.forbidden, 'access-denied', message);
  }
  if (origin === undefined) return;
  const page = parseUrl(origin);
  if (!page || page.host !== parseUrl(`${page.protocol}//${host}`)?.host) {
    const message = `Origin ${JSON.stringify(origin)} is foreign; only this server's own pages may call it`;
    throw new HttpError(Status.forbidden, 'access-denied', message);
  }
}
