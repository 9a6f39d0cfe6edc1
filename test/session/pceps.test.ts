import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import * as tls from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { SocketLink } from '../../src/session/tcp/socket-link.js';
import { certificateAuthority } from '../support/certificates.js';
import { bytesOf, FULL_OPEN, hexOf, KEEPALIVE, ScriptedPeer } from '../support/scripted-peer.js';
import { eventually, LOOPBACK, tcpPcc, tcpPce } from './over-tcp.js';

const authority = certificateAuthority();
const issue = (name, hosts, issuer = authority) => {
  const { cert, key } = issuer.issue(name, hosts);
  return { cert, key, ca: authority.cert };
};
const PCE = issue('controller', ['pce.example']);
const DENVER = issue('ignored', ['denver.example', '192.0.2.1']);
const STRANGER = issue('denver', ['denver.example'], certificateAuthority('another authority'));
const fingerprint = ({ cert }) => new X509Certificate(cert).fingerprint256;
const required = (rest) => ({ tls: { policy: 'required', ...rest } });

async function pair(atPce, credentials, atPcc = required(), workers = 0) {
  const pce = await tcpPce({ workers, credentials: PCE, settings: atPce });
  return { ...pce, ...tcpPcc(pce.endpoint, { credentials, settings: atPcc }) };
}

test.each([0, 1])('with %i workers, both ends prove who they are over TLS 1.3', async (workers) => {
  const expecting = (name) => required({ identities: [name] });
  const { engine, router, client } = await pair(expecting('Denver.example'), DENVER, expecting('pce.example'), workers);
  await eventually(() => expect(router.ups).toHaveLength(1));
  client.send({ kind: 'report', reports: [{ lsp: { plspId: 0 } }] });
  await eventually(() => expect(engine.indexed).toHaveLength(1));
  expect(engine.ups[0].tls).toMatchObject({ version: 'TLSv1.3', fingerprint: fingerprint(DENVER) });
  expect(router.ups[0].tls).toMatchObject({ subject: 'CN=controller', issuer: 'CN=test authority' });
});

test.each([
  ['its address', { identities: ['other', '192.0.2.1'] }, DENVER],
  ['a common name, with no DNS name', { identities: ['New York'] }, issue('New York', ['192.0.2.9'])],
  ['an address as the common name', { identities: ['192.0.2.9'] }, issue('192.0.2.9', ['r9.example'])],
  ['its fingerprint alone', { fingerprints: [fingerprint(STRANGER).toLowerCase()] }, STRANGER],
])('a router is known by %s', async (_how, expected, credentials) => {
  const { engine } = await pair(required(expected), credentials);
  await eventually(() => expect(engine.calls).toEqual(['up']));
});

test.each([
  ['another name', { identities: ['seattle.example'] }, DENVER, 'not for seattle.example'],
  ['a common name beside a DNS name', { identities: ['ignored'] }, DENVER, 'not for ignored'],
  ['only the same domain', { identities: ['.example'] }, DENVER, 'not for .example'],
  ['another authority', {}, STRANGER, 'not trusted'],
  ['another fingerprint', { fingerprints: [fingerprint(STRANGER)] }, DENVER, 'not listed'],
])('a router with %s is dropped before any Open', async (_what, expected, credentials, reason) => {
  const { engine, router } = await pair(required(expected), credentials);
  await eventually(() => expect(engine.downs[0].reason).toContain(reason));
  expect([engine.ups, router.ups]).toEqual([[], []]);
});

test('a PCC drops a controller that is not the one expected', async () => {
  const { router } = await pair(required(), DENVER, required({ identities: ['other.example'] }));
  await eventually(() => expect(router.downs[0].reason).toContain('is for DNS:pce.example, not for other.example'));
  expect(router.ups).toEqual([]);
});

test.each([
  ['optional', 'optional', true],
  ['optional', 'off', false],
  ['off', 'optional', false],
])('a PCE with TLS %s and a PCC with TLS %s come up (secured: %s)', async (atPce, atPcc, secured) => {
  const { engine, router } = await pair({ tls: { policy: atPce } }, DENVER, { tls: { policy: atPcc } });
  await eventually(() => expect([engine.ups.length, router.ups.length]).toEqual([1, 1]));
  expect(engine.ups[0].tls !== undefined).toBe(secured);
  expect([...engine.notices, ...router.notices]).toHaveLength(secured ? 0 : 1);
});

test.each([
  ['required', '25/3'],
  ['optional', '25/4'],
])('a PCE with TLS %s and no certificate answers %s', async (policy, code) => {
  const { endpoint } = await tcpPce({ workers: 0, settings: { tls: { policy } } });
  const { router } = tcpPcc(endpoint, { credentials: DENVER, settings: required() });
  await eventually(() => expect(router.downs[0].reason).toContain(code));
});

/** A plain TLS client, after a scripted StartTLS. */
async function startTls(options) {
  const pce = await tcpPce({ workers: 0, credentials: PCE, settings: required() });
  const socket = connect(pce.endpoint);
  onTestFinished(() => void socket.destroy());
  socket.write(bytesOf('200d0004'));
  expect(hexOf((await once(socket, 'data'))[0])).toBe('200d0004');
  const secured = tls.connect({ socket, ca: authority.cert, servername: 'pce.example', ...options });
  secured.on('error', () => {}).write(bytesOf(FULL_OPEN + KEEPALIVE));
  return pce;
}

test('the cipher suite that RFC 8253 makes mandatory works over TLS 1.2', async () => {
  const cipher = 'ECDHE-ECDSA-AES128-GCM-SHA256';
  const { engine } = await startTls({ ...DENVER, maxVersion: 'TLSv1.2', ciphers: cipher });
  await eventually(() => expect(engine.ups).toMatchObject([{ tls: { version: 'TLSv1.2', cipher } }]));
});

test.each([
  ['no certificate', {}, 'TLS failed: the peer presented no certificate'],
  [
    'TLS 1.1',
    { minVersion: 'TLSv1', maxVersion: 'TLSv1.1', ciphers: 'ALL@SECLEVEL=0' },
    'TLS failed: unsupported protocol',
  ],
])('a router with %s is dropped', async (_what, options, reason) => {
  const { engine } = await startTls(options);
  await eventually(() => expect(engine.downs).toMatchObject([{ reason }]));
  expect(engine.ups).toEqual([]);
});

test('a link that back-pressure resumes during its handshake still comes up', async () => {
  const server = createServer().listen(0, LOOPBACK);
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const pcc = new ScriptedPeer(new SocketLink(connect(server.address().port, LOOPBACK), 'pcc', DENVER));
  const pce = new ScriptedPeer(new SocketLink((await once(server, 'connection'))[0], 'pce', PCE));
  for (const peer of [pce, pcc]) {
    onTestFinished(() => peer.close());
    peer.link.pause();
    peer.link.secure({ policy: 'required' }, () => peer.send(FULL_OPEN));
    peer.link.resume();
  }
  expect([(await pce.next()).kind, (await pcc.next()).kind]).toEqual(['open', 'open']);
});
