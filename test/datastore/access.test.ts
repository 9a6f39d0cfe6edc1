import { describe, expect, test } from 'vitest';
import { Authenticator } from '../../src/datastore/access/authenticator.js';
import { LoginThrottle } from '../../src/datastore/access/login-throttle.js';
import { hashPassword, parsePasswordHash, verifyPassword } from '../../src/datastore/access/password.js';
import { edit, schema } from '../support/example-model.js';
import { memoryDatastore, READER, WRITER } from '../support/memory-backend.js';

const TOKEN = 'token-of-the-robot';
const USERS = [
  { name: 'ops', role: 'read-write', passwordHash: await hashPassword('pass:wörd', { ln: 4, r: 8, p: 1 }) },
  { name: 'robot', role: 'read-only', token: TOKEN, certificateName: 'robot.example.net' },
];

async function start(pause = async () => {}) {
  const { log, logged } = await memoryDatastore(schema);
  const pauses = [];
  const authenticator = new Authenticator(USERS, log, new LoginThrottle((ms) => (pauses.push(ms), pause())));
  const login = (credentials) =>
    authenticator.authenticate({ protocol: 'test', address: '192.0.2.1', ...credentials }).then(
      ({ name }) => name,
      ({ code }) => code,
    );
  return { login, pauses, logged, log };
}

describe('logins', () => {
  test('a hash of the test vector in RFC 7914 §12 verifies', async () => {
    const key = Buffer.from('fdbabe1c9d3472007856e7190d01e9fe7c6ad7cbc8237830e77376634b373162', 'hex');
    const hash = parsePasswordHash(`$scrypt$ln=10,r=8,p=16$TmFDbA$${key.toString('base64').replaceAll('=', '')}`);
    expect([await verifyPassword('password', hash), await verifyPassword('Password', hash)]).toEqual([true, false]);
  });

  test.each([
    ['ops', { username: 'ops', password: 'pass:wörd' }],
    ['ops', { authorization: `basic ${Buffer.from('ops:pass:wörd').toString('base64')}` }],
    ['robot', { authorization: `Bearer ${TOKEN}` }],
    ['robot', { username: '', password: '', certificateNames: ['other', 'robot.example.net'] }],
    ['unauthenticated', {}],
    ['unauthenticated', { username: 'ops' }],
    ['unauthenticated', { username: 'robot', password: 'pass:wörd' }],
    ['unauthenticated', { authorization: 'Bearer wrong', certificateNames: ['robot.example.net'] }],
    ['unauthenticated', { certificateNames: ['ops'] }],
  ])('%s from %j', async (expected, credentials) => {
    expect(await (await start()).login(credentials)).toBe(expected);
  });

  test('each failure is slower than the last, and no secret is logged', async () => {
    const { login, pauses, logged } = await start();
    for (let i = 0; i < 8; i++) await login({ username: i % 2 ? 'ops' : 'typed-secret', password: 'guessed-secret' });
    expect(pauses).toEqual([100, 200, 400, 800, 1600, 3200, 5000, 5000]);
    expect(logged).toHaveLength(8);
    expect(JSON.stringify(logged)).not.toContain('secret');
  });

  test('failures in parallel wait in a bounded line that holds up no other address or known user', async () => {
    const { login, pauses } = await start(() => new Promise(() => {}));
    const attempts = Array.from({ length: 65 }, (_, i) => login({ authorization: `Bearer wrong-${i}` }));
    expect(await attempts.at(-1)).toBe('resource-exhausted');
    expect(await login({ address: '192.0.2.2', username: 'ops', password: 'pass:wörd' })).toBe('ops');
    expect(await login({ username: 'ops', password: 'pass:wörd' })).toBe('ops');
    expect(pauses).toHaveLength(1);
  });

  test('many first requests with the right password all get in', async () => {
    const { login } = await start();
    const names = await Promise.all(
      Array.from({ length: 200 }, () => login({ username: 'ops', password: 'pass:wörd' })),
    );
    expect(new Set(names)).toEqual(new Set(['ops']));
  });

  test.each([
    [[{ name: 'a' }], 'needs a password hash'],
    [[{ name: 'a', passwordHash: 'plain' }], 'pcegate hash-password'],
    [[{ name: 'a', token: 'short' }], 'at least 16'],
    [
      [
        { name: 'a', token: TOKEN },
        { name: 'b', token: TOKEN },
      ],
      'user "b" has another user\'s token',
    ],
  ])('the users %j are refused', async (users, message) => {
    const { log } = await start();
    expect(() => new Authenticator(users, log)).toThrow(message);
  });
});

describe('roles and the audit log', () => {
  test('a reader may compute a path, and do nothing that changes anything', async () => {
    const { datastore, backend, logged } = await memoryDatastore(schema);
    backend.invoke = async (_, input) => ({ cost: input.metric });
    expect(await datastore.invoke(READER, 'compute-path', { source: 'a' })).toEqual({ cost: 10 });
    const attempts = [
      datastore.write(READER, { edits: [] }),
      datastore.write(READER, { edits: [], validateOnly: true }),
      datastore.settle(READER, 'id', 'cancel'),
      datastore.invoke(READER, 'resync', {}),
    ];
    expect((await Promise.allSettled(attempts)).map(({ reason }) => reason.code)).toEqual(
      Array(4).fill('permission-denied'),
    );
    expect(logged.map(({ action, outcome }) => `${action} ${outcome}`)).toEqual([
      'write denied',
      'cancel-commit denied',
      'ex:resync denied',
    ]);
  });

  test('a write logs who, what and the outcome in one short line, without values', async () => {
    const { datastore, logged } = await memoryDatastore(schema);
    const edits = Array.from({ length: 500 }, (_, i) => edit('create', `/net/lsp[name=${i}]`, { port: 'hidden' }));
    await datastore.write(WRITER, { edits });
    await expect(datastore.write(WRITER, { edits })).rejects.toThrow();
    expect(logged).toMatchObject([
      { msg: 'audit', user: 'writer', outcome: 'done', editCount: 500, changedRecords: 500 },
      { outcome: 'refused', reason: '/net/lsp[name=0]: this exists already' },
    ]);
    expect(logged[0].edits).toEqual(Array.from({ length: 10 }, (_, i) => `create /net/lsp[name=${i}]`));
  });
});
