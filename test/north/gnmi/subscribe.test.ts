import { describe, expect, it, vi } from 'vitest';
import { countersOf } from '../../../src/north/gnmi/counters.js';
import { Spelling } from '../../../src/north/gnmi/spelling.js';
import { api, connect, lsp, refusal, schema } from '../../support/grpc.js';
import { GOLD, isSync, json, path, startGnmi, subscribe, textOf, values } from './client.js';

const STATUS = `${GOLD}/state/status`;
const SYNC = { sync_response: true };
const FAST = 100_000_000;
const deletesOf = (response) => (response.update?.delete ?? []).map(textOf);

async function start(options) {
  const started = await startGnmi({ lsps: [lsp('gold')], ...options });
  started.setState('gold', { status: 'pending' });
  return started;
}

describe('ONCE', () => {
  it('sends a leaf at a time, then one sync after all paths, and ends', async () => {
    const { gnmi } = await start();
    const paths = [`${GOLD}/state`, '/pcecc/lsp[name=lead]', '/topology/node[name=Denver]'];
    const responses = await subscribe(gnmi, paths, {
      mode: 'ONCE',
      prefix: { target: 'pce' },
      qos: { marking: 0 },
    }).until();
    expect(values(responses)).toEqual({
      [STATUS]: 'pending',
      '/topology/node[name=Denver]/name': 'Denver',
      '/topology/node[name=Denver]/router-id': '10.0.0.2',
    });
    expect(responses.pop()).toEqual(SYNC);
    for (const { update } of responses)
      expect(update).toMatchObject({ timestamp: expect.stringMatching(/^\d{19}$/), prefix: { target: 'pce' } });
  });

  it('sends only the sync with updates_only', async () => {
    expect(await subscribe((await start()).gnmi, GOLD, { mode: 'ONCE', updates_only: true }).until()).toEqual([SYNC]);
  });

  it('stops at the depth asked for', async () => {
    const once = subscribe((await start()).gnmi, GOLD, { mode: 'ONCE', extension: [{ depth: { level: 1 } }] });
    const leaves = ['name', 'source', 'destination', 'label-allocation'];
    expect(Object.keys(values(await once.until()))).toEqual(leaves.map((leaf) => `${GOLD}/${leaf}`));
  });

  it('gives modules to the nodes that the client did not name only under JSON_IETF', async () => {
    const { gnmi } = await start();
    const found = async (encoding) => values(await subscribe(gnmi, '/*/keepalive', { mode: 'ONCE', encoding }).until());
    expect(await found('JSON')).toEqual({ '/speaker/keepalive': 30 });
    expect(await found('JSON_IETF')).toEqual({ '/pcegate-speaker:speaker/keepalive': 30 });
  });

  it('splits what would pass the 4 MiB that clients accept', async () => {
    const lsps = Array.from({ length: 60 }, (_, index) => lsp(`lsp-${index}`));
    const { gnmi, setState } = await startGnmi({ lsps });
    for (const { name } of lsps) setState(name, { reason: 'x'.repeat(100_000) });
    const responses = await subscribe(gnmi, '/pcecc/lsp/state/reason', { mode: 'ONCE', encoding: 'PROTO' }).until();
    expect(Object.keys(values(responses))).toHaveLength(60);
  });
});

describe('POLL', () => {
  it('answers at once and at each poll, and ends when the client does', async () => {
    const { gnmi, setState } = await start();
    const poll = subscribe(gnmi, STATUS, { mode: 'POLL' });
    expect(values(await poll.until(isSync))).toEqual({ [STATUS]: 'pending' });
    setState('gold', { status: 'up' });
    poll.call.end({ poll: {} });
    const responses = await poll.until();
    expect([values(responses), responses.at(-1)]).toEqual([{ [STATUS]: 'up' }, SYNC]);
  });

  it('leaves out only the first answer with updates_only', async () => {
    const poll = subscribe((await start()).gnmi, STATUS, { mode: 'POLL', updates_only: true });
    expect(await poll.next()).toEqual(SYNC);
    poll.call.write({ poll: {} });
    expect(values(await poll.until(isSync))).toEqual({ [STATUS]: 'pending' });
  });
});

