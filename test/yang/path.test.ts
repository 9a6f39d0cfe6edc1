import { expect, test } from 'vitest';
import { compileSchema } from '../../src/yang/load.js';
import { findChild, resolveOperation } from '../../src/yang/names.js';
import { formatInstanceIdentifier, formatPath } from '../../src/yang/path.js';
import { parsePath } from '../support/parse-path.js';
import { moduleText, refusal, shop } from './shop.js';

const path = (text) => parsePath(shop, text);

test("keys are made canonical and put in the schema's order", () => {
  const parsed = path("shop:stock/item[name=a/b\\]]/shop:batch[lot=it's][year=+07]/");
  expect(parsed).toEqual([
    { member: 'shop:stock' },
    { member: 'item', key: 'a/b]' },
    { member: 'batch', key: "7\0it's" },
  ]);
  expect(formatPath(shop, parsed)).toBe("/stock/item[name=a/b\\]]/batch[year=7][lot=it's]");
  expect(formatInstanceIdentifier(shop, parsed)).toBe(`/shop:stock/item[name='a/b]']/batch[year='7'][lot="it's"]`);
});

test.each([
  ['/stok', 'unknown name "stok"; did you mean "stock"?'],
  ['/stock/item/price', '/stock/item: give the keys of one entry'],
  ['/stock/item[id=1]', 'the key [name=...] is missing'],
  ['/stock/item[name=a][id=1]', 'an entry is named by name, not by 2 values'],
  ['/stock[name=a]', 'takes no keys'],
  ['/orders/order[id=x]', '/orders/order/id: expected a whole number'],
  ['/stock/item[name=a', 'is not a path'],
  ['/stock//item', 'is not a path'],
])('%s is refused', (text, reason) => {
  expect(refusal(() => path(text)).message).toContain(reason);
});

test('a name without its module means ours, or else the only other one', () => {
  const extra = [moduleText('container a; container b; container c; rpc r;', 'x'), moduleText('container c;', 'y')];
  const schema = compileSchema([moduleText('container a; rpc r;')], extra);
  const found = ['a', 'x:a', 'b', 'c'].map((name) => findChild(schema, name)?.member);
  expect(found).toEqual(['m:a', 'x:a', 'x:b', undefined]);
  expect(resolveOperation(schema, 'r').member).toBe('m:r');
  expect(refusal(() => parsePath(schema, '/c')).message).toBe('unknown name "c"; did you mean "x:c" or "y:c"?');
});
