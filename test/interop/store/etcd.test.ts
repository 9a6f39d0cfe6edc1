import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { Cluster } from '../../../src/store/etcd/cluster.js';
import { campaign, stand } from '../../../src/store/etcd/election.js';
import { openEtcd } from '../../../src/store/etcd/medium.js';
import { readEtcd } from '../../../src/store/etcd/read.js';
import { openStore } from '../../../src/store/grouped-store.js';
import { scanned, storeContract } from '../../store/contract.js';
import { startEtcd } from '../../support/etcd.js';

let etcd;
beforeAll(async () => void (etcd = await startEtcd()));
afterAll(() => etcd?.stop());

const noise = (bytes) => randomBytes(bytes).toString('base64');

function connect(options = {}) {
  const cluster = new Cluster({ urls: etcd.urls, prefix: `/${randomUUID()}/`, leaseSeconds: 30, ...options });
  onTestFinished(() => cluster.close());
  return cluster;
}

async function lead(cluster) {
  const term = await campaign(cluster, { name: 'test' }, { following() {} }, new AbortController().signal);
  onTestFinished(() => term.resign());
  return { term, store: await openStore(await openEtcd(term)) };
}

const stored = async (cluster) => scanned(await readEtcd(cluster));
const keysUnder = async (prefix) => (await etcd.ctl('get', '--prefix', '--keys-only', prefix)).match(/\S+/g);

/** Passes the cluster's transactions through `intercept(send, number)`, to lose a request or an answer. */
function interceptTransactions(cluster, intercept) {
  const call = cluster.call.bind(cluster);
  let number = 0;
  const wrapped = ({ kv, leaseClient }) => ({
    leaseClient,
    kv: Object.assign(Object.create(kv), { txn: (...args) => intercept(() => kv.txn(...args), ++number) }),
  });
  cluster.call = (request, signal) => call((client, options) => request(wrapped(client), options), signal);
}

storeContract(() => {
  const cluster = connect();
  return async () => {
    const term = await stand(cluster, { name: 'test' });
    onTestFinished(() => term.resign());
    return Object.assign(await openEtcd(term), { close: () => term.resign() });
  };
});

test('of many candidates one leads, and the others learn its addresses', async () => {
  const { options } = connect();
  const candidates = [1, 2, 3, 4, 5].map((n) => ({ name: `c${n}`, grpc: `192.0.2.${n}:9339` }));
  const outcomes = await Promise.all(candidates.map((candidate) => stand(connect(options), candidate)));
  const winner = outcomes.findIndex((outcome) => outcome.fence);
  expect(outcomes.toSpliced(winner, 1)).toEqual(Array(4).fill(candidates[winner]));
  await outcomes[winner].resign();
});

test('a leader that does not yet know it was replaced writes nothing', async () => {
  const cluster = connect();
  const old = await lead(cluster);
  await old.store.commit([{ key: 'a', value: '1' }]);
  await etcd.ctl('del', `${cluster.options.prefix}leader`);
  await lead(connect(cluster.options));
  await expect(old.store.commit([{ key: 'a', value: noise(600_000) }])).rejects.toMatchObject({ code: 'deposed' });
  expect(await keysUnder(`${cluster.options.prefix}log`)).toHaveLength(1);
  expect(await stored(cluster)).toEqual([['a', '1']]);
});

test('a commit cut off between its chunks leaves no trace', async () => {
  const cluster = connect();
  const { term, store } = await lead(cluster);
  interceptTransactions(cluster, (send, number) => (number === 3 ? term.resign().then(send) : send()));
  await expect(store.commit([{ key: 'big', value: noise(2_000_000) }])).rejects.toMatchObject({ code: 'deposed' });
  await (await lead(connect(cluster.options))).store.commit([{ key: 'small', value: '1' }]);
  expect(await stored(cluster)).toEqual([['small', '1']]);
  expect(await keysUnder(`${cluster.options.prefix}log`)).toHaveLength(1);
});

