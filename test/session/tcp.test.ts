import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { networkInterfaces } from 'node:os';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listenForRouters } from '../../src/session/tcp/listen.js';
import { scriptedTcpPeer } from '../support/scripted-peer.js';
import { eventually, LOOPBACK, tcpPcc, tcpPce } from './over-tcp.js';
import { brief, EMPTY_ERO, lsp, message, report, settingsWith } from './recorder.js';

const hasAliases = process.platform !== 'darwin';
const hasIpv6 = Object.values(networkInterfaces()).some((list) => list.some(({ address }) => address === '::1'));

describe.each([0, 1])('with %i workers', (workers) => {
  test('many reports arrive whole and in order, even when the router closes behind them', async () => {
    const { endpoint, engine } = await tcpPce({ workers });
    const peer = await scriptedTcpPeer(endpoint);
    await peer.open();
    const ids = Array.from({ length: 50_000 }, (_, i) => i + 1);
    peer.send(ids.map((id) => message(10, lsp(id), EMPTY_ERO)).join(''), '2007000c 0f100008 00000001');
    await eventually(() => expect(engine.downs).toHaveLength(1));
    expect(engine.indexed.map(({ plspId }) => plspId).join()).toBe(ids.join());
  });

  test('a second connection is refused, and stopping sends the first a Close', async () => {
    const { endpoint, engine, stop } = await tcpPce({ workers });
    const peer = await scriptedTcpPeer(endpoint);
    await peer.open();
    const second = await scriptedTcpPeer(endpoint);
    second.send(report(1));
    expect((await second.rest()).map(brief)).toEqual(['error 9/1']);
    peer.send(report(1));
    await eventually(() => expect(engine.indexed).toHaveLength(1));
    await stop();
    expect((await peer.rest()).map(brief)).toEqual(['close 1']);
  });

  test('a connection that closes at once leaves nothing behind', async () => {
    const { endpoint, engine, transport } = await tcpPce({ workers });
    (await scriptedTcpPeer(endpoint)).close();
    await eventually(() => expect([engine.calls, transport.load().sessions]).toEqual([['down'], 0]));
  });
});

test.runIf(hasIpv6)('a PCC connects from its IPv6 address', async () => {
  const { endpoint, engine } = await tcpPce({ workers: 0, host: '::1' });
  tcpPcc(endpoint, { localAddress: '::1' });
  await eventually(() => expect(engine.ups).toMatchObject([{ peer: '::1' }]));
});

test('a port that is taken is an error', async () => {
  const { endpoint } = await tcpPce({ workers: 0 });
  await expect(listenForRouters({ endpoint, workers: 1 })).rejects.toMatchObject({ code: 'EADDRINUSE' });
});

test.runIf(hasAliases)("a worker's death costs only its own sessions, which come back on its replacement", async () => {
  const { endpoint, engine, transport, workerPids } = await tcpPce({ workers: 2 });
  for (const [i, localAddress] of ['127.0.0.2', '127.0.0.3'].entries()) {
    tcpPcc(endpoint, { localAddress });
    await eventually(() => expect(engine.ups).toHaveLength(i + 1));
  }
  process.kill(workerPids()[0], 'SIGKILL');
  await eventually(() => expect(engine.ups.map(({ peer }) => peer)).toEqual(['127.0.0.2', '127.0.0.3', '127.0.0.2']));
  expect(engine.downs).toEqual([{ peer: '127.0.0.2', reason: 'the session worker ended with SIGKILL' }]);
  expect(transport.load()).toMatchObject({ workers: 2, workerRestarts: 1, sessions: 2 });
});

test('a frozen worker is replaced', async () => {
  const { endpoint, engine, workerPids } = await tcpPce({ workers: 1, stallSeconds: 2 });
  tcpPcc(endpoint);
  await eventually(() => expect(engine.calls).toEqual(['up']));
  process.kill(workerPids()[0], 'SIGSTOP');
  await eventually(() => expect(engine.ups).toHaveLength(2));
});

/** A controller in a process of its own, and a router whose session with it is up. */
async function controllerProcess(stallSeconds) {
  const program = `
    import { listenForRouters } from '${new URL('../../dist/session/tcp/listen.js', import.meta.url)}';
    const server = await listenForRouters({ endpoint: { host: '${LOOPBACK}', port: 0 }, workers: 1, stallSeconds: ${stallSeconds} });
    const admit = () => (${JSON.stringify(settingsWith({ timers: { keepalive: 1, deadTimer: 4 } }))});
    server.transport.attach({ maxSessions: 1, admit, up: () => process.send('up'), down() {} });
    process.send(server.endpoint);`;
  // The worker inherits the standard error, so that ends only when both processes have.
  const child = spawn(process.execPath, ['--input-type=module', '-e', program], {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  const allGone = once(child.stderr.resume(), 'end');
  onTestFinished(() => void child.kill('SIGKILL'));
  const [endpoint] = await once(child, 'message');
  const peer = await scriptedTcpPeer(endpoint);
  await Promise.all([once(child, 'message'), peer.open()]);
  return { child, peer, allGone };
}

test('keepalives go out while the engine is stuck, until the stall limit lets the routers go', async () => {
  const { child, peer } = await controllerProcess(3);
  child.kill('SIGSTOP');
  const before = peer.received.length;
  expect((await peer.rest()).map(brief)).toEqual(['close 1']);
  expect(peer.received.length - before).toBeGreaterThan(1);
});

test('workers end when the controller is killed', async () => {
  const { child, peer, allGone } = await controllerProcess(60);
  child.kill('SIGKILL');
  expect((await peer.rest()).map(brief)).toEqual(['close 1']);
  await allGone;
});
