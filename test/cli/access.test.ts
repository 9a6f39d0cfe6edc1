import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { createSecureContext } from 'node:tls';
import { Server } from '@grpc/grpc-js';
import { pino } from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startController } from '../../src/cli/controller/start.js';
import { resolveSettings } from '../../src/cli/settings/resolve.js';
import { certificateAuthority } from '../support/certificates.js';
import { api } from '../support/grpc.js';
import { scratchFolder } from '../support/scratch.js';
import { scriptedTcpPeer } from '../support/scripted-peer.js';
import { serveSecurely } from '../support/secured.js';

const ENDS = { source: 'A', destination: 'B' };
const DATA = {
  topology: { node: ['A', 'B'].map((name, i) => ({ name, 'router-id': `127.0.0.${i + 2}` })) },
  pcecc: { lsp: [{ name: 'gold', ...ENDS }] },
  speaker: { tls: 'required' },
};

/** The table makes some 300 TLS connections. */
const HANDSHAKES_TIMEOUT_MS = 240_000;

const [OPEN, READ, WRITE] = ['open', 'read', 'write'];
const SPEAKER = '/restconf/data/pcegate-speaker:speaker';
const KEEPALIVE = { 'pcegate-speaker:speaker': { keepalive: 20 } };
const PATCH = { 'ietf-yang-patch:yang-patch': { 'patch-id': 'p' } };
const SESSION = { address: '127.0.0.2', plsp_id: 1 };
const GOLD = { kind: 'PATH_KIND_PCECC', name: 'gold' };

const page = (route, path = route, needs = READ) => [route, needs, 200, 'GET', path];
const data = (needs, status, ...request) => ['/restconf/*', needs, status, ...request];
const operation = (name, needs, status, input) => [
  name,
  needs,
  status,
  'POST',
  `/restconf/operations/${name}`,
  { input },
];
const onSession = (name, more = {}) =>
  operation(`pcegate-speaker:${name}`, WRITE, 409, { address: '127.0.0.2', ...more });

/** The route or YANG RPC, the right that it needs, the status for one who has that, and a request. */
const HTTP = [
  ...['/healthz', '/readyz'].map((route) => page(route, route, OPEN)),
  ...['/', '/metrics', '/openapi.json', '/restconf', '/web/view'].map((route) => page(route)),
  ...['', '.json'].map((format) => page(`/.well-known/host-meta${format}`)),
  ...['json', 'xml'].map((format) => page(`/restconf/streams/NETCONF/${format}`)),
  page('/web/*', '/web/index.html'),
  page('/yang/:file', '/yang/pcegate-speaker.yang'),
  ...['data', 'operations', 'yang-library-version', 'ds/ietf-datastores:running'].map((resource) =>
    page('/restconf/*', `/restconf/${resource}`),
  ),
  data(READ, 200, 'HEAD', SPEAKER),
  data(READ, 200, 'OPTIONS', SPEAKER),
  data(WRITE, 204, 'PUT', SPEAKER, KEEPALIVE),
  data(WRITE, 204, 'PATCH', SPEAKER, KEEPALIVE),
  data(WRITE, 200, 'PATCH', `${SPEAKER}?dry-run=true`, KEEPALIVE),
  data(WRITE, 200, 'PATCH', SPEAKER, PATCH, 'application/yang-patch+json'),
  data(WRITE, 409, 'POST', '/restconf/data/pcegate-pcecc:pcecc', { 'pcegate-pcecc:lsp': DATA.pcecc.lsp }),
  data(WRITE, 404, 'DELETE', `${SPEAKER}/peer=192.0.2.1`),
  operation('pcegate-path:compute-path', READ, 200, ENDS),
  operation('pcegate-path:reoptimize', WRITE, 200, {}),
  operation('pcegate-path:reoptimize', WRITE, 400, { unheard: 'of' }),
  operation('pcegate-trace:trace-session', WRITE, 204, { address: '127.0.0.2' }),
  operation('ietf-pcep:trigger-resync', WRITE, 409, { pcc: '127.0.0.2' }),
  ...['request-control', 'resync', 'clear-session', 'remove-foreign'].map((name) => onSession(name)),
  ...['update-lsp', 'return-delegation'].map((name) => onSession(name, { 'plsp-id': 1 })),
];

const methods = (service, needs, status, requests) =>
  Object.entries(requests).map(([method, request]) => [`/${service}/${method}`, needs, status, request]);

const GRPC = [
  ...methods('grpc.health.v1.Health', OPEN, 'OK', { Check: {}, List: {}, Watch: {} }),
  ...['v1', 'v1alpha'].flatMap((version) =>
    methods(`grpc.reflection.${version}.ServerReflection`, READ, 'OK', { ServerReflectionInfo: { list_services: '' } }),
  ),
  ...methods('gnmi.gNMI', READ, 'OK', { Capabilities: {}, Get: {}, Subscribe: { subscribe: { subscription: [{}] } } }),
  ...methods('gnmi.gNMI', WRITE, 'OK', { Set: {} }),
  ...methods('pcegate.v1.PathService', READ, 'OK', {
    ...{ GetPath: { path: GOLD }, ListPaths: {}, ComputePath: ENDS },
    ...{ WaitForPaths: { paths: [GOLD] }, WatchPaths: {} },
  }),
  ...methods('pcegate.v1.PathService', WRITE, 'OK', {
    ApplyPaths: { paths: [{ pcecc: { name: 'tin', ...ENDS } }] },
    DeletePaths: { paths: [{ ...GOLD, name: 'lead' }] },
    Reoptimize: {},
  }),
  ...methods('pcegate.v1.SessionService', WRITE, 'OK', { TraceSession: SESSION }),
  ...methods('pcegate.v1.SessionService', WRITE, 'NOT_FOUND', {
    ...{ UpdateLsp: SESSION, RequestControl: SESSION, ReturnDelegation: SESSION },
    ...{ Resync: SESSION, ClearSession: SESSION, RemoveForeign: SESSION },
  }),
];

