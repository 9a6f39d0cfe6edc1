import { expect, onTestFinished, test, vi } from 'vitest';
import { webRoutes } from '../../../src/north/web/routes.js';
import { LINGER_MS, SharedMirror } from '../../../src/north/web/shared-mirror.js';
import { loadServedSchema } from '../../../src/translate/schema.js';
import { memoryDatastore } from '../../support/memory-backend.js';
import { startRestconf } from '../../support/restconf.js';

const schema = loadServedSchema();
const PCECC = 'pcegate-pcecc:pcecc';
const TOPOLOGY = 'pcegate-topology:topology';
const SPEAKER = 'pcegate-speaker:speaker';
const link = (a, z) => ({ name: a + z, a: { node: a }, z: { node: z } });
const up = (...route) => ({ status: 'up', route, link: route.slice(1).map((node, i) => route[i] + node) });
const names = (page) => page.rows.map(({ name }) => name);

async function start(options = {}) {
  const store = await memoryDatastore(schema);
  const { datastore, backend } = store;
  const http = await startRestconf(schema, { ...options, datastore, routes: webRoutes(datastore) });
  await datastore.load({
    [TOPOLOGY]: {
      node: ['A', 'B', 'C'].map((name, i) => ({ name, 'router-id': `10.0.0.${i + 1}` })),
      link: [link('A', 'B'), link('B', 'C'), link('A', 'C')],
    },
    [PCECC]: { lsp: ['gold', '__proto__'].map((name) => ({ name, source: 'A', destination: 'C' })) },
  });
  const setState = (top, state) => {
    backend.state[top] = state;
    backend.listener.stateChanged([{ member: top }]);
  };
  setState(PCECC, {
    lsp: [
      { name: 'gold', state: { ...up('A', 'B', 'C'), hop: [{ node: 'A', 'out-label': 100 }] } },
      { name: '__proto__', state: { status: 'failed', reason: 'No route' } },
    ],
    'delegated-lsp': [{ source: 'B', name: 'gold', destination: 'C', state: up('B', 'C') }],
    teardown: [{ name: 'old', reason: 'waiting for B' }],
  });
  const view = (question = {}) =>
    vi.waitFor(async () => {
      const { json } = await http.get(`/web/view?${new URLSearchParams(question)}`);
      expect(json.loading).toBe(false);
      return json;
    }, 30_000);
  const eventually = (question, expected) =>
    vi.waitFor(async () => expect(await view(question)).toMatchObject(expected), 30_000);
  return { ...http, ...store, setState, view, eventually };
}

test('configured, delegated and deleted paths share one table, with their reasons', async () => {
  const { paths, counts } = await (await start()).view();
  expect(paths.rows).toEqual([
    { kind: 'pcecc', name: '__proto__', source: 'A', destination: 'C', status: 'failed', reason: 'No route' },
    { kind: 'pcecc', name: 'old', status: 'removing', reason: 'waiting for B' },
    { kind: 'pcecc', name: 'gold', source: 'A', destination: 'C', status: 'up', hops: 2 },
    { kind: 'pcecc', name: 'gold', router: 'B', source: 'B', destination: 'C', status: 'up', hops: 1 },
  ]);
  expect(counts.paths).toMatchObject({ up: 2, failed: 1, removing: 1 });
});

test.each([
  [{ search: 'ROUTE no' }, ['__proto__']],
  [{ search: '.*' }, []],
  [{ status: 'removing' }, ['old']],
  [{ 'of-kind': 'mpls' }, []],
  [{ 'on-link': 'AB' }, ['gold']],
  [{ 'on-node': 'A' }, ['__proto__', 'gold']],
])('the filter %j finds %j', async (question, expected) => {
  expect(names((await (await start()).view(question)).paths)).toEqual(expected);
});

test('what is picked comes whole', async () => {
  const { view } = await start();
  const picked = async (question) => (await view({ kind: 'pcecc', ...question })).path;
  expect((await picked({ path: 'gold' })).state.hop).toEqual([{ node: 'A', 'out-label': 100 }]);
  expect((await picked({ path: 'gold', router: 'B' })).state.route).toEqual(['B', 'C']);
  expect(await picked({ path: 'old' })).toEqual({ name: 'old', reason: 'waiting for B' });
  for (const path of ['none', 'constructor', 'a\0b']) expect(await picked({ path })).toBeUndefined();
  expect(names((await view({ link: 'BC' })).carried)).toEqual(['gold', 'gold']);
});

