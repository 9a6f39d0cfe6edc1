import { afterEach, describe, expect, test, vi } from 'vitest';
import { DataError } from '../../src/yang/error.js';
import { at, edit, pattern, plain, schema } from '../support/example-model.js';
import { MemoryBackend, memoryDatastore, READER, WRITER } from '../support/memory-backend.js';

async function start(options = {}) {
  const context = await memoryDatastore(schema, options);
  const { datastore } = context;
  return {
    ...context,
    write: (...edits) => datastore.write(WRITER, { edits }),
    config: () => plain([...datastore.read(READER, { pattern: [], content: 'config' })][0].value)['ex:net'],
  };
}

/** Holds each flush until the returned function is called. */
function holdDisk(backend) {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  backend.flush = () => held;
  return release;
}

const node = (name, id?) => edit('create', `/net/node[name=${name}]`, id === undefined ? {} : { id });
const outcomes = async (writes) =>
  (await Promise.allSettled(writes)).map((it) => it.reason?.tag ?? it.reason?.code ?? 'ok');

test('nobody is served, or told that the datastore is ready, until what it starts with is loaded', async () => {
  const { datastore, write, config } = await start();
  const backend = new MemoryBackend();
  const release = holdDisk(backend);
  const load = vi.fn(() => datastore.load({ 'ex:net': { node: [{ name: 'loaded' }] } }));
  const attached = datastore.attach(backend, load);
  await vi.waitFor(() => expect(load).toHaveBeenCalled());
  expect([datastore.unavailable, await outcomes([write(node('early'))])]).toEqual([
    'the controller is starting',
    ['unavailable'],
  ]);
  release();
  await attached;
  expect([datastore.unavailable, config()]).toEqual([undefined, { node: [{ name: 'loaded' }] }]);
});

