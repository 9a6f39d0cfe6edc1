import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { confinedToLoopback } from '../../../src/north/exposure.js';
import { TlsSource } from '../../../src/north/tls.js';
import { certificateAuthority } from '../../support/certificates.js';
import { schema } from '../../support/example-model.js';
import { memoryDatastore } from '../../support/memory-backend.js';
import { JSON_TYPE, startRestconf } from '../../support/restconf.js';
import { scratchFile } from '../../support/scratch.js';

const BODY = '{"ex:node":[{"name":"Zürich"}]}\r\n';

test('every route treats no, wrong, read-only and read-write credentials as it should', async () => {
  const users = ['read-only', 'read-write'].map((role) => ({ name: role, role, token: `the-token-of-${role}` }));
  const routes = (app) => app.get('/page', (request) => request.principal.name);
  const { call, logged } = await startRestconf(schema, { users, routes, metrics: async () => 'up 1\n' });
  const patch = { 'ietf-yang-patch:yang-patch': { 'patch-id': 'p' } };
  const reads = [
    '/restconf',
    '/restconf/data',
    '/restconf/operations',
    '/restconf/yang-library-version',
    '/metrics',
    '/page',
  ].concat(['/restconf/ds/ietf-datastores:running', '/.well-known/host-meta', '/openapi.json', '/yang/ex.yang']);
  const table = [
    ...['/healthz', '/readyz'].map((path) => [[200, 200, 200, 200], 'GET', path]),
    ...reads.map((path) => [[401, 401, 200, 200], 'GET', path]),
    [[401, 401, 200, 200], 'HEAD', '/restconf/streams/NETCONF/json'],
    [[401, 401, 200, 200], 'OPTIONS', 'ex:net'],
    [[401, 401, 404, 404], 'GET', '/elsewhere'],
    [[401, 401, 204, 204], 'POST', '/restconf/operations/ex:compute-path', { input: { source: 'a' } }],
    [[401, 401, 403, 204], 'POST', '/restconf/operations/ex:resync'],
    [[401, 401, 403, 201], 'POST', 'ex:net', BODY],
    [[401, 401, 403, 400], 'POST', 'ex:net', 'not JSON'],
    [[401, 401, 403, 204], 'PUT', 'ex:net', { 'ex:net': {} }],
    [[401, 401, 403, 204], 'PATCH', 'ex:net', { 'ex:net': {} }],
    [[401, 401, 403, 200], 'PATCH', 'ex:net', patch, { 'content-type': 'application/yang-patch+json' }],
    [[401, 401, 403, 200], 'DELETE', 'ex:net?dry-run=true'],
    [[401, 401, 403, 204], 'DELETE', 'ex:net'],
  ];
  for (const [expected, method, path, body, headers] of table) {
    const statuses = [];
    for (const role of [undefined, 'nobody', 'read-only', 'read-write']) {
      const login = role && { authorization: `Bearer the-token-of-${role}` };
      statuses.push((await call(method, path, body, { ...headers, ...login })).status);
    }
    expect(statuses, `${method} ${path}`).toEqual(expected);
  }
  expect((await call('GET', '/restconf')).headers['www-authenticate']).toContain('Basic realm');
  expect(logged).toContainEqual(
    expect.objectContaining({ user: 'read-write', address: '127.0.0.1', outcome: 'refused' }),
  );
  expect(JSON.stringify(logged)).not.toContain('the-token');
});

test('without TLS and users, a foreign Host or Origin is refused', async () => {
  const { get, port } = await startRestconf(schema);
  const status = async (headers) => (await get('/restconf', headers)).status;
  for (const host of [`localhost:${port}`, '[::1]:1', 'LOCALHOST']) expect(await status({ host })).toBe(200);
  expect(await status({ origin: `http://127.0.0.1:${port}` })).toBe(200);
  for (const host of ['example.net', 'localhost.example.net']) expect(await status({ host })).toBe(403);
  for (const origin of ['http://example.net', 'null', 'http://127.0.0.1:1']) expect(await status({ origin })).toBe(403);
});

test('listening beyond loopback takes both TLS and users, or --insecure', () => {
  const confined = (hasUsers, more) => () =>
    confinedToLoopback({ endpoint: { host: '0.0.0.0', port: 1 }, authenticator: { hasUsers }, ...more });
  for (const refused of [confined(true, {}), confined(false, { tls: {} })]) expect(refused).toThrow('--insecure');
  expect([confined(true, { tls: {} })(), confined(false, { insecure: true })()]).toEqual([false, false]);
});

test('a standby is healthy but not ready, and says who leads', async () => {
  const { get, datastore } = await startRestconf(schema);
  datastore.detach('standby; east leads');
  expect((await get('/healthz')).status).toBe(200);
  for (const path of ['/readyz', 'ex:net', '/restconf/streams/NETCONF/xml']) {
    expect(await get(path)).toMatchObject({ status: 503, text: expect.stringContaining('east leads') });
  }
});

test('a fault of ours is logged, and not shown to the client', async () => {
  const { call, backend, logged } = await startRestconf(schema);
  backend.invoke = () => Promise.reject(new Error('inner detail'));
  const { status, text } = await call('POST', '/restconf/operations/ex:resync');
  expect([status, text.includes('inner detail'), logged.at(-1).err.message]).toEqual([500, false, 'inner detail']);
});

