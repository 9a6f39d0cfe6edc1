import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { controllerUrl } from '../../src/cli/client/connect.js';
import { UsageError } from '../../src/cli/errors.js';
import { table } from '../../src/cli/view/table.js';
import { hashPassword } from '../../src/datastore/access/password.js';
import { certificateAuthority } from '../support/certificates.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { serve } from '../support/served.js';
import { runClient as run } from './client-run.js';

afterEach(() => void vi.unstubAllEnvs());

async function answering(status, body) {
  const server = createServer((_, reply) => reply.writeHead(status).end(body)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(close);
  return { address: `127.0.0.1:${server.address().port}`, close };
}

const nodesAt = (...addresses) => run('show', 'nodes', '--controller', addresses.join());

test('a controller that is down, a standby or another program gets one line, and the leader of several is found', async () => {
  const message = 'this controller is a standby; the leader has RESTCONF at 192.0.2.1:8080';
  const standby = await answering(
    503,
    JSON.stringify({ 'ietf-restconf:errors': { error: [{ 'error-message': message }] } }),
  );
  const leader = await answering(200, '{"pcegate-topology:node":[{"name":"Oslo"}]}');
  const other = await answering(404, '<h1>Not found</h1>');
  const down = await answering(200, '');
  await down.close();
  await expect(nodesAt(down.address)).rejects.toThrow(`at http://${down.address}: nothing listens there`);
  await expect(nodesAt(standby.address)).rejects.toThrow(`http://${standby.address} does not serve: ${message}`);
  await expect(nodesAt(other.address)).rejects.toThrow('is not a pcegate controller');
  await expect(nodesAt(`https://${leader.address}`)).rejects.toThrow('it does not speak TLS');
  expect(await nodesAt(down.address, standby.address, leader.address)).toBe('NAME\nOslo\n');
});

test('it logs in over TLS by token, password or certificate, and says what is missing', async () => {
  const authority = certificateAuthority();
  const [server, client] = [authority.issue('server'), authority.issue('robot')];
  const pem = (text) => scratchFile('file.pem', text);
  const token = 'a-token-that-is-long-enough-to-be-accepted';
  const users = [
    { name: 'viewer', role: 'read-only', token },
    { name: 'admin', role: 'read-write', 'password-hash': await hashPassword('pässword') },
    { name: 'robot', role: 'read-write', 'certificate-name': 'robot' },
  ];
  const ca = pem(authority.cert);
  const settings = { users, 'tls-certificate': pem(server.cert), 'tls-key': pem(server.key), 'tls-client-ca': ca };
  const config = scratchFile('settings.yaml', JSON.stringify(settings));
  const { restconf } = (await serve(['--config', config, '--data-dir', scratchFolder()])).ready;
  const identity = ({ cert, key }) => ['--client-certificate', pem(cert), '--client-key', pem(key)];
  const stranger = identity(authority.issue('stranger'));

  await expect(nodesAt(restconf)).rejects.toThrow('use https://');
  await expect(nodesAt(`https://${restconf}`)).rejects.toThrow('--ca');
  vi.stubEnv('PCEGATE_CONTROLLER', restconf).stubEnv('PCEGATE_CA', ca);
  await expect(run('reoptimize')).rejects.toThrow('--client-certificate');
  await expect(run('reoptimize', ...stranger)).rejects.toThrow('set PCEGATE_TOKEN, or give --user');
  expect(await run('reoptimize', ...identity(client))).toMatch(/^0 paths/);

  vi.stubEnv('PCEGATE_TOKEN', token).stubEnv('PCEGATE_PASSWORD', 'pässword');
  expect(await run('show', 'nodes', ...stranger)).toBe('No nodes.\n');
  await expect(run('reoptimize', ...stranger)).rejects.toThrow('viewer');
  expect(await run('reoptimize', '--user', 'admin', ...stranger)).toMatch(/^0 paths/);
});

test.each([
  ['localhost:8080', { hasLogin: true }, 'http://localhost:8080'],
  ['[::1]:8080', { hasLogin: true }, 'http://[::1]:8080'],
  ['pce.example.net:80', { hasLogin: true }, 'https://pce.example.net:80'],
  ['http://pce.example.net/restconf', { hasLogin: true }, 'http://pce.example.net'],
  ['pce.example.net:8080', {}, 'http://pce.example.net:8080'],
  ['localhost:8443', { hasTls: true }, 'https://localhost:8443'],
])('%s with %o is %s', (text, given, origin) => {
  expect(controllerUrl(text, given).origin).toBe(origin);
});

test.each(['', 'host', 'host:99999', 'ftp://host:1', 'http://host/other', 'https://me:secret@host'])(
  '"%s" is no controller, and a password in it is not repeated',
  (text) => {
    expect(() => controllerUrl(text, {})).toThrow(UsageError);
    expect(() => controllerUrl(text, {})).not.toThrow('secret');
  },
);

test('a table aligns wide and combining characters, and keeps controls as text', () => {
  const rows = [
    ['東京', undefined, 1],
    ['e\u0301', undefined, 2],
    ['กั', undefined, 3],
    ['\n', undefined, 4],
    [undefined, undefined, 5],
  ];
  expect(table(['at', 'unused', 'n'], rows)).toEqual([
    'AT    N',
    '東京  1',
    'e\u0301     2',
    'กั     3',
    '\\n    4',
    '-     5',
  ]);
});
