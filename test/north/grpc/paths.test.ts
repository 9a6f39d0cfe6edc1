import { describe, expect, it, vi } from 'vitest';
import { DataError } from '../../../src/yang/error.js';
import { api, connect, lsp, refusal, startServer } from '../../support/grpc.js';

const ref = (name, kind = 'PCECC') => ({ kind: `PATH_KIND_${kind}`, name });
const pcecc = (name, more) => ({ pcecc: lsp(name, more) });
const mpls = (name) => ({ mpls: lsp(name, { setup_type: 'SETUP_TYPE_SR_MPLS' }) });
const namesOf = ({ paths = [] }) => paths.map((path) => Object.values(path)[0].name);
const UP = { status: 'up', 'in-sync': true };

async function start(options) {
  const started = await startServer({ lsps: [lsp('gold')], ...options });
  const [paths, sessions] = [api.pcegate.v1.PathService, api.pcegate.v1.SessionService].map((Service) =>
    connect(Service, started.address),
  );
  return { ...started, paths, sessions };
}

describe('ApplyPaths', () => {
  it('stores paths of several kinds as their YANG data in one commit, and reads them back alike', async () => {
    const { paths, backend } = await start();
    const native_ip = {
      name: 'video',
      source: { node: 'Seattle', peer_address: '192.0.2.1', prefix: ['198.51.100.0/24'] },
      destination: { node: 'Atlanta', peer_address: '192.0.2.2' },
      constraints: { bandwidth: '18446744073709551615', optimize: 'OBJECTIVE_DELAY', include_any: 0 },
      ecmp: false,
    };
    const reply = await paths.ApplyPaths({
      paths: [{ native_ip }, mpls('sr'), pcecc('tin', { binding: {} })],
      delete: [ref('gold')],
    });
    expect(reply.deleted).toEqual([ref('gold')]);
    expect(new Set(reply.created)).toEqual(new Set([ref('video', 'NATIVE_IP'), ref('sr', 'MPLS'), ref('tin')]));
    expect(new Set(backend.commits[1].flatMap(({ after }) => after ?? []))).toEqual(
      new Set([
        {
          name: 'video',
          source: { node: 'Seattle', 'peer-address': '192.0.2.1', prefix: ['198.51.100.0/24'] },
          destination: { node: 'Atlanta', 'peer-address': '192.0.2.2' },
          constraints: { bandwidth: '18446744073709551615', optimize: 'delay', 'include-any': 0 },
          ecmp: false,
        },
        lsp('sr', { 'setup-type': 'sr-mpls' }),
        lsp('tin', { binding: {} }),
      ]),
    );
    expect(await paths.GetPath({ path: ref('video', 'NATIVE_IP') })).toEqual({ native_ip });
  });

  it.each([
    [
      { switching: 'SWITCHING_LSC', channel: -3, protection: {} },
      { switching: 'lsc', channel: -3, protection: {} },
    ],
    [
      { switching: 'SWITCHING_TDM', traffic: { signal: 'SIGNAL_VC_4_16C' } },
      { switching: 'tdm', traffic: { signal: 'vc-4-16c' } },
    ],
  ])('stores and reads back the GMPLS LSP %j', async (fields, stored) => {
    const { paths, backend } = await start();
    const gmpls = lsp('circuit', fields);
    await paths.ApplyPaths({ paths: [{ gmpls }] });
    expect(backend.commits[1][0].after).toEqual(lsp('circuit', stored));
    expect(await paths.GetPath({ path: ref('circuit', 'GMPLS') })).toEqual({ gmpls });
  });

  it('changes nothing when a path that was read, with its state, is sent back', async () => {
    const { paths, setState } = await start();
    setState('gold', { ...UP, metric: '0', hop: [{ node: 'Seattle', 'out-label': 16 }] });
    const path = await paths.GetPath({ path: ref('gold') });
    expect(path.pcecc.state).toEqual({
      status: 'PATH_STATUS_UP',
      in_sync: true,
      metric: '0',
      hop: [{ node: 'Seattle', out_label: 16 }],
    });
    expect(await paths.ApplyPaths({ paths: [path] })).toEqual({});
  });

  it('only reports under validate_only', async () => {
    const { paths, backend } = await start();
    const reply = await paths.ApplyPaths({
      paths: [pcecc('tin'), pcecc('gold', { source: 'Denver' })],
      validate_only: true,
    });
    expect(reply).toEqual({ created: [ref('tin')], updated: [ref('gold')] });
    expect(backend.commits).toHaveLength(1);
  });

  it.each([
    ['/pcecc/lsp[name=lead]/source', pcecc('lead', { source: 'Seatle' })],
    ['/pcecc/lsp[name=lead]/constraints/max-hops', pcecc('lead', { constraints: { max_hops: 0 } })],
    ['setup-type', { mpls: lsp('lead', { setup_type: 'SETUP_TYPE_UNSPECIFIED' }) }],
    ['label_allocation cannot be 9', pcecc('lead', { label_allocation: 9 })],
    ['needs a name', pcecc('')],
    ['names it twice', pcecc('tin')],
    ['paths[1] needs one of pcecc', {}],
  ])('refuses the whole batch for one bad path: %s', async (text, bad) => {
    const { paths, backend } = await start();
    for (const validate_only of [true, false]) {
      await expect(paths.ApplyPaths({ paths: [pcecc('tin'), bad], validate_only })).rejects.toMatchObject(
        refusal('INVALID_ARGUMENT', text),
      );
    }
    expect(backend.commits).toHaveLength(1);
  });
});

