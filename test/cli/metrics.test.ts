import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Metrics } from '../../src/cli/metrics/metrics.js';
import { A_TO_D, GOLD, square } from '../engine/square.js';
import { samplesOf } from '../support/metrics.js';
import { TestNetwork } from '../support/network.js';

async function start(options) {
  const net = await TestNetwork.start(square({ D: { 'label-range': { min: 100, max: 103 } } }), options);
  const metrics = new Metrics(net.datastore, net.engine.transport);
  metrics.follow(net.engine);
  const scrape = async (wait = 2000) => {
    await net.settle(wait);
    return samplesOf((await metrics.scrape()).replace(/^pcegate_/gm, ''));
  };
  return { net, metrics, scrape };
}

test('sessions, paths, labels and messages are counted as they are', async () => {
  const { net, scrape } = await start({ absent: ['C'] });
  await net.put(GOLD, A_TO_D);
  await net.put('/pcecc/lsp[name=wide]', { ...A_TO_D, constraints: { bandwidth: '99000000000' } });
  await net.put('/pcecc/lsp[name=bad]', { source: 'nowhere' }).catch(() => {});
  await net.wire.scriptedRouter(net.addresses.get('C')).open();
  const samples = await scrape();
  const onWire = (from, kind) => net.messages.filter((it) => it.from === from && it.message.kind === kind).length;
  expect(samples).toMatchObject({
    leader: 1,
    'sessions{state="opening"}': 0,
    'sessions{state="synchronizing"}': 1,
    'sessions{state="up"}': 3,
    'paths{kind="pcecc",status="up"}': 1,
    'paths{kind="pcecc",status="failed"}': 1,
    'paths{kind="mpls",status="up"}': 0,
    labels_in_use: 2,
    labels_configured: 3004,
    label_use_max_ratio: 0.25,
    reported_lsps: 1,
    reported_instructions: 4,
    commit_duration_seconds_count: 2,
    refused_writes_total: 1,
    'pcep_messages_total{direction="sent",type="initiate"}': onWire('pce', 'initiate'),
    'pcep_messages_total{direction="received",type="report"}': onWire('pcc', 'report'),
  });
});

test('set-up is timed once for each write, from the write until the routers confirm', async () => {
  const { net, scrape } = await start();
  const COUNT = 'path_setup_duration_seconds_count{kind="pcecc"}';
  const release = net.wire.stall(net.addresses.get('D'));
  await net.put(GOLD, A_TO_D);
  expect(await scrape(3000)).toMatchObject({ [COUNT]: 0, queued_paths: 1, pending_requests: 1 });
  release();
  expect((await scrape())['path_setup_duration_seconds_sum{kind="pcecc"}']).toBeCloseTo(3, 0);
  net.wire.cut(net.addresses.get('A'));
  expect(await scrape(10_000)).toMatchObject({ [COUNT]: 1, 'paths{kind="pcecc",status="up"}': 1 });
  await net.put(GOLD, { ...A_TO_D, constraints: { via: ['C'] } });
  expect(await scrape()).toMatchObject({ [COUNT]: 2 });
});

test('no counter goes down when a session ends or the controller is deposed', async () => {
  const { net, metrics, scrape } = await start();
  await net.put(GOLD, A_TO_D);
  const before = await scrape();
  net.wire.cut(net.addresses.get('A'));
  const between = await scrape(10);
  net.crash();
  metrics.follow(undefined);
  const after = await scrape();
  for (const name of Object.keys(before).filter((it) => /_(total|count)\b/.test(it))) {
    expect([before[name] <= between[name], between[name] <= after[name]], name).toEqual([true, true]);
  }
  expect(between.sessions_ended_total).toBe(1);
  expect(after).toMatchObject({ leader: 0, 'sessions{state="up"}': 0, 'paths{kind="pcecc",status="up"}': 0 });
});

test('error codes that a router makes up share one series', async () => {
  const { net, scrape } = await start({ absent: 'all' });
  const router = net.wire.scriptedRouter(net.addresses.get('A'));
  await router.open();
  const codes = [{ type: 19, value: 1 }, ...Array.from({ length: 20 }, (_, value) => ({ type: 200, value }))];
  router.send(...codes.map((code) => ({ kind: 'error', errors: [{ codes: [code] }] })));
  expect(Object.entries(await scrape()).filter(([name]) => name.startsWith('pcep_errors'))).toEqual([
    ['pcep_errors_total{direction="received",error_type="19",error_value="1"}', 1],
    ['pcep_errors_total{direction="received",error_type="0",error_value="0"}', 20],
  ]);
});

test('the manual lists exactly the metrics that are served', async () => {
  const { metrics } = await start({ absent: 'all' });
  const served = (await metrics.scrape()).match(/(?<=^# TYPE )pcegate_\w+/gm);
  const listed = readFileSync('docs/metrics.md', 'utf8').match(/(?<=^\| `)pcegate_\w+/gm);
  expect(listed.sort()).toEqual(served.sort());
});
