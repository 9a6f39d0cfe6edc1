import { describe, expect, it, vi } from 'vitest';
import { lsp, refusal } from '../../support/grpc.js';
import { GOLD, json, path, read, startGnmi, textOf } from './client.js';

const start = (options) => startGnmi({ lsps: [lsp('gold', { constraints: { 'max-hops': 5 } })], ...options });
const names = async (gnmi) => Object.values(await read(gnmi, '/pcecc/lsp/name').catch(() => ({})));
const valueAt = async (gnmi, text) => (await read(gnmi, text))[text];
const raw = (text, source) => ({ path: path(text), val: { json_val: Buffer.from(source, 'latin1') } });
const TIN = json('/pcecc/lsp[name=tin]', lsp('tin'));

describe('Set', () => {
  it('deletes, then replaces, then updates, in one commit', async () => {
    const { gnmi, backend } = await start();
    const reply = await gnmi.Set({
      prefix: path('/pcecc', { target: 'pce' }),
      update: [json('/lsp[name=tin]/source', 'Denver')],
      replace: [json('/lsp[name=tin]', lsp('tin'))],
      delete: [path('/lsp[name=*]')],
    });
    expect(reply.prefix.target).toBe('pce');
    expect(Number(reply.timestamp)).toBeGreaterThan(1e18);
    expect(reply.response.map(({ op, path }) => `${op} ${textOf(path)}`)).toEqual([
      'DELETE /lsp[name=*]',
      'REPLACE /lsp[name=tin]',
      'UPDATE /lsp[name=tin]/source',
    ]);
    expect(await read(gnmi, '/pcecc/lsp/source')).toEqual({ '/pcecc/lsp[name=tin]/source': 'Denver' });
    expect(backend.commits).toHaveLength(2);
  });

  it('keeps what an update leaves out, and drops what a replace leaves out', async () => {
    const { gnmi } = await start();
    await gnmi.Set({ update: [json(GOLD, { source: 'Denver' })] });
    expect(await valueAt(gnmi, `${GOLD}/constraints/max-hops`)).toBe(5);
    await gnmi.Set({ replace: [json(GOLD, lsp('gold'))] });
    await expect(read(gnmi, `${GOLD}/constraints/max-hops`)).rejects.toMatchObject(refusal('NOT_FOUND'));
  });

  it.each([[[lsp('tin')]], [{ lsp: [lsp('tin')] }], [{ 'pcegate-pcecc:lsp': [lsp('tin')] }]])(
    'writes a whole list, or one entry, given as %j',
    async (value) => {
      const { gnmi } = await start();
      await gnmi.Set({ update: [json('/pcecc/lsp[name=tin]', value)] });
      expect(await names(gnmi)).toEqual(['gold', 'tin']);
      await gnmi.Set({ replace: [json('/pcecc/lsp', value)] });
      expect(await names(gnmi)).toEqual(['tin']);
    },
  );

  it.each([
    [`${GOLD}/constraints/bandwidth`, { json_val: Buffer.from('18446744073709551615') }, '18446744073709551615'],
    [`${GOLD}/constraints/bandwidth`, { json_ietf_val: Buffer.from('"9007199254740993"') }, '9007199254740993'],
    [`${GOLD}/constraints/bandwidth`, { uint_val: '9007199254740993' }, '9007199254740993'],
    [`${GOLD}/constraints/bandwidth`, { float_val: 16777216 }, '16777216'],
    [`${GOLD}/constraints/max-hops`, { int_val: '3' }, 3],
    [`${GOLD}/constraints/max-hops`, { string_val: '3' }, 3],
    [`${GOLD}/constraints/via`, { leaflist_val: { element: [{ string_val: 'Denver' }] } }, ['Denver']],
    ['/samples/pair[left=a][right=1]/note', { json_val: Buffer.from('123') }, '123'],
    ['/samples/pair[left=a][right=1]/note', { string_val: '' }, ''],
    [`${GOLD}/source`, { json_val: Buffer.from('Denver') }, 'Denver'],
    ['/samples/blob', { bytes_val: Buffer.from([0, 255]) }, 'AP8='],
    ['/samples/flag', { bool_val: true }, [null]],
    ['/speaker/capabilities/pcecc', { bool_val: false }, false],
    ['/topology/node[name=Denver]/location/latitude', { double_val: 39.7392 }, '39.7392'],
    ['/topology/node[name=Denver]/location/latitude', { float_val: 39.7392 }, '39.7392'],
    ['/topology/node[name=Denver]/location/latitude', { decimal_val: { digits: '-5', precision: 2 } }, '-0.05'],
  ])('converts the value for %s by the schema: %j', async (text, val, stored) => {
    const { gnmi } = await start();
    const location = json('/topology/node[name=Denver]/location', { latitude: 0, longitude: 0 });
    await gnmi.Set({ update: [location, { path: path(text), val }] });
    expect(await valueAt(gnmi, text)).toEqual(stored);
  });

  it('deletes by some of the keys, and accepts a delete of nothing and an empty request', async () => {
    const { gnmi } = await start();
    const pairs = [
      { left: 'a', right: 1 },
      { left: 'a', right: 2 },
      { left: 'b', right: 1 },
    ];
    await gnmi.Set({ update: [json('/samples/pair', pairs)] });
    await gnmi.Set({ delete: [path('/samples/pair[right=1]'), path('/pcecc/lsp[name=lead]')] });
    await gnmi.Set({});
    expect(Object.keys(await read(gnmi, '/samples/pair'))).toEqual(['/samples/pair[left=a][right=2]']);
  });

  it("confines a write at the root to its origin's module", async () => {
    const { gnmi } = await start();
    const root = { origin: 'pcegate-pcecc' };
    await gnmi.Set({ replace: [{ ...json('/', { pcecc: { lsp: [lsp('tin')] } }), path: root }] });
    expect(await names(gnmi)).toEqual(['tin']);
    await gnmi.Set({ delete: [root] });
    expect(await names(gnmi)).toEqual([]);
    expect(Object.keys(await read(gnmi, '/topology/node'))).toHaveLength(3);
  });

  it.each([
    ['INVALID_ARGUMENT', `${GOLD}/source`, { update: [json(`${GOLD}/source`, 'Seatle')] }],
    ['INVALID_ARGUMENT', 'did you mean "source"', { update: [json(GOLD, { sorce: 'Denver' })] }],
    ['INVALID_ARGUMENT', 'name', { update: [json(GOLD, lsp('other'))] }],
    ['INVALID_ARGUMENT', 'name', { update: [json(`${GOLD}/name`, 'other')] }],
    ['INVALID_ARGUMENT', 'use delete', { replace: [json('/samples/pair[left=a][right=1]', {})] }],
    ['INVALID_ARGUMENT', 'source', { replace: [json(`${GOLD}/source`, null)] }],
    ['INVALID_ARGUMENT', 'use delete', { replace: [{ path: path(`${GOLD}/source`) }] }],
    ['INVALID_ARGUMENT', 'each key: left, right', { update: [json('/samples/pair[left=a]', {})] }],
    ['INVALID_ARGUMENT', 'each key: name', { update: [json('/pcecc/lsp/source', 'Denver')] }],
    ['INVALID_ARGUMENT', 'each key: name', { update: [json('/pcecc/lsp[name=*]', lsp('x'))] }],
    ['INVALID_ARGUMENT', 'wildcard', { update: [json('/pcecc/...', {})] }],
    ['INVALID_ARGUMENT', 'this is state', { update: [json(`${GOLD}/state/status`, 'up')] }],
    ['INVALID_ARGUMENT', 'this is state', { delete: [path(`${GOLD}/state`)] }],
    ['INVALID_ARGUMENT', 'no key "__proto__"', { delete: [path('/pcecc/lsp[__proto__=x]')] }],
    ['INVALID_ARGUMENT', 'obsolete', { delete: [{ element: ['pcecc', 'lsp[name=lead]'] }] }],
    ['INVALID_ARGUMENT', `${GOLD}/source: bad JSON`, { update: [raw(`${GOLD}/source`, '"Denver')] }],
    ['INVALID_ARGUMENT', 'not UTF-8', { update: [raw(`${GOLD}/source`, '"\xe9"')] }],
    [
      'INVALID_ARGUMENT',
      'outside the origin',
      { update: [{ ...json('/', { speaker: { keepalive: 1 } }), path: { origin: 'samples' } }] },
    ],
    ['INVALID_ARGUMENT', 'not for this RPC', { extension: [{ depth: { level: 1 } }] }],
    ['RESOURCE_EXHAUSTED', 'limit of 64 levels', { update: [raw(GOLD, '['.repeat(65))] }],
    ['NOT_FOUND', 'unknown name "colour"', { update: [json(`${GOLD}/colour`, 1)] }],
    ['UNIMPLEMENTED', 'ascii_val', { update: [{ path: path(`${GOLD}/source`), val: { ascii_val: 'Denver' } }] }],
    ['UNIMPLEMENTED', 'union_replace', { union_replace: [TIN] }],
  ])('refuses with %s (%s) and changes nothing', async (code, text, request) => {
    const { gnmi, backend } = await start();
    const refused = gnmi.Set({ ...request, replace: [TIN, ...(request.replace ?? [])] });
    await expect(refused).rejects.toMatchObject(refusal(code, text));
    expect(backend.commits).toHaveLength(1);
  });
});