it('deletes a path, and does not mind doing so again', async () => {
  const { paths } = await start();
  expect(await paths.DeletePaths({ paths: [ref('gold')] })).toEqual({ deleted: [ref('gold')] });
  expect(await paths.DeletePaths({ paths: [ref('gold')] })).toEqual({});
  await expect(paths.GetPath({ path: ref('gold') })).rejects.toMatchObject(
    refusal('NOT_FOUND', '/pcecc/lsp[name=gold]'),
  );
});

it.each([{ name: 'gold' }, { kind: 'PATH_KIND_PCECC' }])(
  'does not take the half reference %j for a wildcard',
  async (half) => {
    await expect((await start()).paths.DeletePaths({ paths: [half] })).rejects.toMatchObject(
      refusal('INVALID_ARGUMENT'),
    );
  },
);

describe('ListPaths', () => {
  it('lists each path once, in order, while others come and go', async () => {
    const { paths } = await start({ lsps: ['c', 'a/é', 'b'].map((name) => lsp(name)) });
    await paths.ApplyPaths({ paths: [mpls('a')] });
    const first = await paths.ListPaths({ page_size: 2 });
    await paths.ApplyPaths({ paths: [pcecc('A')], delete: [ref('b')] });
    const second = await paths.ListPaths({ page_size: 2, page_token: first.next_page_token });
    expect([namesOf(first), namesOf(second), second.next_page_token]).toEqual([['a/é', 'b'], ['c', 'a'], undefined]);
    expect(namesOf(await paths.ListPaths({ kind: 'PATH_KIND_MPLS' }))).toEqual(['a']);
    await expect(paths.ListPaths({ page_token: 'x' })).rejects.toMatchObject(refusal('INVALID_ARGUMENT', 'page_token'));
  });

  it('shortens a page of large paths', async () => {
    const { paths, setState } = await start({ lsps: ['a', 'b', 'c'].map((name) => lsp(name)) });
    for (const name of ['a', 'b']) setState(name, { reason: 'x'.repeat(600_000) });
    const page = await paths.ListPaths({});
    expect([namesOf(page), namesOf(await paths.ListPaths({ page_token: page.next_page_token }))]).toEqual([
      ['a', 'b'],
      ['c'],
    ]);
  });
});

