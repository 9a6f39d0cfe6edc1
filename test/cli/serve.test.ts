import { once } from 'node:events';
import { createServer } from 'node:net';
import { pino } from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startController } from '../../src/cli/controller/start.js';
import { resolveSettings } from '../../src/cli/settings/resolve.js';
import { FREE_PORTS, runCli } from '../support/cli.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';
import { serve, writeUntilRefused } from '../support/served.js';

/** RFC 5440 §6.2, §6.3 and §6.8. */
const OPEN_AND_KEEPALIVE = Buffer.from('2001000c01100008201e7801' + '20020004', 'hex');
const CLOSE = '2007000c0f10000800000001';

test('acknowledged writes outlive SIGKILL, a second process is refused, and SIGTERM closes sessions', async () => {
  const store = ['--data-dir', scratchFolder()];
  const network = scratchFile('n.yaml', 'topology:\n  node:\n    - { name: here, router-id: 127.0.0.1 }');
  const first = await serve([...store, '--load', network]);
  const { code, stderr } = await runCli(['serve', ...FREE_PORTS, ...store]);
  expect([code, stderr]).toEqual([1, `pcegate: the store in ${store[1]} is in use by another process\n`]);

  const acknowledged = await writeUntilRefused(first, (count) => count === 40 && first.cli.stop('SIGKILL'));
  await first.cli.exited;
  const second = await serve(store);
  expect(acknowledged.length).toBeGreaterThanOrEqual(40);
  expect(await second.nodeNames()).toEqual(expect.arrayContaining(['here', ...acknowledged]));

  const router = second.dial();
  router.socket.write(OPEN_AND_KEEPALIVE);
  const state = '/restconf/data/pcegate-speaker:speaker/session=127.0.0.1/state';
  await vi.waitFor(async () => expect(await (await second.http(state)).text()).toContain('"up"'), 30_000);
  expect(await second.cli.stop('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
  expect((await router.heard).slice(-CLOSE.length)).toBe(CLOSE);
});

async function start(flags) {
  const free = { pcep: '127.0.0.1:0', grpc: '127.0.0.1:0', restconf: '127.0.0.1:0', workers: '1' };
  return startController(
    await resolveSettings({ ...free, dataDir: scratchFolder(), ...flags }, {}),
    pino({ enabled: false }),
  );
}

test.each(['pcep', 'grpc', 'restconf'])('a %s port in use is named with its flag', async (setting) => {
  const squatter = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void squatter.close());
  await once(squatter, 'listening');
  const address = `127.0.0.1:${squatter.address().port}`;
  const message = `cannot listen on ${address}: the port is in use; choose another with --${setting}`;
  await expect(start({ [setting]: address })).rejects.toThrow(message);
});

test.each(['grpc', 'restconf'])('%s stays on loopback without TLS and users', async (setting) => {
  await expect(start({ [setting]: '0.0.0.0:0' })).rejects.toThrow('needs TLS and users');
});

test('a file that breaks a rule stops the start, and leaves the store free for the next', async () => {
  const dataDir = scratchFolder();
  const load = scratchFile('n.yaml', 'pcecc:\n  lsp:\n    - name: gold\n      source: Seatle\n      destination: B');
  await expect(start({ dataDir, load })).rejects.toThrow('n.yaml, line 4: /pcecc/lsp[name=gold]/source: ');

  const controller = await start({ dataDir, maxRequestSize: '1KiB' });
  onTestFinished(() => controller.stop());
  const response = await fetch(`http://127.0.0.1:${controller.restconf.port}/restconf/data`, {
    method: 'PATCH',
    headers: { 'content-type': 'application/json' },
    body: '{}'.padEnd(1025),
  });
  expect(response.status).toBe(413);
});
