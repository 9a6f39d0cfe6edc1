import { describe, expect, test } from 'vitest';
import { KeyedList } from '../../src/yang/data.js';
import { withDefaults } from '../../src/yang/defaults.js';
import { compileSchema } from '../../src/yang/load.js';
import { validateInput } from '../../src/yang/validate/validator.js';
import { parsePath } from '../support/parse-path.js';
import { moduleText, refusal, shop, validateWhole } from './shop.js';

const stock = (...item) => ({ 'shop:stock': { item } });
const STOCK = stock({ name: 'tea', price: 10, batch: [{ year: 1, lot: 'x' }] }, { name: 'jam', 'on-sale': false });
const order = (fields) => ({ ...STOCK, 'shop:orders': { order: [{ id: 1, item: 'tea', ...fields }] } });
const ORDER = '/orders/order[id=1]';

describe('validation', () => {
  test.each([
    order({ offer: 10, lot: 'x', extra: ['jam'], to: 9 }),
    order({ street: 's', fast: [null], gift: { ribbon: ['small'], card: { words: 'hi' } } }),
    stock({ name: 'a', kind: 'shop-extras:pear', ripe: true }, { name: 'b', shelf: { column: 1 } }),
    { ...STOCK, 'shop:values': { pointer: "/shop:stock/item[name='tea']/on-sale" } },
  ])('accepts %j', (config) => {
    expect(refusal(() => validateWhole(shop, config))).toBeUndefined();
  });

  test.each([
    [order({ item: undefined }), 'missing-element', undefined, `${ORDER}/item: a value is required`],
    [order({ item: 'tee' }), 'data-missing', 'instance-required', `${ORDER}/item: no item "tee" in the stock`],
    [order({ extra: ['x'] }), 'data-missing', 'instance-required', `${ORDER}/extra: no item "x" in the stock`],
    [order({ lot: 'y' }), 'data-missing', 'instance-required', `${ORDER}/lot: no batch "y" in the item`],
    [{ 'shop:values': { pointer: '/shop:values/text' } }, 'data-missing', 'instance-required', 'nothing is at'],
    [order({ item: 'jam' }), 'operation-failed', 'must-violation', `${ORDER}/item: not on sale`],
    [order({ offer: 9 }), 'operation-failed', 'must-violation', `${ORDER}/offer: the rule "not(. < /stock/item[`],
    [order({ to: 8 }), 'operation-failed', 'backwards', `${ORDER}/to: it ends before it starts`],
    [order({ to: 9, days: 1 }), 'bad-element', undefined, `${ORDER}: "to" and "days" exclude each other`],
    [order({ street: 's' }), 'data-missing', 'missing-choice', `${ORDER}: one of "slow", "fast" is needed`],
    [order({ slow: [null] }), 'missing-element', undefined, `${ORDER}/street: a value is required`],
    [
      stock({ name: 'a', kind: 'shop:bread', 'shop-extras:origin': {} }),
      'unknown-element',
      undefined,
      'origin: allowed only',
    ],
    [order({ gift: {} }), 'operation-failed', 'too-few-elements', 'ribbon: has 0 entries, but needs at least 1'],
    [order({ gift: { ribbon: ['small'] } }), 'missing-element', undefined, `${ORDER}/gift/card/words`],
    [stock(...[...'abcdef'].map((name) => ({ name }))), 'operation-failed', 'too-many-elements', 'the limit is 5'],
    [{ 'shop:values': { numbers: [1, 2, 3] } }, 'operation-failed', 'too-many-elements', 'the limit is 2'],
    [stock({ name: 'a', ripe: true }), 'unknown-element', undefined, 'ripe: allowed only when derived-from-or-self('],
    [
      stock({ name: 'a', shelf: { row: 2 } }, { name: 'b', shelf: { row: 2, column: 1 } }),
      'operation-failed',
      'data-not-unique',
      '/stock/item[name=b]: shelf/row "2" with shelf/column "1" is already used by /stock/item[name=a]',
    ],
    [
      stock({ name: 'a', batch: [1, 2].map((year) => ({ year, lot: 'x', serial: 7 })) }),
      'operation-failed',
      'data-not-unique',
      'serial "7" is already used by /stock/item[name=a]/batch[year=1][lot=x]',
    ],
  ])('refuses %j', (config, tag, appTag, message) => {
    const error = refusal(() => validateWhole(shop, config));
    expect(error).toMatchObject({ tag, appTag, message: expect.stringContaining(message) });
  });

  test('checks RPC input against the configuration, and fills in its defaults', () => {
    const quote = (input) => validateInput(shop.operations.get('shop:quote'), input, STOCK);
    expect(quote({ item: 'tea' })).toEqual({ item: 'tea', from: 8 });
    expect(refusal(() => quote({ item: 'tee' })).message).toBe('/quote/item: no item "tee" in the stock');
    expect(refusal(() => quote({ item: 'tea', to: 7 })).message).toBe('/quote/to: it ends before it starts');
  });

  test('leaves a value of a union to the other members if its reference leads nowhere', () => {
    const schema = compileSchema([
      moduleText(`container c { leaf a { type string; }
        leaf b { type union { type leafref { path ../a; } type enumeration { enum any; } } } }`),
    ]);
    const verdicts = ['x', 'any', 'y'].map((b) => refusal(() => validateWhole(schema, { 'm:c': { a: 'x', b } }))?.tag);
    expect(verdicts).toEqual([undefined, undefined, 'data-missing']);
  });
});