describe('WaitForPaths', () => {
  it.each([2, 150])('reports progress until all of %i are up', async (count) => {
    const names = Array.from({ length: count }, (_, index) => `lsp-${index}`);
    const { paths, setState } = await start({ lsps: [...names, 'other'].map((name) => lsp(name)) });
    const wait = paths.WaitForPaths({ paths: names.map((name) => ref(name)) });
    expect((await wait.next()).progress).toHaveLength(count);
    setState(names[0], { status: 'failed', reason: 'no route' });
    expect((await wait.next()).progress).toMatchObject([
      { path: ref(names[0]), status: 'PATH_STATUS_FAILED', reason: 'no route' },
    ]);
    for (const name of ['other', ...names]) setState(name, UP);
    expect((await wait.until()).at(-1)).toMatchObject({ ready: count, total: count });
  });

  it('is not satisfied by the old path being up, nor by one that went down again', async () => {
    const { paths, setState } = await start({ lsps: [lsp('gold'), lsp('tin')] });
    setState('gold', { status: 'up', 'in-sync': false });
    setState('tin', UP);
    const wait = paths.WaitForPaths({ paths: [ref('gold'), ref('tin')] });
    expect((await wait.next()).ready).toBe(1);
    setState('gold', UP);
    setState('tin', { ...UP, status: 'down' });
    expect((await wait.next()).ready).toBe(1);
    setState('tin', UP);
    expect((await wait.until()).at(-1).ready).toBe(2);
  });

  it('notices a change that the feed does not tell of', async () => {
    const { paths, backend, setState } = await start();
    const wait = paths.WaitForPaths({ paths: [ref('gold')] });
    await wait.next();
    vi.spyOn(backend.listener, 'stateChanged').mockReturnValue();
    setState('gold', UP);
    expect(await wait.until()).toMatchObject([{ ready: 1 }]);
  });

  it('ends at once when there is nothing to wait for', async () => {
    const { paths, setState } = await start();
    setState('gold', UP);
    expect(await paths.WaitForPaths({ paths: [ref('gold'), ref('gold')] }).until()).toMatchObject([
      { ready: 1, total: 1 },
    ]);
    expect(await paths.WaitForPaths({}).until()).toHaveLength(1);
  });

  it.each([{ status: 'failed' }, { status: 'up', 'change-failed': true }])(
    'fails fast if asked to, with the reason: %j',
    async (state) => {
      const { paths, setState } = await start();
      setState('gold', { ...state, reason: 'no route' });
      const wait = paths.WaitForPaths({ paths: [ref('gold')], fail_fast: true });
      await expect(wait.until()).rejects.toMatchObject(refusal('FAILED_PRECONDITION', '[name=gold]: no route'));
    },
  );

  it('ends when a path is deleted, and frees its subscription', async () => {
    const { paths, datastore } = await start();
    const wait = paths.WaitForPaths({ paths: [ref('gold')] });
    await wait.next();
    await paths.DeletePaths({ paths: [ref('gold')] });
    await expect(wait.until()).rejects.toMatchObject(refusal('NOT_FOUND', 'gold'));
    expect(datastore.counters().subscribers).toBe(0);
  });
});

describe('WatchPaths', () => {
  it('sends what exists, a sync, and then each change whole', async () => {
    const { paths, setState } = await start();
    const watch = paths.WatchPaths({});
    expect((await watch.until(({ synced }) => synced)).flatMap(namesOf)).toEqual(['gold']);
    setState('gold', UP);
    expect((await watch.next()).paths).toEqual([pcecc('gold', { state: { status: 'PATH_STATUS_UP', in_sync: true } })]);
    await paths.ApplyPaths({ paths: [mpls('sr')] });
    expect(await watch.next()).toEqual({ paths: [mpls('sr')] });
    await paths.DeletePaths({ paths: [ref('sr', 'MPLS')] });
    expect(await watch.next()).toEqual({ deleted: [ref('sr', 'MPLS')] });
  });

  it('keeps to a kind and a name, which need not exist yet', async () => {
    const { paths, setState } = await start();
    const watch = paths.WatchPaths(ref('tin'));
    expect(await watch.next()).toEqual({ synced: true });
    setState('gold', UP);
    await paths.ApplyPaths({ paths: [mpls('tin'), pcecc('tin')] });
    expect(await watch.next()).toEqual({ paths: [pcecc('tin')] });
  });

  it('starts with the sync under updates_only', async () => {
    expect(await (await start()).paths.WatchPaths({ updates_only: true }).next()).toEqual({ synced: true });
  });
});