function encode(path, request) {
  const [, service, method] = path.replace('v1alpha', 'v1').split('/');
  return service
    .split('.')
    .reduce((scope, name) => scope[name], api)
    .service[method].requestSerialize(request);
}

test('the tables have a row for every HTTP route, YANG RPC and gRPC method that the controller serves', async () => {
  const served = new Set();
  const watch = ({ fastify }) => fastify.addHook('onRoute', ({ url }) => void served.add(url));
  const register = vi.spyOn(Server.prototype, 'register');
  subscribe('fastify.initialization', watch);
  onTestFinished(() => (unsubscribe('fastify.initialization', watch), register.mockRestore()));
  const free = { pcep: '127.0.0.1:0', grpc: '127.0.0.1:0', restconf: '127.0.0.1:0', workers: '0' };
  const settings = await resolveSettings({ ...free, dataDir: scratchFolder() }, {});
  const controller = await startController(settings, pino({ enabled: false }));
  await controller.stop();

  for (const [path] of register.mock.calls) served.add(path);
  for (const name of controller.datastore.schema.operations.keys()) served.add(name);
  expect(new Set([...HTTP, ...GRPC].map(([name]) => name))).toEqual(served);
});

test(
  'each of them treats no, wrong, read-only and read-write credentials as it should, and tells no secret',
  async () => {
    const { cli, http, grpc, logins, secrets, replies } = await serveSecurely(DATA);
    const check = async (row, needs, granted, [stranger, denied], send) => {
      const unknown = needs === OPEN ? granted : stranger;
      const reader = needs === WRITE ? denied : granted;
      const outcomes = await Promise.all(Object.entries(logins).map(async ([who, login]) => [who, await send(login)]));
      const expected = { none: unknown, wrong: unknown, reader, writer: granted, robot: granted };
      expect.soft(Object.fromEntries(outcomes), row).toEqual(expected);
    };
    const waiting = [
      ...HTTP.map(
        ([, needs, status, ...request]) =>
          () =>
            check(request.slice(0, 2).join(' '), needs, status, [401, 403], (login) => http(login, ...request)),
      ),
      ...GRPC.map(
        ([path, needs, status, request]) =>
          () =>
            check(path, needs, status, ['UNAUTHENTICATED', 'PERMISSION_DENIED'], (login) =>
              grpc(login, path, encode(path, request)),
            ),
      ),
    ];
    // A few rows at a time: all at once, a slow machine would pass the server's limit on a handshake.
    const work = async () => {
      while (waiting.length > 0) await waiting.shift()();
    };
    await Promise.all([work(), work(), work()]);

    const { stdout, stderr } = await cli.stop();
    for (const secret of secrets) expect(stdout + stderr + replies.join('')).not.toContain(secret);
    // Every attempt to change something is audited, even one whose input cannot be read. A dry run is not one.
    const writes = [...HTTP, ...GRPC].filter((row) => row[1] === WRITE && !/dry-run/.test(row[4]));
    for (const user of ['reader', 'writer', 'robot']) {
      expect(cli.logs.filter((line) => line.msg === 'audit' && line.user === user)).toHaveLength(writes.length);
    }
  },
  HANDSHAKES_TIMEOUT_MS,
);

test('all three ports demand a certificate of our authority, and the northbound renews its own', async () => {
  const { cli, ready, identity, install, dial, http, grpc, logins } = await serveSecurely(DATA);
  const HEALTH = '/grpc.health.v1.Health/Check';
  const forged = identity('robot', undefined, certificateAuthority('another'));
  const expectStrangersRefused = async () => {
    for (const material of [forged, { ca: forged.ca }]) {
      const tls = { secureContext: createSecureContext(material) };
      await expect(http({ tls }, 'GET', '/healthz')).rejects.toThrow();
      await expect(grpc({ tls }, HEALTH)).rejects.toThrow();
    }
  };
  await expectStrangersRefused();

  const [host, port] = ready.pcep.split(':');
  const startTls = async (address, credentials) => {
    const router = await scriptedTcpPeer({ host, port: +port }, address, credentials);
    router.send('200d0004');
    expect(await router.nextHex()).toBe('200d0004');
    router.link.secure({ policy: 'required' }, () => router.send('2001000c 01100008 201e7801', '20020004'));
  };
  await startTls('127.0.0.2', identity('A', ['127.0.0.2']));
  expect(await cli.logged('session up')).toMatchObject({ peer: 'A' });
  await startTls('127.0.0.3', identity('A', ['127.0.0.2']));
  expect(await cli.logged('session failed')).toMatchObject({ peer: 'B', reason: expect.stringContaining('not for') });

  const names = () =>
    Promise.all(
      ['grpc', 'restconf'].map(async (name) => {
        const socket = dial(name).on('error', () => {});
        await once(socket, 'secureConnect');
        const { subject } = socket.getPeerCertificate();
        return socket.destroy() && subject.CN;
      }),
    );
  expect(await names()).toEqual(['first', 'first']);
  install('second');
  await cli.logged('reloaded the TLS certificates');
  expect(await names()).toEqual(['second', 'second']);
  expect([await http(logins.robot, 'GET', '/restconf'), await grpc(logins.robot, HEALTH)]).toEqual([200, 'OK']);
  await expectStrangersRefused();
});