describe('edits', () => {
  test('a deep edit creates its ancestors, and the backend gets only that record', async () => {
    const { write, backend } = await start();
    await write(node('a'), node('b'));
    await write(edit('merge', '/net/lsp[name=x]/rule[from=1][to=2]/note', 'n'));
    expect(backend.commits[1]).toEqual([
      { path: at('/net/lsp[name=x]'), after: { name: 'x', rule: [{ from: 1, to: 2, note: 'n' }] } },
    ]);
  });

  test("a top container's own record leaves out its lists, and goes when it is empty", async () => {
    const { write, backend, config } = await start();
    await write(edit('merge', '/net', { limits: { sessions: 5 }, node: [{ name: 'a' }] }));
    expect(backend.commits[0][0]).toEqual({ path: at('/net'), after: { limits: { sessions: 5 } } });
    await write(edit('delete', '/net/limits/sessions'));
    expect(backend.commits[1]).toEqual([{ path: at('/net'), before: { limits: { sessions: 5 } } }]);
    expect(config()).toEqual({ node: [{ name: 'a' }] });
  });

  test('replacing the root changes only the records that differ', async () => {
    const { write } = await start();
    await write(node('a'), node('b'), node('c'));
    const { changes } = await write(
      edit('replace', '/', { 'ex:net': { node: [{ name: 'a' }, { name: 'b', id: 1 }] } }),
    );
    expect(changes.map(({ path, after }) => [path[1].key, after])).toEqual([
      ['b', { name: 'b', id: 1 }],
      ['c', undefined],
    ]);
  });

  test('edits that change nothing commit nothing and keep the revision', async () => {
    const { write, backend } = await start();
    const first = await write(node('a', 1));
    const second = await write(
      edit('delete', '/net/node[name=a]'),
      node('a', 1),
      edit('remove', '/net/lsp[name=z]/metric'),
    );
    expect([second.changes, backend.commits.length]).toEqual([[], 1]);
    expect(second.after.revision([])).toBe(first.after.revision([]));
  });

  test('a new case of a choice displaces the old one', async () => {
    const { write, config } = await start();
    await write(edit('merge', '/net/lsp[name=x]', { label: 5 }), edit('merge', '/net/lsp[name=x]', { port: 'p' }));
    expect(config().lsp).toEqual([{ name: 'x', port: 'p' }]);
    await write(edit('merge', '/net/lsp[name=x]/label', 6));
    expect(config().lsp).toEqual([{ name: 'x', label: 6 }]);
  });

  test('entries of user-ordered lists are inserted and moved, and keep their place when replaced', async () => {
    const { write, config } = await start();
    const via = (name) => `/net/lsp[name=x]/via[.=${name}]`;
    await write(
      edit('merge', '/net/lsp[name=x]/via', ['a', 'b']),
      edit('create', via('c'), 'c', { where: 'first' }),
      edit('create', via('d'), 'd', { where: 'after', point: 'a' }),
      edit('move', via('c'), undefined, { where: 'before', point: 'b' }),
      edit('replace', via('a'), 'a'),
    );
    expect(config().lsp[0].via).toEqual(['a', 'd', 'c', 'b']);
  });

  test('a wildcard removes all that it matches', async () => {
    const { write, config } = await start();
    await write(node('a', 1), node('b', 2), { operation: 'remove-matching', pattern: pattern('/net/node/id') });
    expect(config().node).toEqual([{ name: 'a' }, { name: 'b' }]);
  });

  test('names that objects have built in are ordinary keys', async () => {
    const { write, config } = await start();
    await write(node('__proto__'), node('constructor'));
    expect(config().node.map(({ name }) => name)).toEqual(['__proto__', 'constructor']);
  });

  test.each([
    ['data-exists', node('a')],
    ['data-missing', edit('delete', '/net/node[name=z]')],
    ['data-missing', edit('merge', '/net/lsp[name=x]/source', 'nowhere')],
    ['invalid-value', edit('merge', '/net/node[name=a]/name', 'b')],
    ['invalid-value', edit('delete', '/net/node[name=a]/name')],
    ['invalid-value', edit('merge', '/net/lsp[name=x]/state/status', 'up')],
    ['invalid-value', edit('create', '/net/node[name=q]', {}, { where: 'first' })],
    ['bad-attribute', edit('create', '/net/lsp[name=x]/via[.=a]', 'a', { where: 'after', point: 'z' })],
  ])('a transaction refused with %s changes nothing (%#)', async (tag, bad) => {
    const { write, config } = await start();
    await write(node('a'));
    await expect(write(node('fine'), bad)).rejects.toMatchObject({ tag });
    expect(config()).toEqual({ node: [{ name: 'a' }] });
  });

  test('validating returns the changes, and commits and reserves nothing', async () => {
    const { datastore, write, backend } = await start();
    const { changes } = await datastore.write(WRITER, { edits: [node('a', 1)], validateOnly: true });
    expect([changes.length, backend.commits]).toEqual([1, []]);
    expect(await outcomes([write(node('b', 1))])).toEqual(['ok']);
  });

  test('a loaded document is merged, and is there after a restart', async () => {
    const { datastore, backend, write } = await start();
    await write(node('a'));
    await datastore.load({ 'ex:net': { keepalive: 5, node: [{ name: 'b' }] } });
    expect((await start({ backend })).config()).toEqual({ keepalive: 5, node: [{ name: 'a' }, { name: 'b' }] });
  });
});