describe('an RPC', () => {
  it('gets its input as YANG data with defaults, and its output is typed', async () => {
    const { paths, sessions, backend } = await start();
    backend.invoke = vi.fn(async (name) =>
      name.endsWith('compute-path') ? { route: ['Seattle'], metric: '20' } : undefined,
    );
    expect(
      await paths.ComputePath({ source: 'Seattle', destination: 'Denver', switching: 'SWITCHING_OTN_TDM' }),
    ).toEqual({ route: ['Seattle'], metric: '20' });
    await sessions.RemoveForeign({ address: '2001:DB8:0::1', all_instructions: true });
    await sessions.RemoveForeign({ address: '10.0.0.1', cc_id: 0 });
    expect(backend.invoke.mock.calls).toEqual([
      [
        'pcegate-path:compute-path',
        { source: 'Seattle', destination: 'Denver', switching: 'otn-tdm', constraints: { optimize: 'metric' } },
      ],
      ['pcegate-speaker:remove-foreign', { address: '2001:db8::1', 'all-instructions': [null] }],
      ['pcegate-speaker:remove-foreign', { address: '10.0.0.1', 'cc-id': 0 }],
    ]);
  });

  it('tells bad input from a missing thing and from a refusal', async () => {
    const { paths, sessions, backend } = await start();
    const invalid = refusal('INVALID_ARGUMENT');
    await expect(sessions.RemoveForeign({ address: '10.0.0.1', all_instructions: false })).rejects.toMatchObject(
      invalid,
    );
    await expect(paths.ComputePath({ source: 'Seatle', destination: 'Denver' })).rejects.toMatchObject(invalid);
    await expect(paths.ComputePath({ source: 'Denver', destination: 'Denver' })).rejects.toMatchObject(invalid);
    await expect(paths.Reoptimize({ name: '' })).rejects.toMatchObject(invalid);
    for (const [tag, code] of [
      ['data-missing', 'NOT_FOUND'],
      ['operation-failed', 'FAILED_PRECONDITION'],
    ]) {
      backend.invoke = () => Promise.reject(new DataError(tag, 'no'));
      await expect(sessions.Resync({ address: '10.0.0.1' })).rejects.toMatchObject(refusal(code, 'no'));
    }
  });
});

describe('an idempotency key', () => {
  const key = { 'idempotency-key': 'k1' };

  it("keeps a late retry from undoing someone else's write", async () => {
    const { paths } = await start();
    const request = { paths: [pcecc('tin')] };
    await paths.ApplyPaths(request, key);
    await paths.DeletePaths({ paths: [ref('tin')] });
    expect(await paths.ApplyPaths(request, key)).toEqual({ created: [ref('tin')] });
    expect(namesOf(await paths.ListPaths({}))).toEqual(['gold']);
    await expect(paths.ApplyPaths({}, key)).rejects.toMatchObject(refusal('INVALID_ARGUMENT', 'another request'));
  });

  it('runs an RPC once, but again after a failure', async () => {
    const { sessions, backend } = await start();
    backend.invoke = vi.fn().mockRejectedValueOnce(new DataError('operation-failed', 'busy')).mockResolvedValue();
    const clear = () => sessions.ClearSession({ address: '10.0.0.1' }, key);
    await expect(clear()).rejects.toMatchObject(refusal('FAILED_PRECONDITION'));
    await Promise.all([clear(), clear(), clear()]);
    expect(backend.invoke).toHaveBeenCalledTimes(2);
  });
});
