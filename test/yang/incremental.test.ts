import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeyedList } from '../../src/yang/data.js';
import { compileSchema, loadSchema } from '../../src/yang/load.js';
import { pathId } from '../../src/yang/path.js';
import { Validator } from '../../src/yang/validate/validator.js';
import { forAll } from './seeded.js';
import { moduleText, recordsOf, refusal, shop, validateWhole } from './shop.js';

/** A committed configuration, which counts the list entries that the validator fetches. */
class Session {
  config = {};
  fetched = 0;

  constructor(schema) {
    this.schema = schema;
    this.validator = new Validator(schema);
  }

  validate(config) {
    const byId = (data) => new Map(recordsOf(this.schema, data).map((record) => [pathId(record.path), record]));
    const [old, next] = [byId(this.config), byId(config)];
    const changes = [...new Map([...old, ...next])]
      .map(([id, { path }]) => ({ path, before: old.get(id)?.after, after: next.get(id)?.after }))
      .filter(({ before, after }) => !isDeepStrictEqual(before, after));
    this.fetched = 0;
    return this.validator.validate(changes, this.lazy(next.values()));
  }

  /** The message of the refusal, if there is one. */
  commit(config) {
    return refusal(() => {
      this.validate(config)();
      this.config = config;
    })?.message;
  }

  lazy(records) {
    const root = {};
    const lists = new Map();
    for (const { path, after } of records) {
      const [top, entry] = path;
      root[top.member] ??= { ...after };
      if (!entry) continue;
      if (!lists.has(entry.member)) lists.set(entry.member, new Map());
      root[top.member][entry.member] ??= this.counted(lists.get(entry.member));
      lists.get(entry.member).set(entry.key, after);
    }
    return root;
  }

  counted(entries) {
    const count = (entry) => (this.fetched++, entry);
    return new KeyedList(
      (key) => count(entries.get(key)),
      function* () {
        for (const entry of entries.values()) yield count(entry);
      },
    );
  }
}

const OURS = loadSchema();
const node = (name, host, rest) => ({ name, 'router-id': `10.0.0.${host}`, ...rest });
const NODES = [node('Seattle', 1), node('Denver', 2), node('Atlanta', 3)];
const lsp = (name, destination = 'Atlanta') => ({ name, source: 'Seattle', destination });
const network = (nodes, lsps) => ({
  'pcegate-topology:topology': { node: nodes },
  'pcegate-pcecc:pcecc': { lsp: lsps },
});

test('an edit reads as many entries among 2,000 LSPs as among 20', () => {
  const costs = (count) => {
    const lsps = Array.from({ length: count }, (_, i) => lsp(`lsp${i}`));
    const session = new Session(OURS);
    const edits = [
      network(NODES, lsps),
      network(NODES, lsps.with(3, lsp('lsp3', 'Denver'))),
      network(NODES, [...lsps, lsp('new')]),
      network(NODES, lsps),
      network(NODES.with(0, node('Seattle', 9, { 'as-number': 1 })), lsps),
      network([...NODES, node('Boston', 4)], lsps),
    ];
    return edits.map((config) => session.commit(config) ?? session.fetched).slice(1);
  };
  expect(costs(2000)).toEqual(costs(20));
  expect(Math.max(...costs(20))).toBeLessThan(20);
});

test('a node can go only with or after the LSPs that name it', () => {
  const session = new Session(OURS);
  session.commit(network(NODES, [lsp('gold')]));
  expect(session.commit(network(NODES.slice(1), [lsp('gold')]))).toBe(
    '/pcecc/lsp[name=gold]/source: no node "Seattle" in the topology',
  );
  expect(session.commit(network(NODES.slice(1), []))).toBeUndefined();
});

test('two nodes can swap unique values, but not share one', () => {
  const session = new Session(OURS);
  session.commit(network([node('a', 1), node('b', 2)], []));
  expect(session.commit(network([node('a', 2), node('b', 1)], []))).toBeUndefined();
  expect(session.commit(network([node('a', 1), node('b', 1)], []))).toBe(
    '/topology/node[name=a]: router-id "10.0.0.1" is already used by /topology/node[name=b]',
  );
});

test('a transaction that is validated but not committed leaves no trace', () => {
  const session = new Session(OURS);
  session.commit(network(NODES, [lsp('gold')]));
  session.validate(network([...NODES, node('x', 7)], []));
  expect(session.commit(network([...NODES, node('y', 7)], [lsp('gold')]))).toBeUndefined();
  expect(session.commit(network(NODES.slice(1), [lsp('gold')]))).toContain('no node "Seattle"');
});

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const name = fc.constantFrom('a', 'b', 'c');

/** Every way for a rule to depend on another record. */
const TANGLED = compileSchema([
  moduleText(`
    container mode { presence on; leaf level { type uint8; default 1; } }
    container pool {
      must "count(slot[size = 2]) < 2";
      list slot {
        key name; unique tag; max-elements 2;
        leaf name { type string; }
        leaf size { type uint8; }
        leaf tag { when "/mode/level = 1"; type uint8; default 0; }
      }
    }
    container jobs {
      when "/mode or /pool/slot";
      list job { key name; leaf name { type string; } leaf size { type leafref { path /pool/slot/size; } } }
    }`),
]);

test.each([
  [
    'references, musts and uniques',
    shop,
    [
      fc.tuple(fc.constant('shop:stock'), fc.record({ 'price-limit': maybe(1, 2) })),
      fc.tuple(
        fc.constant('shop:stock'),
        fc.record({
          name,
          price: maybe(1, 2, 3),
          'on-sale': maybe(true, false),
          shelf: maybe({ row: 1 }),
          batch: maybe([{ year: 1, lot: 'x' }]),
        }),
        fc.constant('item'),
      ),
      fc.tuple(
        fc.constant('shop:orders'),
        fc.record({ id: fc.nat(1), item: name, offer: maybe(2), lot: maybe(undefined, 'x'), extra: maybe(['b']) }),
        fc.constant('order'),
      ),
    ],
  ],
  [
    'whole lists, presence and conditional defaults',
    TANGLED,
    [
      fc.tuple(fc.constant('m:mode'), fc.record({ level: maybe(1, 2) })),
      fc.tuple(fc.constant('m:pool'), fc.record({ name, size: maybe(1, 2), tag: maybe(1) }), fc.constant('slot')),
      fc.tuple(fc.constant('m:jobs'), fc.record({ name, size: maybe(1, 2) }), fc.constant('job')),
    ],
  ],
])('checking only what changed gives the verdict of checking everything, with %s', (_, schema, records) => {
  const edit = fc.record({ record: fc.oneof(...records), remove: fc.constantFrom(false, false, true) });
  const transactions = fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 25, maxLength: 40 });
  forAll(transactions, 30, (all) => {
    const session = new Session(schema);
    for (const edits of all) {
      const config = edits.reduce(applyEdit, session.config);
      expect(!session.commit(config), JSON.stringify(config)).toBe(!refusal(() => validateWhole(schema, config)));
    }
  });
});

function applyEdit(config, { record: [top, data, list], remove }) {
  const others = config[top]?.[list]?.filter((entry) => (entry.name ?? entry.id) !== (data.name ?? data.id)) ?? [];
  const part = list ? { [list]: remove ? others : [...others, data] } : data;
  return JSON.parse(JSON.stringify({ ...config, [top]: remove && !list ? undefined : { ...config[top], ...part } }));
}