describe('master arbitration', () => {
  const claim = (election_id, id) => ({ extension: [{ master_arbitration: { election_id, role: id && { id } } }] });

  it('refuses a lower election ID of the same role, comparing all 128 bits', async () => {
    const { gnmi } = await start();
    await gnmi.Set(claim({ high: 1 }));
    const stale = gnmi.Set({ ...claim({ low: '18446744073709551615' }), update: [TIN] });
    await expect(stale).rejects.toMatchObject(refusal('PERMISSION_DENIED', '18446744073709551616'));
    expect(await names(gnmi)).toEqual(['gold']);
    for (const accepted of [claim({ high: 1 }), claim({ low: 1 }, 'other'), {}]) await gnmi.Set(accepted);
    await expect(gnmi.Set(claim())).rejects.toMatchObject(refusal('INVALID_ARGUMENT', 'election_id'));
  });

  it('does not let a reader depose the master', async () => {
    const users = ['read-only', 'read-write'].map((role) => ({ name: role, role, token: `token-of-the-${role}` }));
    const { gnmi } = await start({ users });
    const [reader, writer] = users.map(({ token }) => ({ authorization: `Bearer ${token}` }));
    await expect(gnmi.Set(claim({ low: 9 }), reader)).rejects.toMatchObject(refusal('PERMISSION_DENIED'));
    await gnmi.Set(claim({ low: 1 }), writer);
  });
});

