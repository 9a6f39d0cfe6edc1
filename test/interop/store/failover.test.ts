import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { certificateAuthority } from '../../support/certificates.js';
import { FREE_PORTS, runCli } from '../../support/cli.js';
import { startEtcd } from '../../support/etcd.js';
import { samplesOf } from '../../support/metrics.js';
import { scratchFile, scratchFolder } from '../../support/scratch.js';
import { serve, writeUntilRefused } from '../../support/served.js';

let etcd;
beforeAll(async () => void (etcd = await startEtcd()));
afterAll(() => etcd?.stop());

const newStore = () => ['--etcd', etcd.urls.join(), '--etcd-prefix', `/${randomUUID()}/`];

async function pair(lease) {
  const flags = [...newStore(), '--etcd-lease', `${lease}`];
  const leader = await serve(flags);
  expect((await leader.putNode('127.0.0.1')).status).toBe(201);
  return { leader, standby: await serve(flags) };
}

const metricsOf = async ({ http }) => samplesOf(await (await http('/metrics')).text());

async function expectStandby(controller, leader) {
  const named = async () => {
    const refusal = await controller.putNode('192.0.2.1');
    expect([refusal.status, await refusal.text()]).toEqual([503, expect.stringContaining(leader.ready.restconf)]);
  };
  await vi.waitFor(named, 30_000);
  expect([(await controller.http('/healthz')).status, (await controller.http('/readyz')).status]).toEqual([200, 503]);
  expect(await controller.dial().heard).toBe('');
  expect(await metricsOf(controller)).toMatchObject({ pcegate_leader: 0, 'pcegate_sessions{state="opening"}': 0 });
}

test('a standby names the leader, and takes over with every acknowledged write when that is killed', async () => {
  const { leader, standby } = await pair(4);
  expect([leader.ready.role, standby.ready.role]).toEqual(['leader', 'standby']);
  await expectStandby(standby, leader);
  const acknowledged = await writeUntilRefused(leader, (count) => count === 100 && leader.cli.stop('SIGKILL'));
  await standby.cli.logged('leading');
  expect(acknowledged.length).toBeGreaterThanOrEqual(100);
  expect(await standby.nodeNames()).toEqual(expect.arrayContaining(acknowledged));
});

test('a leader frozen past its lease drops its sessions when it resumes, stands by, and can lead again', async () => {
  const { leader, standby } = await pair(4);
  const router = leader.dial();
  await router.spoke;
  const writing = writeUntilRefused(leader, (count) => count === 50 && leader.cli.child.kill('SIGSTOP'));
  await standby.cli.logged('leading');
  const inherited = await standby.nodeNames();
  const seen = leader.cli.logs.length;
  leader.cli.child.kill('SIGCONT');
  expect(inherited).toEqual(expect.arrayContaining(await writing));
  await leader.cli.logged('deposed');
  expect(await router.heard).toMatch(/^2001/);
  await expectStandby(leader, standby);

  expect((await standby.cli.stop()).code).toBe(0);
  await leader.cli.logged('leading', seen);
  expect((await leader.nodeNames()).sort()).toEqual(inherited.sort());
  expect(await metricsOf(leader)).toMatchObject({ pcegate_leader: 1, pcegate_sessions_ended_total: 1 });
});

test('a leader that is stopped hands over without waiting for its lease', async () => {
  const { leader, standby } = await pair(3600);
  expect(await leader.cli.stop()).toMatchObject({ code: 0, stderr: '' });
  await standby.cli.logged('leading');
  expect(await standby.nodeNames()).toEqual(['127.0.0.1']);
});

test("the loss of etcd's own leader refuses no write", async () => {
  const { leader } = await pair(20);
  const victim = await etcd.leader();
  const acknowledged = await writeUntilRefused(leader, (count) => {
    if (count === 50) etcd.signal(victim, 'SIGKILL');
    if (count === 200) leader.cli.stop();
  });
  expect(acknowledged.length).toBeGreaterThanOrEqual(200);
  await etcd.kill(victim);
  etcd.start(victim);
  await etcd.healthy();
});

test('backup and restore move a store from LMDB to etcd and back', async () => {
  const [lmdb, clustered, back] = [['--data-dir', scratchFolder()], newStore(), ['--data-dir', scratchFolder()]];
  await (await serve(lmdb)).putNode('192.0.2.1');
  const { stdout: input } = await runCli(['backup', ...lmdb, '-']);
  expect((await runCli(['restore', ...clustered, '-'], { input })).code).toBe(0);
  await (await serve(clustered)).putNode('192.0.2.2');
  expect((await runCli(['restore', '--force', ...clustered, '-'], { input })).stderr).toContain('is in use by');

  const file = join(scratchFolder(), 'backup');
  await runCli(['backup', ...clustered, file]);
  await runCli(['restore', ...back, file]);
  expect((await (await serve(back)).nodeNames()).sort()).toEqual(['192.0.2.1', '192.0.2.2']);
});

test('etcd with mutual TLS and a user who has only the prefix', async () => {
  const authority = certificateAuthority();
  const { cert, key } = authority.issue('nobody');
  const tls = {
    ca: scratchFile('ca', authority.cert),
    certificate: scratchFile('cert', cert),
    key: scratchFile('key', key),
  };
  const secure = await startEtcd({ size: 1, tls });
  onTestFinished(() => secure.stop());
  for (const command of [
    'user add root:root-secret',
    'user grant-role root root',
    'user add pce:pce-secret',
    'role add pce',
    'role grant-permission pce --prefix readwrite /pcegate/',
    'user grant-role pce pce',
    'auth enable',
  ]) {
    await secure.ctl(...command.split(' '));
  }
  const flags = [
    `--etcd=${secure.urls[0].replace('127.0.0.1', 'localhost')}`,
    '--etcd-user=pce',
    ...Object.entries(tls).map(([part, path]) => `--etcd-${part}=${path}`),
  ];

  const refused = await runCli(['serve', ...FREE_PORTS, ...flags], { env: { PCEGATE_ETCD_PASSWORD: 'wrong-secret' } });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/^pcegate: etcd refused: .*password\n$/) });
  const controller = await serve(flags, { env: { PCEGATE_ETCD_PASSWORD: 'pce-secret' } });
  expect((await controller.putNode('192.0.2.1')).status).toBe(201);
  expect(refused.stdout + refused.stderr + controller.cli.stdout).not.toContain('-secret');
});
