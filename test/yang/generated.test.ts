import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generatedFiles, TYPES_FOLDER } from '../../scripts/generate/files.js';
import { modelPage } from '../../scripts/generate/model-page.js';
import { typeFiles } from '../../scripts/generate/types.js';
import { loadSchema } from '../../src/yang/load.js';
import { shop } from './shop.js';

const inProject = (path) => new URL(`../../${path}`, import.meta.url);

test('the generated types and docs/model.md match yang/', async () => {
  const paths = [...readdirSync(inProject(TYPES_FOLDER)).map((file) => `${TYPES_FOLDER}/${file}`), 'docs/model.md'];
  const committed = Object.fromEntries(paths.map((path) => [path, readFileSync(inProject(path), 'utf8')]));
  expect(committed, 'run `npm run generate`').toEqual(Object.fromEntries(await generatedFiles(loadSchema())));
});

test.each([
  ['a default is always there', "'on-sale': boolean;"],
  ['a default under a when may be absent', "'ripe'?: boolean;"],
  ['a mandatory leaf of a case may be absent', "'street'?: string;"],
  ['a non-presence container is always there', "'shelf': StockItemShelf;"],
  ['an outermost list may be lazy', "'item'?: List<StockItem>;"],
  ['an inner list is an array', "'batch'?: readonly StockItemBatch[];"],
  [
    'the state of a configured entry has its keys',
    "StockItemView = {\nreadonly 'name': string;\nreadonly 'sold'?: string;\n}",
  ],
  ['an unrefined grouping is named', 'QuoteInput = WindowFields &'],
  ['a refined grouping is spelled out', 'OrdersOrder = {'],
])('in the generated types, %s', (_, text) => {
  expect(typeFiles(shop).get('shop')).toContain(text);
});

test('the tree shows choices within choices', () => {
  expect(modelPage(shop)).toMatch(/\(delivery\)\?[^]*:\(post\)[^]*rw \(speed\)\n.*:\(slow\)\n.*rw slow\? +empty/);
});