describe('XPath', () => {
  const nodes = `leaf-list n { type uint8; } leaf s { type string; default "a-b"; } leaf none { type string; }
    leaf e { type enumeration { enum x { value 7; } enum y; } } leaf b { type bits { bit p; bit q; } }`;
  const holds = (xpath) => {
    const schema = compileSchema([moduleText(`container c { must "${xpath}"; ${nodes} }`)]);
    return !refusal(() => validateWhole(schema, { 'm:c': { n: [1, 2, 3], e: 'y', b: 'q' } }));
  };

  test.each([
    '1 + 2 * 3 - -1 = 8 and 7 mod 4 div 2 = 1.5',
    'true() or false() and false()',
    "n = 2 and n != 2 and n > 2 and not(n > 3) and n <= '1'",
    "not(none = '') and not(none != '') and not(none < 1) and none = false() and string(none) = ''",
    'n[2] = 2 and n[last()] = 3 and count(n[position() < 3][. > 1]) = 1 and (n | s)[4] = s',
    'count(n | n | /m:c/s) = 4 and count(n/..) = 1 and count(*) = 6 and sum(n) = 6',
    "concat(substring-after(s, '-'), substring-before(s, '-'), 1) = 'ba1' and string-length(s) = 3",
    "contains(s, '-') and starts-with(s, 'a') and re-match(s, 'a.b') and not(re-match(s, 'a'))",
    "floor(1.5) = 1 and ceiling(1.5) = 2 and round(-1.5) = -1 and number('1e1') != 10 and not(boolean(0))",
    "enum-value(e) = 8 and bit-is-set(b, 'q') and not(bit-is-set(b, 'p'))",
  ])('finds that %s', (xpath) => {
    expect([holds(xpath), holds(`not(${xpath})`)]).toEqual([true, false]);
  });
});

describe('defaults', () => {
  const filled = (text, data) => withDefaults(shop, parsePath(shop, text), data);

  test('are those of the case in use', () => {
    expect(filled(ORDER, { id: 1 })).toEqual({ id: 1, from: 9 });
    expect(filled(ORDER, { id: 1, slow: [null] })).toEqual({ id: 1, slow: [null], days: 3 });
  });

  test('follow when statements, and fill non-presence containers', () => {
    const always = { name: 'a', 'on-sale': true, shelf: { column: 1 } };
    const item = (kind) => filled('/stock/item[name=a]', { name: 'a', kind });
    expect(item('shop:bread')).toEqual({ ...always, kind: 'shop:bread' });
    expect(item('shop:apple')).toEqual({
      ...always,
      kind: 'shop:apple',
      ripe: false,
      'shop-extras:origin': { country: 'here' },
    });
  });

  test('stand in for a leaf-list only if it has no values', () => {
    expect([[], ['z']].map((tags) => filled('/values', { tags }).tags)).toEqual([['x', 'y'], ['z']]);
  });

  test('are filled into a lazy list one entry at a time', () => {
    const list = new KeyedList((key) => ({ id: Number(key) }), expect.unreachable);
    expect(filled('/', { 'shop:orders': { order: list } })['shop:orders'].order.get('4')).toEqual({ id: 4, from: 9 });
  });
});
