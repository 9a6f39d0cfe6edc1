import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { demoSettings } from '../../src/cli/demo/settings.js';
import { FREE_PORTS, runCli, startCli } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

async function takenPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

test('the demo brings up its paths, follows a packet, ignores a real store, and leaves nothing behind', async () => {
  const folder = scratchFolder();
  const demo = startCli(['demo', ...FREE_PORTS], { cwd: folder, env: { TMPDIR: folder, PCEGATE_DATA_DIR: 'real' } });
  const { restconf, grpc } = await demo.ready();
  expect(demo.stdout).toContain(
    'pcecc/coast-to-coast is up: Seattle > Denver > Kansas City > Indianapolis > Chicago > New York\n',
  );
  expect(demo.stdout).toContain('native-ip/data-centres is up: Los Angeles > Houston > Atlanta\n');
  expect(demo.stdout).toContain('delivered at New York');
  expect(demo.stdout).toContain(`gnmic -a ${grpc} `);
  expect(demo.stdout).toContain(`export PCEGATE_CONTROLLER=${restconf}\n`);

  const [, url, body] = /curl -X PUT '(.+?)' .* -d '(.+)'/.exec(demo.stdout);
  const put = await fetch(url, { method: 'PUT', headers: { 'content-type': 'application/yang-data+json' }, body });
  expect(put.status).toBe(201);

  expect(readdirSync(folder)).toEqual([expect.stringMatching(/^pcegate-demo-/)]);
  expect(await demo.stop('SIGINT')).toMatchObject({ code: 0, stderr: '' });
  expect(demo.logs.map(({ msg }) => msg)).toEqual(['ready']);
  expect(readdirSync(folder)).toEqual([]);
});

test('a default port that is taken gives way to a free one', async () => {
  const pcep = await takenPort();
  const { settings, notes } = await demoSettings({ grpc: '127.0.0.1:0', restconf: '127.0.0.1:0' }, { pcep });
  expect(settings.pcep).toEqual({ host: '127.0.0.1', port: 0 });
  expect(notes).toEqual([`${pcep} is in use, so --pcep takes a free port.`]);
});

test('a chosen port that is taken is an error, and leaves nothing behind', async () => {
  const [folder, taken] = [scratchFolder(), await takenPort()];
  const { code, stderr } = await runCli(['demo', ...FREE_PORTS, '--pcep', taken], { env: { TMPDIR: folder } });
  expect([code, stderr]).toEqual([
    1,
    `pcegate: cannot listen on ${taken}: the port is in use; choose another with --pcep\n`,
  ]);
  expect(readdirSync(folder)).toEqual([]);
});