describe.each(['ON_CHANGE', 'TARGET_DEFINED'])('%s', (mode) => {
  it('sends the values, a sync and then only what changes, also after the client has finished sending', async () => {
    const { gnmi, setState } = await start();
    const stream = subscribe(gnmi, { path: '/pcecc/lsp[name=*]', mode });
    stream.call.end();
    expect(values(await stream.until(isSync))).toMatchObject({ [STATUS]: 'pending', [`${GOLD}/source`]: 'Seattle' });
    setState('gold', { status: 'up' });
    expect(values([await stream.next()])).toEqual({ [STATUS]: 'up' });
  });

  it('repeats unchanged values at each heartbeat', async () => {
    const stream = subscribe(
      (await start()).gnmi,
      { path: STATUS, mode, heartbeat_interval: FAST },
      { updates_only: true },
    );
    expect(await stream.next()).toEqual(SYNC);
    for (let beat = 0; beat < 2; beat++) expect(values([await stream.next()])).toEqual({ [STATUS]: 'pending' });
  });
});

describe('ON_CHANGE', () => {
  it('waits for a key that does not exist yet', async () => {
    const { gnmi } = await start();
    const stream = subscribe(gnmi, '/pcecc/lsp[name=tin]/source');
    expect(await stream.next()).toEqual(SYNC);
    await gnmi.Set({ update: [json('/pcecc/lsp[name=tin]', lsp('tin'))] });
    expect(values([await stream.next()])).toEqual({ '/pcecc/lsp[name=tin]/source': 'Seattle' });
  });

  it('sends a delete when a leaf or an entry goes, and the default when that takes over', async () => {
    const { gnmi } = await start({ lsps: [lsp('gold', { constraints: { 'max-hops': 3, optimize: 'delay' } })] });
    const stream = subscribe(gnmi, '/pcecc', { updates_only: true });
    expect(await stream.next()).toEqual(SYNC);
    const afterDeleting = (text) => gnmi.Set({ delete: [path(text)] }).then(() => stream.next());
    expect(deletesOf(await afterDeleting(`${GOLD}/constraints/max-hops`))).toEqual([`${GOLD}/constraints/max-hops`]);
    expect(values([await afterDeleting(`${GOLD}/constraints/optimize`)])).toEqual({
      [`${GOLD}/constraints/optimize`]: 'metric',
    });
    expect(deletesOf(await afterDeleting(GOLD))).toEqual([GOLD]);
  });

  it('misses no change made while the first values are sent', async () => {
    const lsps = Array.from({ length: 1500 }, (_, index) => lsp(`lsp-${index}`));
    const { gnmi, setState } = await startGnmi({ lsps });
    for (const { name } of lsps) setState(name, { status: 'pending' });
    const stream = subscribe(gnmi, '/pcecc/lsp/state/status');
    const seen = values([await stream.next()]);
    for (const { name } of lsps) setState(name, { status: 'up' });
    const ups = () => Object.values(seen).filter((status) => status === 'up').length;
    while (ups() < lsps.length) Object.assign(seen, values([await stream.next()]));
    expect(Object.keys(seen)).toHaveLength(lsps.length);
  });

  it('encodes a change once for each way that subscribers spell it', async () => {
    const { gnmi, setState } = await start();
    const streams = ['a', 'a', 'a', 'b'].map((target) => subscribe(gnmi, STATUS, { prefix: { target } }));
    for (const stream of streams) await stream.until(isSync);
    const encode = vi.spyOn(Spelling.prototype, 'leafField');
    setState('gold', { status: 'up' });
    const responses = await Promise.all(streams.map((stream) => stream.next()));
    expect(responses.map(({ update }) => update.prefix.target)).toEqual(['a', 'a', 'a', 'b']);
    expect(encode).toHaveBeenCalledTimes(2);
    encode.mockRestore();
  });
});

