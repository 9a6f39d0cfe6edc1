import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { KeyedList } from '../../src/yang/data.js';
import { formatPath } from '../../src/yang/path.js';
import { at, edit, pattern, schema } from '../support/example-model.js';
import { memoryDatastore, READER, WRITER } from '../support/memory-backend.js';

/** A datastore whose sessions are maps that a test changes and marks, as the engine does. */
async function start(limits = {}) {
  const { datastore, backend } = await memoryDatastore(schema, { limits });
  const sessions = new Map();
  const rendered = [];
  const list = (map, render) =>
    new KeyedList(
      (key) => map.get(key) && render(map.get(key)),
      function* () {
        for (const value of map.values()) yield render(value);
      },
    );
  const lspOf = (lsp) => (rendered.push(lsp.id), lsp);
  backend.state = {
    'ex:net': { session: list(sessions, (session) => ({ ...session, lsp: list(session.lsp, lspOf) })) },
  };
  const mark = (path) => backend.listener.stateChanged(at(path));
  return {
    datastore,
    backend,
    rendered,
    mark,
    write: (...edits) => datastore.write(WRITER, { edits }),
    subscribe: (path, options = {}) => datastore.subscribe(READER, [{ pattern: pattern(path), ...options }], options),
    report(address, id, name?) {
      if (!sessions.has(address)) sessions.set(address, { address, lsp: new Map() });
      const { lsp } = sessions.get(address);
      if (name === undefined) lsp.delete(`${id}`);
      else lsp.set(`${id}`, { id, name, route: name ? [name] : [] });
      mark(`/net/session[address=${address}]/lsp[id=${id}]`);
      mark(`/net/session[address=${address}]/address`);
    },
    drop(address) {
      sessions.delete(address);
      mark(`/net/session[address=${address}]`);
    },
  };
}

const linesOf = ({ deletes, updates }) => [
  ...deletes.map((path) => `delete ${formatPath(schema, path)}`),
  ...updates.map(({ path, value }) => `${formatPath(schema, path)} ${value}`),
];

function reader(subscription) {
  const iterator = subscription[Symbol.asyncIterator]();
  const event = async () => (await iterator.next()).value;
  return { event, lines: async () => event().then((it) => (it.kind === 'sync' ? 'sync' : linesOf(it.batch))) };
}

function apply(mirror, { deletes, updates }) {
  for (const gone of deletes.map((path) => formatPath(schema, path))) {
    for (const key of mirror.keys()) if (key === gone || key.startsWith(`${gone}/`)) mirror.delete(key);
  }
  for (const { path, value } of updates) mirror.set(formatPath(schema, path), value);
}

test('a subscriber gets the current leaves, a sync, and then only what really changes', async () => {
  // With time standing still, a slow machine cannot split a batch.
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => now.mockRestore());
  const { write, subscribe } = await start();
  await write(edit('create', '/net/lsp[name=x]', { metric: 1, port: 'p' }));
  const { lines } = reader(subscribe('/net'));
  expect(await lines()).toEqual(['/net/lsp[name=x]/name x', '/net/lsp[name=x]/metric 1', '/net/lsp[name=x]/port p']);
  expect(await lines()).toBe('sync');
  await write(edit('replace', '/net/lsp[name=x]', { metric: 1, label: 5 }));
  expect(await lines()).toEqual(['delete /net/lsp[name=x]/port', '/net/lsp[name=x]/label 5']);
  await write(edit('delete', '/net/lsp[name=x]'), edit('merge', '/net/limits/sessions', 9));
  expect(await lines()).toEqual(['delete /net/lsp[name=x]', '/net/limits/sessions 9']);
});

test('a key that does not exist yet can be watched, and its delete lies within the path', async () => {
  const { report, drop, subscribe } = await start();
  const { lines } = reader(subscribe('/net/session[address=a]/lsp[id=7]/name'));
  expect(await lines()).toBe('sync');
  for (const [address, id] of [
    ['b', 7],
    ['a', 8],
    ['a', 7],
  ])
    report(address, id, 'n');
  expect(await lines()).toEqual(['/net/session[address=a]/lsp[id=7]/name n']);
  drop('a');
  expect(await lines()).toEqual(['delete /net/session[address=a]/lsp[id=7]/name']);
});

test('a change renders only its own entry, once for all subscribers, and nothing without them', async () => {
  const { report, write, subscribe, rendered } = await start();
  for (let id = 0; id < 50; id++) report('a', id, 'old');
  await nextTurn();
  expect(rendered).toEqual([]);
  const readers = Array.from({ length: 20 }, () => reader(subscribe('/net', { updatesOnly: true })));
  for (const { lines } of readers) expect(await lines()).toBe('sync');
  rendered.length = 0;
  report('a', 7, 'new');
  const batches = await Promise.all(readers.map(async ({ event }) => (await event()).batch));
  expect(new Set(batches).size).toBe(1);
  await write(edit('merge', '/net/keepalive', 1));
  while (!(await readers[0].lines()).includes('/net/keepalive 1'));
  expect(rendered).toEqual([7]);
});