describe('concurrent writers', () => {
  test('share a flush, and are invisible until it ends', async () => {
    const { write, backend, config } = await start();
    const release = holdDisk(backend);
    const writes = ['a', 'b', 'c', 'd'].map((name) => write(node(name)));
    expect(config()).toBeUndefined();
    release();
    await Promise.all(writes);
    expect(backend.commits.map((changes) => changes.length)).toEqual([1, 3]);
  });

  test('are judged in order, each on top of the last', async () => {
    const { write } = await start();
    const writes = [node('a'), node('b', 1), node('c', 1), edit('merge', '/net/lsp[name=x]/source', 'b'), node('b')];
    expect(await outcomes(writes.map((it) => write(it)))).toEqual([
      'ok',
      'ok',
      'operation-failed',
      'ok',
      'data-exists',
    ]);
  });

  test("cannot together break a rule of the backend's that each keeps alone", async () => {
    const { write, backend } = await start();
    backend.check = (changes) => {
      if (backend.records.size + changes.length > 2) throw new DataError('resource-denied', 'at most two');
    };
    expect(await outcomes(['a', 'b', 'c'].map((name) => write(node(name))))).toEqual(['ok', 'ok', 'resource-denied']);
  });

  test('cannot both meet a precondition on one revision', async () => {
    const { datastore, write } = await start();
    const path = at('/net/node[name=a]');
    const { tag } = (await write(node('a'))).after.revision(path);
    const precondition = (before) => {
      if (before.revision(path).tag !== tag) throw new DataError('operation-failed', 'changed');
    };
    const setId = (id) => datastore.write(WRITER, { edits: [edit('merge', '/net/node[name=a]/id', id)], precondition });
    expect(await outcomes([write(node('other')), setId(1), setId(2)])).toEqual(['ok', 'ok', 'operation-failed']);
  });

  test('lose nothing and reserve nothing when the disk fails', async () => {
    const { write, backend, config } = await start();
    backend.flush = () => Promise.reject(new Error('disk full'));
    await expect(write(node('a', 1))).rejects.toThrow('disk full');
    expect(await outcomes([1, 2, 3].map((id) => write(node(`n${id}`, id))))).toEqual(Array(3).fill('unavailable'));
    backend.flush = async () => {};
    await write(node('z', 3));
    expect(config()).toEqual({ node: [{ name: 'z', id: 3 }] });
  });

  test('are refused past the limit of the queue', async () => {
    const { write } = await start({ limits: { queuedWrites: 1 } });
    expect(await outcomes(['a', 'b', 'c'].map((name) => write(node(name))))).toEqual([
      'ok',
      'ok',
      'resource-exhausted',
    ]);
  });

  test('are told who leads once the backend has gone', async () => {
    const { datastore, write, config } = await start();
    const writes = outcomes([write(node('a')), write(node('b'))]);
    datastore.detach('standby; east leads');
    expect(await writes).toEqual(['ok', 'unavailable']);
    expect(config).toThrow('east leads');
  });
});

describe('a commit that awaits confirmation', () => {
  afterEach(() => vi.useRealTimers());

  async function pending() {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    const context = await start();
    await context.write(node('old'));
    const edits = [edit('delete', '/net/node[name=old]'), node('new')];
    await context.datastore.write(WRITER, { edits, confirm: { id: 'c', timeoutMs: 60_000 } });
    return context;
  }
  const only = (name) => ({ node: [{ name }] });

  test('holds off other writes, and stays once confirmed', async () => {
    const { datastore, write, config, backend } = await pending();
    expect(await outcomes([write(node('x')), datastore.settle(WRITER, 'wrong', 'confirm')])).toEqual([
      'failed-precondition',
      'invalid-value',
    ]);
    await datastore.settle(WRITER, 'c', 'confirm');
    await vi.advanceTimersByTimeAsync(120_000);
    expect([config(), backend.notes.size]).toEqual([only('new'), 0]);
    expect(await outcomes([datastore.settle(WRITER, 'c', 'confirm')])).toEqual(['failed-precondition']);
  });

  test('survives a loaded document that changes nothing, and gives way to one that does', async () => {
    const { datastore, config } = await pending();
    await datastore.load({ 'ex:net': only('new') });
    expect(config()).toEqual(only('new'));
    await datastore.load({ 'ex:net': { keepalive: 1 } });
    expect(config()).toEqual({ keepalive: 1, ...only('old') });
  });

  test('rolls back when cancelled', async () => {
    const { datastore, config } = await pending();
    await datastore.settle(WRITER, 'c', 'cancel');
    expect(config()).toEqual(only('old'));
  });

  test('rolls back at its extended deadline after a restart, even if the disk fails at first', async () => {
    const { datastore, backend } = await pending();
    await datastore.settle(WRITER, 'c', { timeoutMs: 100_000 });
    datastore.detach('stopping');
    const { config } = await start({ backend });
    backend.flush = vi.fn(async () => {}).mockRejectedValueOnce(new Error('disk full'));
    await vi.advanceTimersByTimeAsync(99_000);
    expect(config()).toEqual(only('new'));
    await vi.waitFor(async () => {
      await vi.advanceTimersByTimeAsync(5000);
      expect(config()).toEqual(only('old'));
    });
    expect(backend.flush).toHaveBeenCalledTimes(2);
  });

  test('rolls back before serving if its deadline passed while nothing ran', async () => {
    const { datastore, backend } = await pending();
    datastore.detach('stopping');
    vi.advanceTimersByTime(61_000);
    expect((await start({ backend })).config()).toEqual(only('old'));
  });
});