test("a node's session comes without its LSPs", async () => {
  const { view, setState } = await start();
  const session = { address: '10.0.0.2', node: 'B', state: 'up', synchronized: false, 'lsp-count': 1 };
  setState(SPEAKER, { session: [{ ...session, lsp: [{ 'plsp-id': 1 }] }] });
  const answer = await view({ node: 'B', table: 'sessions' });
  expect(answer.session).toEqual(session);
  expect(answer.sessions.rows).toEqual([{ address: '10.0.0.2', node: 'B', status: 'synchronizing', lsps: 1 }]);
});

test('rows follow changes of state, leaves that go, and deletions', async () => {
  const { view, eventually, setState, call } = await start();
  await view();
  setState(PCECC, { lsp: [{ name: '__proto__', state: up('A', 'C') }] });
  await call('DELETE', `${PCECC}/lsp=gold`);
  await eventually({}, { paths: { total: 1 }, counts: { paths: { up: 1, failed: 0, removing: 0 } } });
  expect((await view()).paths.rows).toEqual([
    { kind: 'pcecc', name: '__proto__', source: 'A', destination: 'C', status: 'up', hops: 1 },
  ]);
});

test('a page is sent only the topology that it lacks, and all of it after a deletion', async () => {
  const { view, eventually, setState, call } = await start();
  const { revision: holding, ...first } = (await view()).topology;
  expect([first.whole, first.nodes.length, first.links.length]).toEqual([true, 3, 3]);
  expect((await view({ holding })).topology).toEqual({ revision: holding, whole: false, nodes: [], links: [] });
  setState(TOPOLOGY, { node: [{ name: 'B', state: { connected: true } }] });
  await eventually({ holding }, { topology: { whole: false, nodes: [{ name: 'B' }], links: [] } });
  await call('DELETE', `${TOPOLOGY}/link=AC`);
  await eventually({ holding }, { topology: { whole: true, links: [{ name: 'AB' }, { name: 'BC' }] } });
});

test('a standby serves the page, says why it has no view, and has one as soon as it leads', async () => {
  const { view, get, datastore, backend } = await start();
  const { revision: holding } = (await view()).topology;
  datastore.detach('the leader is pce-2');
  expect((await get('/')).status).toBe(200);
  expect(await get('/web/view')).toMatchObject({ status: 503, error: { 'error-message': 'the leader is pce-2' } });
  await datastore.attach(backend);
  expect(await view({ holding })).toMatchObject({ topology: { whole: true }, paths: { total: 4 } });
});

test('all viewers share one mirror, which ends when nobody looks', async () => {
  const { datastore } = await memoryDatastore(schema);
  const shared = new SharedMirror(datastore);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  expect(datastore.counters().subscribers).toBe(0);
  const mirror = await shared.get();
  vi.advanceTimersByTime(LINGER_MS - 1);
  expect(await shared.get()).toBe(mirror);
  vi.advanceTimersByTime(LINGER_MS - 1);
  expect(datastore.counters().subscribers).toBe(2);
  vi.advanceTimersByTime(1);
  expect(datastore.counters().subscribers).toBe(0);
});

test('the page, its files and its data need the login and the origin that RESTCONF needs', async () => {
  const token = 'a-token-of-the-right-length-0123456789';
  const { get } = await start({ users: [{ name: 'noc', role: 'read-only', token }] });
  const authorization = `Bearer ${token}`;
  for (const url of ['/', '/web/main.js', '/web/cytoscape.js', '/web/view']) {
    expect(await get(url)).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': expect.stringMatching(/^Basic/) },
    });
    expect((await get(url, { authorization, origin: 'https://example.net' })).status).toBe(403);
    expect((await get(url, { authorization })).status).toBe(200);
  }
  expect((await get('/web/view', { authorization })).json.user).toBe('noc');
});

test("only the page's own files are served, under a strict policy", async () => {
  const { get } = await start();
  const { headers } = await get('/');
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|https?:/);
  expect((await get('/', { 'if-none-match': headers.etag })).status).toBe(304);
  for (const name of ['../routes.js', '..%2Froutes.js', 'map', 'constructor']) {
    expect((await get(`/web/${name}`)).status).toBe(404);
  }
});

test.each([
  ['search=a&search=b', 'give each parameter once'],
  [`search=${'a'.repeat(257)}`, 'a search has at most 256 characters, not 257'],
])('a bad question is refused with its cause (%#)', async (query, message) => {
  const { get } = await start();
  expect(await get(`/web/view?${query}`)).toMatchObject({ status: 400, error: { 'error-message': message } });
});
