import { describe, expect, it } from 'vitest';
import { hashPassword } from '../../../src/datastore/access/password.js';
import { api, connect, lsp, refusal, startServer } from '../../support/grpc.js';

const { gNMI } = api.gnmi;
const { PathService, SessionService } = api.pcegate.v1;
const { Health } = api.grpc.health.v1;
const { ServerReflection } = api.grpc.reflection.v1;

describe('access', () => {
  const gold = { kind: 'PATH_KIND_PCECC', name: 'gold' };
  const session = { address: '10.0.0.1', plsp_id: 1 };
  /** The service, the method, the least that it takes, and a valid request. */
  const METHODS = [
    [Health, 'Check', 'nothing', {}],
    [Health, 'List', 'nothing', {}],
    [Health, 'Watch', 'nothing', {}],
    [ServerReflection, 'ServerReflectionInfo', 'read-only', { list_services: '' }],
    [gNMI, 'Capabilities', 'read-only', {}],
    [gNMI, 'Get', 'read-only', {}],
    [gNMI, 'Subscribe', 'read-only', { subscribe: { subscription: [{}] } }],
    [gNMI, 'Set', 'read-write', {}],
    [PathService, 'GetPath', 'read-only', { path: gold }],
    [PathService, 'ListPaths', 'read-only', {}],
    [PathService, 'WaitForPaths', 'read-only', { paths: [gold] }],
    [PathService, 'WatchPaths', 'read-only', {}],
    [PathService, 'ComputePath', 'read-only', { source: 'Seattle', destination: 'Denver' }],
    [PathService, 'ApplyPaths', 'read-write', { paths: [{ pcecc: lsp('tin') }] }],
    [PathService, 'DeletePaths', 'read-write', { paths: [gold] }],
    [PathService, 'Reoptimize', 'read-write', {}],
    ...Object.keys(SessionService.service).map((method) => [SessionService, method, 'read-write', session]),
  ];

  it('is tried below for every method', () => {
    const served = [Health, ServerReflection, gNMI, PathService, SessionService].flatMap(({ service }) =>
      Object.keys(service),
    );
    expect(METHODS.map(([, method]) => method).sort()).toEqual(served.sort());
  });

  it.each(METHODS.map(([Service, method, needs, request]) => ({ Service, method, needs, request })))(
    'to $method needs $needs',
    async ({ Service, method, needs, request }) => {
      const passwordHash = await hashPassword('open sesame', { ln: 1, r: 1, p: 1 });
      const users = ['read-only', 'read-write'].map((role) => ({
        name: role,
        role,
        passwordHash,
        token: `token-of-the-${role}`,
      }));
      const { address, logged } = await startServer({ lsps: [lsp('gold')], users });
      const client = connect(Service, address);
      const outcome = async (metadata) => {
        const call = client[method](request, metadata);
        return (call.next?.() ?? call).then(
          () => 'OK',
          (error) => error.status,
        );
      };
      const stranger = needs === 'nothing' ? 'OK' : 'UNAUTHENTICATED';
      const reader = needs === 'read-write' ? 'PERMISSION_DENIED' : 'OK';
      for (const [metadata, expected] of [
        [{}, stranger],
        [{ username: '', password: '' }, stranger],
        [{ username: 'read-write' }, stranger],
        [{ username: 'read-write', password: 'open barley' }, stranger],
        [{ authorization: 'Bearer token-of-the-nobody' }, stranger],
        [{ username: 'read-only', password: 'open sesame' }, reader],
        [{ authorization: 'Bearer token-of-the-read-only' }, reader],
        [{ username: 'read-write', password: 'open sesame' }, 'OK'],
        [{ authorization: 'Bearer token-of-the-read-write' }, 'OK'],
      ]) {
        expect(await outcome(metadata), JSON.stringify(metadata)).toBe(expected);
      }
      expect(JSON.stringify(logged)).not.toMatch(/open sesame|open barley|token-of/);
    },
  );

  it('is open without users, also to the empty credentials that pygnmi always sends', async () => {
    const { address, logged } = await startServer();
    await connect(gNMI, address).Set({ delete: [{}] }, { username: '', password: '' });
    expect(logged.at(-1)).toMatchObject({ user: 'anonymous', protocol: 'gnmi', address: '127.0.0.1' });
  });

  it('is refused under a foreign authority while open on loopback', async () => {
    const ask = ({ address }, authority) => connect(Health, address, { 'grpc.default_authority': authority }).Check({});
    const open = await startServer();
    for (const authority of ['pce.example:9339', '127.0.0.1.example']) {
      await expect(ask(open, authority)).rejects.toMatchObject(refusal('PERMISSION_DENIED', 'is foreign'));
    }
    for (const authority of ['localhost:9339', '[::1]:9339', '127.0.0.1']) await ask(open, authority);
    await ask(await startServer({ insecure: true }), 'pce.example:9339');
  });
});

it('is not serving as a standby, and says who leads', async () => {
  const { address, datastore, backend } = await startServer();
  const health = connect(Health, address);
  const watch = health.Watch({ service: 'gnmi.gNMI' });
  expect(await watch.next()).toEqual({ status: 'SERVING' });
  datastore.detach('the leader is pce-2');
  expect([await watch.next(), await health.Check({})]).toEqual(Array(2).fill({ status: 'NOT_SERVING' }));
  await expect(connect(PathService, address).ListPaths({})).rejects.toMatchObject(refusal('UNAVAILABLE', 'pce-2'));
  await datastore.attach(backend);
  expect(await watch.next()).toEqual({ status: 'SERVING' });
});

it('refuses a request past the limit, and names the limit', async () => {
  const gnmi = connect(gNMI, (await startServer({ maxRequestBytes: 1000 })).address);
  await gnmi.Set({ prefix: { target: 'x'.repeat(990) } });
  await expect(gnmi.Set({ prefix: { target: 'x'.repeat(1000) } })).rejects.toMatchObject(
    refusal('RESOURCE_EXHAUSTED', '1000 bytes (max-request-size)'),
  );
});

it('logs its own mistakes and keeps their text from the client', async () => {
  const { address, backend, logged } = await startServer();
  backend.invoke = () => Promise.reject(new TypeError('inner detail'));
  const error = await connect(PathService, address)
    .Reoptimize({})
    .catch((thrown) => thrown);
  expect([error.status, error.details.includes('inner detail')]).toEqual(['INTERNAL', false]);
  expect(logged.at(-1).err.message).toBe('inner detail');
});

it('ends streams as unavailable when it closes', async () => {
  const { address, server, datastore } = await startServer();
  const watch = connect(PathService, address).WatchPaths({});
  await watch.next();
  await server.close();
  await expect(watch.next()).rejects.toMatchObject(refusal('UNAVAILABLE', 'shutting down'));
  expect(datastore.counters().subscribers).toBe(0);
});

it('names the address that it cannot listen on', async () => {
  const { server, address } = await startServer();
  await expect(startServer({ endpoint: server.endpoint })).rejects.toThrow(
    `cannot listen for gRPC on ${address}: address already in use`,
  );
});