test('a commit whose answer is lost succeeds, once', async () => {
  const cluster = connect();
  const { store } = await lead(cluster);
  interceptTransactions(cluster, (send, n) =>
    n === 1 ? send().then(() => Promise.reject(new Error('lost'))) : send(),
  );
  await store.commit([{ key: 'a', value: '1' }]);
  await store.commit([{ key: 'b', value: '2' }]);
  expect(Object.fromEntries(await stored(cluster))).toEqual({ a: '1', b: '2' });
});

test.each(['SIGKILL', 'SIGSTOP'])("commits go on through a %s of etcd's own leader", async (signal) => {
  const victim = await etcd.leader();
  const cluster = connect({ urls: [etcd.urls[victim], ...etcd.urls.toSpliced(victim, 1)] });
  const { store } = await lead(cluster);
  for (let n = 0; n < 40; n++) {
    const committed = store.commit([{ key: `k${n}`, value: '' }]);
    if (n === 20) etcd.signal(victim, signal);
    await committed;
  }
  expect(await stored(cluster)).toHaveLength(40);
  await etcd.kill(victim);
  etcd.start(victim);
  await etcd.healthy();
});

test('a leader that hears nothing from etcd steps down by its own clock', async () => {
  const { term, store } = await lead(connect({ leaseSeconds: 3 }));
  etcd.urls.forEach((_, n) => etcd.signal(n, 'SIGSTOP'));
  const refused = expect(store.commit([{ key: 'a', value: '1' }])).rejects.toMatchObject({ code: 'deposed' });
  await once(term.signal, 'abort');
  await refused;
  etcd.urls.forEach((_, n) => etcd.signal(n, 'SIGCONT'));
  expect(term.signal.reason.message).toContain('did not confirm its lease');
  await etcd.healthy();
});

test('under churn the log and the history stay short, and the records right', async () => {
  const cluster = connect({ historySeconds: 0.2 });
  const { store } = await lead(cluster);
  const model = new Map(Array.from({ length: 300 }, (_, n) => [`k${n}`, noise(3000)]));
  await store.commit([...model].map(([key, value]) => ({ key, value })));
  const { revision } = await cluster.get('head');
  for (let n = 0; n < 400; n++) {
    const [changed, removed] = [`k${n % 50}`, `k${50 + ((n * 7) % 500)}`];
    model.set(changed, noise(20_000)).delete(removed);
    await store.commit([{ key: changed, value: model.get(changed) }, { key: removed }]);
  }
  expect(new Map(await stored(cluster))).toEqual(model);
  expect((await keysUnder(cluster.options.prefix)).length).toBeLessThan(200);
  await vi.waitFor(() => expect(etcd.ctl('get', 'any', `--rev=${revision}`)).rejects.toThrow('compacted'), 30_000);
});

test.each([
  ['del', 'log/0000000000000001/000000'],
  ['put', 'log/0000000000000002/000000', 'garbage'],
  ['del', 'head'],
  ['put', 'head', 'null'],
])('a store is damaged after etcdctl %s %s', async (verb, key, ...value) => {
  const cluster = connect();
  const { store } = await lead(cluster);
  for (const key of 'abc') await store.commit([{ key, value: '' }]);
  await etcd.ctl(verb, cluster.options.prefix + key, ...value);
  await expect(readEtcd(cluster)).rejects.toMatchObject({ code: 'damaged' });
});

test('a full etcd refuses the write, keeps exactly what was acknowledged, and works again with room', async () => {
  const small = await startEtcd({ size: 1, flags: ['--quota-backend-bytes=2000000'] });
  onTestFinished(() => small.stop());
  const cluster = connect({ urls: small.urls });
  const { store } = await lead(cluster);
  let acknowledged = 0;
  const fill = async () => {
    for (; ; acknowledged++) await store.commit([{ key: `k${acknowledged}`, value: noise(50_000) }]);
  };
  await expect(fill()).rejects.toMatchObject({ code: 'full' });
  expect(await stored(cluster)).toHaveLength(acknowledged);
  await small.kill(0);
  small.flags[0] = '--quota-backend-bytes=200000000';
  small.start(0);
  await vi.waitFor(() => small.ctl('alarm', 'disarm'), 30_000);
  await store.commit([{ key: 'later', value: '' }]);
  expect(await stored(cluster)).toHaveLength(acknowledged + 1);
});