describe('commit-confirmed', () => {
  const commit = (action, id = 'c1') => ({ extension: [{ commit: { id, ...action } }] });
  const begin = (rollback_duration) => ({ ...commit({ commit: { rollback_duration } }), update: [TIN] });
  const soon = { nanos: 1_000_000 };

  it.each([
    ['confirm', ['gold', 'tin']],
    ['cancel', ['gold']],
  ])('holds other writes back until %s', async (action, after) => {
    const { gnmi } = await start();
    await gnmi.Set(begin());
    expect(await names(gnmi)).toEqual(['gold', 'tin']);
    for (const [request, code] of [
      [{ delete: [path(GOLD)] }, 'FAILED_PRECONDITION'],
      [begin(), 'FAILED_PRECONDITION'],
      [commit({ [action]: {} }, 'other'), 'INVALID_ARGUMENT'],
      [commit({ [action]: {} }, ''), 'INVALID_ARGUMENT'],
      [commit({ set_rollback_duration: {} }), 'INVALID_ARGUMENT'],
      [{ ...commit({ [action]: {} }), delete: [path(GOLD)] }, 'INVALID_ARGUMENT'],
    ]) {
      await expect(gnmi.Set(request)).rejects.toMatchObject(refusal(code));
    }
    await gnmi.Set(commit({ [action]: {} }));
    expect(await names(gnmi)).toEqual(after);
    await expect(gnmi.Set(commit({ [action]: {} }))).rejects.toMatchObject(refusal('FAILED_PRECONDITION'));
  });

  it('rolls back at the time that was last set', async () => {
    const { gnmi } = await start();
    await gnmi.Set(begin({ seconds: 3600 }));
    await gnmi.Set(commit({ set_rollback_duration: { rollback_duration: soon } }));
    await vi.waitFor(async () => expect(await names(gnmi)).toEqual(['gold']), 30_000);
  });

  it('rolls back across a restart', async () => {
    const { gnmi, datastore, backend } = await start();
    await gnmi.Set(begin({ nanos: 200_000_000 }));
    datastore.detach('restarting');
    await datastore.attach(backend);
    await vi.waitFor(async () => expect(await names(gnmi)).toEqual(['gold']), 30_000);
  });
});