describe('a slow subscriber', () => {
  const REASON = `${GOLD}/state/reason`;

  /** Makes each change only when the quick subscriber has had the one before, while the slow one reads nothing. */
  async function outrun({ gnmi, address, setState }, names) {
    const [quick, slow] = [gnmi, connect(api.gnmi.gNMI, address)].map((client) =>
      subscribe(client, '/pcecc/lsp/state/reason', { encoding: 'PROTO' }),
    );
    await Promise.all([quick.until(isSync), slow.until(isSync)]);
    for (const [index, name] of names.entries()) {
      setState(name, { reason: String(index).padEnd(20_000) });
      expect(Object.values(values([await quick.next()]))[0].string_val.trim()).toBe(String(index));
    }
    return slow;
  }

  it('holds nobody back, and gets the last value with a count of those that it missed', async () => {
    const slow = await outrun(await start({ limits: { subscriberBytes: 200_000 } }), Array(200).fill('gold'));
    const responses = await slow.until((response) => values([response])[REASON].string_val.trim() === '199');
    const missed = responses.reduce((sum, { update }) => sum + (update.update[0].duplicates ?? 0), 0);
    expect(missed).toBeGreaterThan(0);
    expect(responses.length + missed).toBe(200);
  });

  it('is dropped when even the last values pass the limit', async () => {
    const names = Array.from({ length: 200 }, (_, index) => `lsp-${index}`);
    const slow = await outrun(
      await startGnmi({ lsps: names.map((name) => lsp(name)), limits: { subscriberBytes: 200_000 } }),
      names,
    );
    await expect(slow.until()).rejects.toMatchObject(refusal('RESOURCE_EXHAUSTED', '200000 bytes'));
  });
});

describe('SAMPLE', () => {
  it('repeats every value, and shares one sync with ON_CHANGE', async () => {
    const stream = subscribe((await start()).gnmi, [STATUS, { path: `${GOLD}/source`, mode: 'SAMPLE' }]);
    expect(values(await stream.until(isSync))).toEqual({ [STATUS]: 'pending', [`${GOLD}/source`]: 'Seattle' });
    const samples = [await stream.next(), await stream.next(), await stream.next()];
    expect(samples.map((sample) => values([sample]))).toEqual(Array(3).fill({ [`${GOLD}/source`]: 'Seattle' }));
    expect(new Set(samples.map(({ update }) => update.timestamp)).size).toBeGreaterThan(1);
  });

  it('starts with the sync under updates_only', async () => {
    const stream = subscribe(
      (await start()).gnmi,
      { path: STATUS, mode: 'SAMPLE', sample_interval: FAST },
      { updates_only: true },
    );
    expect([await stream.next(), values([await stream.next()])]).toEqual([SYNC, { [STATUS]: 'pending' }]);
  });

  it('sends only the leaves that changed or went under suppress_redundant', async () => {
    const { gnmi, setState } = await start();
    setState('gold', { status: 'pending', reason: 'waiting', route: ['Seattle'] });
    const stream = subscribe(gnmi, { path: GOLD, mode: 'SAMPLE', suppress_redundant: true });
    await stream.until(isSync);
    setState('gold', { status: 'up', route: ['Seattle'] });
    expect(values([await stream.next()])).toEqual({ [STATUS]: 'up' });
    expect(deletesOf(await stream.next())).toEqual([`${GOLD}/state/reason`]);
  });

  it('sends unchanged leaves at a heartbeat despite suppress_redundant', async () => {
    const stream = subscribe((await start()).gnmi, {
      path: STATUS,
      mode: 'SAMPLE',
      suppress_redundant: true,
      heartbeat_interval: FAST,
    });
    await stream.until(isSync);
    expect(values([await stream.next()])).toEqual({ [STATUS]: 'pending' });
  });
});