test('a slow subscriber gets the last value and a count of those it was spared', async () => {
  const { report, subscribe } = await start({ subscriberBytes: 1000 });
  const [slow, fast] = [0, 1].map(() => reader(subscribe('/net/session/lsp/name')));
  await Promise.all([slow.event(), fast.event()]);
  for (let round = 1; round <= 20; round++) {
    report('a', 1, `v${round}`);
    expect(await fast.lines()).toEqual([`/net/session[address=a]/lsp[id=1]/name v${round}`]);
  }
  expect((await slow.event()).batch.updates).toMatchObject([{ value: 'v20', duplicates: 19 }]);
});

test('a subscriber that falls too far behind is dropped, and frees its place', async () => {
  const { datastore, report, subscribe } = await start({ subscriberBytes: 1000, subscriptions: 1 });
  const { event } = reader(subscribe('/net'));
  await event();
  expect(() => subscribe('/net')).toThrow('limit of 1 subscriptions');
  for (let id = 0; id < 20; id++) report('a', id, 'n');
  await vi.waitFor(() => expect(datastore.counters()).toMatchObject({ subscribers: 0, droppedSubscribers: 1 }));
  await expect(event()).rejects.toMatchObject({
    code: 'resource-exhausted',
    message: expect.stringContaining('1000 bytes'),
  });
});

test('watching more entries than the limit is refused, and gives them back', async () => {
  const { report, subscribe } = await start({ watchedEntries: 3 });
  for (let id = 0; id < 3; id++) report('a', id, 'n');
  await expect(reader(subscribe('/net')).event()).rejects.toThrow('limit of 3 list entries');
  expect(await reader(subscribe('/net/session/lsp[id=1]/id')).lines()).toHaveLength(1);
});

test('watching more distinct paths than the limit is refused', async () => {
  const { subscribe } = await start({ watchedPaths: 1 });
  const first = subscribe('/net/lsp[name=a]');
  await expect(reader(subscribe('/net/lsp[name=b]')).event()).rejects.toThrow('limit of 1 paths');
  first.close();
  for (let i = 0; i < 2; i++) expect(await reader(subscribe('/net/lsp[name=b]')).lines()).toBe('sync');
});

test('notifications arrive in order, and streams end when the backend goes', async () => {
  const { datastore, backend } = await start();
  const { event } = reader(datastore.notifications(READER));
  for (const text of ['one', 'two']) backend.listener.notify('ex:alarm', { text });
  expect([(await event()).content, (await event()).content]).toEqual([{ text: 'one' }, { text: 'two' }]);
  datastore.detach('east leads');
  await expect(event()).rejects.toMatchObject({ code: 'unavailable', message: 'east leads' });
});

test('whenever a subscriber joins and however slowly it reads, it ends up with what a read gives', async () => {
  const address = fc.constantFrom('a', 'b');
  const name = fc.constantFrom('p', 'q', '');
  const action = fc.oneof(
    { weight: 5, arbitrary: fc.tuple(fc.constant('report'), address, fc.nat(3), fc.option(name, { nil: undefined })) },
    fc.tuple(fc.constant('drop'), address),
    fc.tuple(fc.constant('set'), address, fc.constantFrom({}, { metric: 1 }, { backup: { priority: 1 } }, undefined)),
    fc.tuple(
      fc.constant('join'),
      fc.constantFrom('/net', '/net/session/lsp/route', '/net/session[address=a]', '/net/lsp/metric'),
    ),
    { weight: 3, arbitrary: fc.tuple(fc.constantFrom('turn', 'turn', 'take')) },
  );
  const property = fc.asyncProperty(fc.array(action, { minLength: 30, maxLength: 60 }), async (actions) => {
    const context = await start({ subscriberBytes: 6000 });
    const followers = [];
    const take = (follower) => {
      follower.pending ??= follower.event().then(({ batch }) => {
        follower.pending = undefined;
        if (batch) apply(follower.mirror, batch);
      });
    };
    for (const [kind, ...args] of actions) {
      if (kind === 'turn') await nextTurn();
      else if (kind === 'take') followers.forEach(take);
      else if (kind === 'set')
        await context.write(edit(args[1] ? 'replace' : 'remove', `/net/lsp[name=${args[0]}]`, args[1]));
      else if (kind !== 'join') context[kind](...args);
      else
        followers.push({
          path: args[0],
          mirror: new Map(),
          ...reader(context.subscribe(args[0], { defaults: 'report-all' })),
        });
    }
    for (const follower of followers) {
      const expected = new Map();
      const query = { pattern: pattern(follower.path), defaults: 'report-all' };
      for await (const batch of context.datastore.readLeaves(READER, query)) apply(expected, batch);
      for (let idle = 0; idle < 20; idle = follower.pending ? idle + 1 : 0) {
        take(follower);
        await nextTurn();
      }
      await vi.waitFor(() => (take(follower), expect(follower.mirror).toEqual(expected)), {
        interval: 1,
        timeout: 5000,
      });
    }
  });
  await fc.assert(property, { seed: 2, numRuns: 50 });
});
