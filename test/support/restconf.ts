import { request as plainRequest } from 'node:http';
import { request as tlsRequest } from 'node:https';
import { onTestFinished } from 'vitest';
import { Authenticator } from '../../src/datastore/access/authenticator.js';
import { LoginThrottle } from '../../src/datastore/access/login-throttle.js';
import { startHttpServer } from '../../src/north/http/server.js';
import { memoryDatastore } from './memory-backend.js';

export const JSON_TYPE = 'application/yang-data+json';
export const XML_TYPE = 'application/yang-data+xml';

/**
 * An HTTP server over a memory datastore, closed when the test finishes. A path without a leading slash is under
 * /restconf/data; an object as a body is sent as JSON; `client` holds TLS options.
 */
export async function startRestconf(schema, { users = [], client = {}, ...options } = {}) {
  const context = await memoryDatastore(schema);
  const authenticator = new Authenticator(users, context.log, new LoginThrottle(async () => {}));
  const server = await startHttpServer({
    endpoint: { host: '127.0.0.1', port: 0 },
    authenticator,
    ...context,
    ...options,
  });
  onTestFinished(() => server.close());
  const { port } = server.endpoint;

  /** Resolves with the response once its headers have come. */
  const open = (method, path, body?, headers = {}, tls = {}) =>
    new Promise((resolve, reject) => {
      const bytes =
        body === undefined || typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
      const type = typeof body === 'string' && body.startsWith('<') ? XML_TYPE : JSON_TYPE;
      const all = { ...(bytes !== undefined && { 'content-type': type }), ...headers };
      const target = { host: '127.0.0.1', port, method, path: path.startsWith('/') ? path : `/restconf/data/${path}` };
      const request = (options.tls ? tlsRequest : plainRequest)({
        ...target,
        headers: all,
        agent: false,
        ...client,
        ...tls,
      });
      request.on('response', resolve).on('error', reject).end(bytes);
    });

  async function call(...args) {
    const response = await open(...args);
    const text = Buffer.concat(await response.toArray()).toString();
    const json = text && response.headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
    const error = json?.['ietf-restconf:errors']?.error[0];
    return { status: response.statusCode, headers: response.headers, text, json, error };
  }

  return { ...context, server, port, open, call, get: (path, headers?) => call('GET', path, undefined, headers) };
}