it('picks just the counters for TARGET_DEFINED to sample', async () => {
  const { datastore, backend } = await start();
  const session = { address: '10.0.0.1', state: 'up', counters: { message: [{ type: 'open', sent: '1' }] } };
  backend.state['pcegate-speaker:speaker'] = { session: [session] };
  const node = schema.children.get('pcegate-speaker:speaker');
  const [{ value }] = datastore.read({ role: 'read-only' }, countersOf(node, { pattern: [{ node }] }));
  const [sampled] = value.session.values();
  expect(Object.keys(sampled)).toEqual(['address', 'counters']);
  expect(countersOf(node, { pattern: [{ node }], depth: 3 })).toBeUndefined();
  expect(countersOf(schema.children.get('pcegate-pcecc:pcecc'), {})).toBeUndefined();
});

describe('a subscription', () => {
  it.each([
    ['INVALID_ARGUMENT', 'is empty', [], {}],
    ['INVALID_ARGUMENT', 'from 100 ms', { path: GOLD, mode: 'SAMPLE', sample_interval: 10 }, {}],
    ['INVALID_ARGUMENT', 'to a week', { path: GOLD, heartbeat_interval: '18446744073709551615' }, {}],
    ['INVALID_ARGUMENT', 'takes no sample_interval', { path: GOLD, sample_interval: FAST }, {}],
    ['INVALID_ARGUMENT', 'mode 7', { path: GOLD, mode: 7 }, {}],
    ['INVALID_ARGUMENT', 'mode 7', GOLD, { mode: 7 }],
    ['UNIMPLEMENTED', 'unknown name', '/interfaces', {}],
    ['UNIMPLEMENTED', 'BYTES is unsupported', GOLD, { encoding: 'BYTES' }],
  ])('is refused with %s: %s', async (code, text, subscriptions, list) => {
    await expect(subscribe((await start()).gnmi, subscriptions, list).until()).rejects.toMatchObject(
      refusal(code, text),
    );
  });

  it('must come before a poll', async () => {
    const stream = (await start()).gnmi.Subscribe({ poll: {} });
    await expect(stream.until()).rejects.toMatchObject(refusal('INVALID_ARGUMENT', 'no subscription yet'));
  });

  it.each(['STREAM', 'POLL'])('cannot be changed in the mode %s', async (mode) => {
    const stream = subscribe((await start()).gnmi, GOLD, { mode });
    stream.call.write({ subscribe: {} });
    await expect(stream.until()).rejects.toMatchObject(refusal('INVALID_ARGUMENT'));
  });

  it.each([
    ['STREAM', 'ON_CHANGE'],
    ['STREAM', 'SAMPLE'],
    ['POLL', 'SAMPLE'],
  ])('counts against the limit until it is cancelled (%s, %s)', async (mode, each) => {
    const { gnmi, datastore, logged } = await start({ limits: { subscriptions: 1 } });
    const open = () => subscribe(gnmi, { path: GOLD, mode: each }, { mode });
    const first = open();
    await first.until(isSync);
    await expect(open().until()).rejects.toMatchObject(refusal('RESOURCE_EXHAUSTED', 'limit of 1 subscriptions'));
    first.call.cancel();
    await vi.waitFor(() => expect(datastore.counters().subscribers).toBe(0), 30_000);
    expect(logged.filter(({ err }) => err)).toEqual([]);
  });

  it('ends with the reason when the controller stops leading', async () => {
    const { gnmi, datastore } = await start();
    const stream = subscribe(gnmi, GOLD);
    await stream.until(isSync);
    datastore.detach('the leader is pce-2');
    await expect(stream.until()).rejects.toMatchObject(refusal('UNAVAILABLE', 'pce-2'));
  });
});
