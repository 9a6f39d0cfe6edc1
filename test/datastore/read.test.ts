import { expect, test } from 'vitest';
import { paced } from '../../src/datastore/read/paced.js';
import { expandPattern } from '../../src/datastore/read/pattern.js';
import { KeyedList } from '../../src/yang/data.js';
import { formatPath } from '../../src/yang/path.js';
import { at, edit, pattern, plain, schema } from '../support/example-model.js';
import { memoryDatastore, READER, WRITER } from '../support/memory-backend.js';

const forbidden = () => {
  throw new Error('this was not asked for');
};

async function start() {
  const { datastore, backend } = await memoryDatastore(schema);
  await datastore.load({
    'ex:net': {
      lsp: [
        { name: 'x', metric: 10, backup: {} },
        { name: 'y', via: ['a'] },
      ],
    },
  });
  backend.state = {
    'ex:net': {
      lsp: [
        { name: 'x', state: { status: 'up' } },
        { name: 'deleted', state: { status: 'down' } },
      ],
    },
  };
  const read = (path, options = {}) =>
    [...datastore.read(READER, { pattern: pattern(path), ...options })].map(({ value }) => plain(value));
  return { datastore, backend, read };
}

test.each([
  [
    {},
    [
      { name: 'x', metric: 10, backup: {}, state: { status: 'up' } },
      { name: 'y', via: ['a'] },
    ],
  ],
  [
    { content: 'config', defaults: 'trim' },
    [
      { name: 'x', backup: {} },
      { name: 'y', via: ['a'] },
    ],
  ],
  [{ content: 'state' }, [{ name: 'x', state: { status: 'up' } }, { name: 'y' }]],
  [
    { depth: 1, defaults: 'report-all' },
    [
      { name: 'x', metric: 10 },
      { name: 'y', metric: 10, via: ['a'] },
    ],
  ],
  [
    { depth: 1, outline: true },
    [
      { name: 'x', metric: 10, backup: {}, state: {} },
      { name: 'y', via: ['a'] },
    ],
  ],
  [{ fields: new Map([['via', new Map()]]) }, [{ name: 'x' }, { name: 'y', via: ['a'] }]],
  [{ modules: new Set(['other']) }, []],
])('a read with %o', async (options, expected) => {
  expect((await start()).read('/net/lsp', options)).toEqual(expected);
});

test('state that was not asked for is not rendered', async () => {
  const { backend, read } = await start();
  const lsp = new KeyedList(
    (id) => Object.defineProperty({ id: Number(id), name: 'seven' }, 'route', { get: forbidden }),
    forbidden,
  );
  const session = Object.defineProperty({ address: 'a', lsp }, 'count', { get: forbidden });
  backend.state = {
    'ex:net': Object.defineProperty({ session: new KeyedList(() => session, forbidden) }, 'lsp', { get: forbidden }),
  };
  expect(read('/net/session[address=a]/lsp[id=007]/name')).toEqual(['seven']);
  expect(read('/net/lsp/metric')).toEqual([10]);
  expect(read('/net', { content: 'config' })).toHaveLength(1);
});

test('a read under way keeps its snapshot of the configuration', async () => {
  const { datastore } = await start();
  const [{ value }] = datastore.read(READER, { pattern: pattern('/net'), content: 'config' });
  await datastore.write(WRITER, {
    edits: [edit('delete', '/net/lsp[name=y]'), edit('create', '/net/lsp[name=z]', {})],
  });
  expect(plain(value).lsp.map(({ name }) => name)).toEqual(['x', 'y']);
  expect([...datastore.keys(READER, at('/net/lsp'), 'x')]).toEqual(['z']);
});

test('an endless read gives the event loop its turns', async () => {
  const { datastore, backend } = await start();
  function* endless() {
    for (let id = 0; ; id++) yield { id };
  }
  backend.state = { 'ex:net': { session: [{ address: 'a', lsp: new KeyedList(forbidden, endless) }] } };
  const query = { pattern: pattern('/net/session/lsp') };
  for (const stream of [paced(datastore.read(READER, query)), datastore.readLeaves(READER, query)]) {
    let turned = false;
    setImmediate(() => (turned = true));
    for await (const item of stream) if (item && turned) break;
    expect(turned).toBe(true);
  }
});

test('so does a search that finds nothing for a long time', async () => {
  const { datastore, backend } = await start();
  let name;
  function* endless() {
    for (let id = 0; ; id++) yield { id, name };
  }
  backend.state = { 'ex:net': { session: [{ address: 'a', lsp: new KeyedList(forbidden, endless) }] } };
  setImmediate(() => (name = 'found'));
  const { value } = await paced(datastore.read(READER, { pattern: pattern('/net/session/lsp/name') })).next();
  expect(value.value).toBe('found');
});

test.each([
  [
    ['net', '...', 'name'],
    ['/net/node/name', '/net/lsp/name', '/net/session/lsp/name'],
  ],
  [['net', '*', 'state', '...'], ['/net/lsp/state']],
  [
    ['ex:net', '...', 'lsp'],
    ['/net/lsp', '/net/session/lsp'],
  ],
])('the wildcards of %j expand against the schema', (names, expected) => {
  const patterns = expandPattern(
    schema,
    names.map((name) => ({ name })),
  );
  expect(
    patterns.map((steps) =>
      formatPath(
        schema,
        steps.map(({ node }) => ({ member: node.member })),
      ),
    ),
  ).toEqual(expected);
});

test('a wrong name or key in a pattern is explained', () => {
  expect(() => pattern('/net/lps')).toThrow('did you mean "lsp"');
  expect(() => pattern('/net/lsp[id=1]')).toThrow('no key "id"; use name');
});
