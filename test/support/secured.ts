import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect as connectHttp2 } from 'node:http2';
import { request } from 'node:https';
import { join } from 'node:path';
import { connect, createSecureContext } from 'node:tls';
import { status } from '@grpc/grpc-js';
import { hashPassword } from '../../src/datastore/access/password.js';
import { certificateAuthority } from './certificates.js';
import { scratchFolder } from './scratch.js';
import { serve } from './served.js';

export const PASSWORD = 'open sesame';
export const TOKEN = 'the-token-of-the-reader';

const basic = (password) => `Basic ${Buffer.from(`writer:${password}`).toString('base64')}`;

/** A real `pcegate serve` whose settings file turns on mutual TLS, users and PCEPS, with the data given. */
export async function serveSecurely(data) {
  const [folder, authority] = [scratchFolder(), certificateAuthority()];
  const save = (name, content) => writeFileSync(join(folder, name), content);
  const identity = (name, hosts?, issuer = authority) => {
    const { cert, key } = issuer.issue(name, hosts);
    return { cert, key, ca: authority.cert };
  };
  const install = (name) => {
    const { cert, key } = identity(name);
    save('server.pem', cert);
    save('server.key', key);
    return key;
  };
  const passwordHash = await hashPassword(PASSWORD, { ln: 1, r: 1, p: 1 });
  const secrets = [PASSWORD, TOKEN, passwordHash.split('$').at(-1), basic(PASSWORD), install('first').split('\n')[1]];
  const settings = {
    'log-level': 'debug',
    'data-dir': 'store',
    load: 'data.json',
    ...{ 'tls-certificate': 'server.pem', 'tls-key': 'server.key', 'tls-client-ca': 'ca.pem' },
    ...{ 'pceps-certificate': 'server.pem', 'pceps-key': 'server.key', 'pceps-ca': 'ca.pem' },
    users: [
      { name: 'writer', role: 'read-write', 'password-hash': passwordHash },
      { name: 'reader', role: 'read-only', token: TOKEN },
      { name: 'robot', role: 'read-write', 'certificate-name': 'robot' },
    ],
  };
  save('ca.pem', authority.cert);
  save('data.json', JSON.stringify(data));
  save('settings.yaml', JSON.stringify(settings));
  const { cli, ready } = await serve(['--config', join(folder, 'settings.yaml')]);

  const visitor = { secureContext: createSecureContext(identity('nobody in particular')) };
  let clients = 0;
  /** Each from its own address, because one address's failed logins are slowed. */
  const dial = (port, options) => {
    const localAddress = `127.1.${++clients >> 7}.${1 + (clients & 0x7f)}`;
    return connect({ host: '127.0.0.1', port: ready[port].split(':')[1], localAddress, ...visitor, ...options });
  };

  /** Resolves to the status. The reply's text is kept in `replies`. */
  const replies = [];
  async function http({ headers, tls }, method, path, body?, type = 'application/yang-data+json') {
    const all = { host: ready.restconf, ...(body !== undefined && { 'content-type': type }), ...headers };
    const outgoing = request({ method, path, headers: all, createConnection: () => dial('restconf', tls) });
    const [response] = await once(outgoing.end(typeof body === 'object' ? JSON.stringify(body) : body), 'response');
    if (!response.headers['content-type']?.includes('event-stream')) replies.push(...(await response.toArray()));
    outgoing.destroy();
    return response.statusCode;
  }

  /** Resolves to the name of the status; to OK at a stream's first reply. */
  function grpc({ headers, tls }, path, message = Buffer.alloc(0)) {
    const createConnection = () => dial('grpc', { ALPNProtocols: ['h2'], ...tls });
    const session = connectHttp2(`https://${ready.grpc}`, { createConnection });
    return new Promise((resolve, reject) => {
      const frame = Buffer.concat([Buffer.alloc(5), message]);
      frame.writeUInt32BE(message.length, 1);
      const ended = (fields) => {
        replies.push(fields['grpc-message']);
        if ('grpc-status' in fields) resolve(status[fields['grpc-status']]);
      };
      const stream = session
        .on('error', reject)
        .request({ ':method': 'POST', ':path': path, 'content-type': 'application/grpc', te: 'trailers', ...headers });
      stream.on('response', ended).on('trailers', ended).on('error', reject);
      stream.on('data', (bytes) => resolve((replies.push(bytes), 'OK')));
      stream.on('close', () => reject(new Error('the connection closed'))).end(frame);
    }).finally(() => session.destroy());
  }

  const logins = {
    none: {},
    wrong: { headers: { authorization: basic(`${PASSWORD}!`) } },
    reader: { headers: { authorization: `Bearer ${TOKEN}` } },
    writer: { headers: { authorization: basic(PASSWORD) } },
    robot: { tls: { secureContext: createSecureContext(identity('robot')) } },
  };
  return { cli, ready, identity, install, dial, http, grpc, logins, secrets, replies };
}
