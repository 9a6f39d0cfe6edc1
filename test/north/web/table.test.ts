import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PAGE_ROWS, Table } from '../../../src/north/web/table.js';

const STATUSES = ['failed', 'down', 'pending', 'up'];

function tableOf(rows) {
  const table = new Table();
  for (const row of rows) table.set(row.name, { row, title: row.name, words: [row.name] });
  return table;
}

const numbered = (length) => Array.from({ length }, (_, i) => ({ name: `lsp-${i}`, status: 'up' }));

test('paging forward and back visits what a full sort gives, trouble first and numbers by value', async () => {
  const entry = fc.tuple(fc.nat(5000), fc.constantFrom(...STATUSES));
  const entries = fc.uniqueArray(entry, { selector: ([number]) => number, maxLength: 260, size: 'max' });
  const property = fc.asyncProperty(entries, fc.constantFrom('', '1', 'LSP 2'), async (given, search) => {
    const table = tableOf(given.map(([number, status]) => ({ name: `lsp-${number}`, status })));
    const expected = given
      .filter(([number]) => String(number).includes(search.slice(-1)))
      .sort(([a, aStatus], [b, bStatus]) => STATUSES.indexOf(aStatus) - STATUSES.indexOf(bStatus) || a - b)
      .map(([number]) => `lsp-${number}`);
    const pages = [await table.find({ search })];
    while (pages.at(-1).after) pages.push(await table.find({ search, after: pages.at(-1).after }));
    expect(pages.flatMap(({ rows }) => rows.map(({ name }) => name))).toEqual(expected);
    for (const [index, page] of pages.entries()) {
      expect(page).toMatchObject({ offset: index * PAGE_ROWS, total: expected.length });
      expect(page.before && (await table.find({ search, before: page.before }))).toEqual(pages[index - 1]);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a cursor whose rows have gone, or that is none, leads to the first page', async () => {
  const table = tableOf(numbered(PAGE_ROWS + 1));
  const { after } = await table.find({});
  table.set(`lsp-${PAGE_ROWS}`, undefined);
  const first = await table.find({});
  for (const cursor of [{ after }, { after: 'zzzz' }, { before: '' }]) expect(await table.find(cursor)).toEqual(first);
});

test('a page is found again only after a change', async () => {
  const table = tableOf(numbered(3));
  const first = await table.find({});
  expect(await table.find({})).toBe(first);
  table.set('lsp-1', { row: { name: 'lsp-1', status: 'down' }, title: 'lsp-1', words: [] });
  expect((await table.find({})).rows[0]).toEqual({ name: 'lsp-1', status: 'down' });
  expect(table.tally).toEqual({ up: 2, down: 1 });
});

test('a long search lets other work run', async () => {
  const table = tableOf(numbered(50_000));
  let ran = false;
  setImmediate(() => (ran = true));
  expect((await table.find({ search: 'l s p - 49999' })).total).toBe(1);
  expect(ran).toBe(true);
});