describe('request bodies', () => {
  test.each([
    ['UTF-8 with a BOM', Buffer.from(`\ufeff${BODY}`)],
    ['UTF-16LE with a BOM', Buffer.from(`\ufeff${BODY}`, 'utf16le')],
    ['UTF-16BE with a BOM', Buffer.from(`\ufeff${BODY}`, 'utf16le').swap16()],
    ['UTF-16LE', Buffer.from(BODY, 'utf16le')],
    ...['windows-1252', 'UTF-16'].map((name) => [
      `8-bit XML that declares ${name}`,
      Buffer.from(
        `<?xml version="1.0" encoding="${name}"?><node xmlns="urn:example"><name>Zürich</name></node>`,
        name === 'UTF-16' ? 'utf8' : 'latin1',
      ),
      'application/xml',
    ]),
    ['declared Latin-1', Buffer.from(BODY, 'latin1'), `${JSON_TYPE}; charset=ISO-8859-1`],
  ])('%s reads like UTF-8', async (_, bytes, type = JSON_TYPE) => {
    const { headers } = await (await startRestconf(schema)).call('POST', 'ex:net', bytes, { 'content-type': type });
    expect(headers.location).toMatch(/node=Z%C3%BCrich$/);
  });

  test('undeclared Latin-1 is refused, not misread', async () => {
    const { error } = await (await startRestconf(schema)).call('POST', 'ex:net', Buffer.from(BODY, 'latin1'));
    expect(error['error-message']).toContain('save it as UTF-8');
  });

  test('one just past a limit is refused with the limit', async () => {
    const { call } = await startRestconf(schema, {
      limits: { requestBytes: 100, document: { depth: 3, values: 100 } },
    });
    const padded = (size) => Buffer.concat([Buffer.from(BODY), Buffer.alloc(size, ' ')], size);
    for (const headers of [{}, { 'transfer-encoding': 'chunked' }]) {
      expect(await call('POST', 'ex:net', padded(101), headers)).toMatchObject({
        status: 413,
        text: expect.stringContaining('100 bytes'),
      });
    }
    expect((await call('POST', 'ex:net', padded(100))).status).toBe(201);
    expect((await call('POST', 'ex:net', '[[[[]]]]')).text).toContain('limit of 3');
  });

  test.each([
    ['headers', 'GET /restconf HTTP/1.1\r\n'],
    [
      'body',
      `PUT /restconf/data HTTP/1.1\r\nHost: localhost\r\nContent-Type: ${JSON_TYPE}\r\nContent-Length: 9\r\n\r\n{`,
    ],
  ])('a client that stalls in its %s is cut off', async (_, start) => {
    const { port, logged } = await startRestconf(schema, { limits: { headersMs: 50, requestMs: 50 } });
    const socket = connect(port, '127.0.0.1').resume();
    socket.write(start);
    await once(socket, 'close');
    expect(logged).toEqual([]);
  });
});

describe('TLS', () => {
  const authority = certificateAuthority();

  async function source(clientCa?) {
    const { cert, key } = authority.issue('first');
    const files = { certificate: scratchFile('cert.pem', cert), key: scratchFile('key.pem', key), clientCa };
    const { log, logged } = await memoryDatastore(schema);
    const tls = await TlsSource.open(files, log, 10);
    onTestFinished(() => tls.close());
    return { tls, files, log, logged };
  }

  test('a client certificate logs in by its name, and only if our authority issued it', async () => {
    const { tls } = await source(scratchFile('ca.pem', authority.cert));
    const users = [{ name: 'robot', role: 'read-only', certificateName: 'robot.example.net' }];
    const { call } = await startRestconf(schema, { tls, users, client: { ca: authority.cert } });
    const as = (identity) =>
      call('GET', '/restconf', undefined, {}, identity).then(
        ({ status }) => status,
        () => 'no connection',
      );
    expect(await as(authority.issue('robot.example.net'))).toBe(200);
    expect(await as(authority.issue('any', ['robot.example.net']))).toBe(200);
    expect(await as(authority.issue('any', ['x, DNS:robot.example.net']))).toBe(401);
    expect(await as(certificateAuthority().issue('robot.example.net'))).toBe('no connection');
    expect(await as({})).toBe('no connection');
  });

  test('a renewed certificate is served without a restart, once its key is there too', async () => {
    const { tls, files, logged } = await source();
    const { open } = await startRestconf(schema, { tls, client: { ca: authority.cert } });
    const served = async () => (await open('GET', '/healthz')).resume().socket.getPeerCertificate().subject.CN;
    const renewed = authority.issue('second');
    writeFileSync(files.certificate, renewed.cert);
    await vi.waitFor(() => expect(logged[0].msg).toContain('keeping'), 30_000);
    expect(await served()).toBe('first');
    writeFileSync(files.key, renewed.key);
    await vi.waitFor(async () => expect(await served()).toBe('second'), 30_000);
  });

  test('an unusable file is named', async () => {
    const { files, log } = await source();
    await expect(TlsSource.open({ ...files, key: files.certificate }, log)).rejects.toThrow(
      'cert.pem holds no TLS private key',
    );
    await expect(TlsSource.open({ ...files, clientCa: `${files.key}.gone` }, log)).rejects.toThrow(
      /cannot read .*\.gone/,
    );
    const utf16 = scratchFile('wide.pem', Buffer.from(`\ufeff${authority.cert}`, 'utf16le'));
    await expect(TlsSource.open({ ...files, clientCa: utf16 }, log)).rejects.toThrow('saved as ASCII');
  });
});
