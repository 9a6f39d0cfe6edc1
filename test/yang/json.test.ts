import { describe, expect, test } from 'vitest';
import { KeyedList } from '../../src/yang/data.js';
import { decodeMembers, decodeValue } from '../../src/yang/json/decode.js';
import { encodeJson } from '../../src/yang/json/encode.js';
import { JsonNumber, parseJson } from '../../src/yang/json/parse.js';
import { nodeAt } from '../../src/yang/path.js';
import { parsePath } from '../support/parse-path.js';
import { fromJson, refusal, shop } from './shop.js';

const FORGIVING = { forgiving: true };
const leaf = (name, json, options) => fromJson(`{"shop:values":{"${name}":${json}}}`, options)['shop:values'][name];

function decodeAt(text, value, options) {
  const path = parsePath(shop, text);
  return decodeValue(nodeAt(shop, path), value, { path, ...options });
}

describe('parsing JSON', () => {
  test('keeps every digit', () => {
    expect(parseJson('[18446744073709551615,1.50,7]')).toEqual([
      new JsonNumber('18446744073709551615'),
      new JsonNumber('1.50'),
      7,
    ]);
  });

  test('skips a byte order mark, and keeps __proto__ as a member', () => {
    expect(Object.entries(parseJson('\ufeff{"__proto__":{"a":1}}'))).toEqual([['__proto__', { a: 1 }]]);
  });

  test.each([
    ['{"a":1,\r\n "a":2}', 'bad JSON at line 2, column 5: the member "a" appears twice'],
    ['[1,]', 'bad JSON at line 1, column 4: expected a value, but found "]"'],
    ['', 'bad JSON at line 1, column 1: expected a value, but the text ends'],
    ['"a', 'bad JSON at line 1, column 1: a string is not closed'],
  ])('says where %j goes wrong', (text, message) => {
    expect(refusal(() => parseJson(text))).toMatchObject({ tag: 'malformed-message', message });
  });

  test('refuses more than five million values', () => {
    expect(refusal(() => parseJson(`[${'0,'.repeat(5e6)}0]`)).tag).toBe('too-big');
  });

  test('allows 64 levels and no more', () => {
    const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
    expect(refusal(() => parseJson(nested(64)))).toBeUndefined();
    for (const depth of [65, 1e6]) expect(refusal(() => parseJson(nested(depth))).message).toContain('limit of 64');
  });
});

describe('a leaf', () => {
  test.each([
    ['int8', '-128', -128],
    ['uint32', '1e2', 100],
    ['int64', '"-9223372036854775808"', '-9223372036854775808'],
    ['uint64', '"+018446744073709551615"', '18446744073709551615'],
    ['decimal', '"+01"', '1.0'],
    ['decimal', '"-0.500"', '-0.5'],
    ['marker', '[null]', [null]],
    ['bits', '"b  a"', 'a b'],
    ['food', '"apple"', 'shop:apple'],
    ['either', '77', 77],
    ['either', '"77"', '77'],
    ['either', '"🚀🚀"', '🚀🚀'],
    ['address', '"2001:DB8:0::1%eth0"', '2001:db8::1%eth0'],
    ['prefix', '"10.1.2.3/8"', '10.0.0.0/8'],
    ['mac', '"00:11:22:AA:BB:CC"', '00:11:22:aa:bb:cc'],
    ['pointer', `"/shop:orders/order[ id = \\"07\\" ]/item"`, "/shop:orders/order[id='7']/item"],
  ])('%s reads %s as %j, strictly or not', (name, json, value) => {
    expect([leaf(name, json), leaf(name, json, FORGIVING)]).toEqual([value, value]);
  });

  test.each([
    ['uint64', '18446744073709551615', '18446744073709551615'],
    ['uint64', '40e9', '40000000000'],
    ['uint32', '"7"', 7],
    ['uint32', '7.0', 7],
    ['decimal', '125e-2', '1.25'],
    ['text', '1.50', '1.50'],
    ['text', 'true', 'true'],
    ['flag', '"false"', false],
    ['marker', 'true', [null]],
    ['food', '"pear"', 'shop-extras:pear'],
    ['numbers', '7', [7]],
    ['numbers', 'null', []],
  ])('%s reads %s as %j only when forgiving', (name, json, value) => {
    expect(leaf(name, json, FORGIVING)).toEqual(value);
    expect(refusal(() => leaf(name, json)).tag).toBe('invalid-value');
  });

  test.each([
    ['int8', '128', 'expected a whole number (-128 to 127), not 128'],
    ['percent', '11', 'expected a whole number (0 to 10, 50), not 11'],
    ['uint64', '"18446744073709551616"', '0 to 18446744073709551615'],
    ['uint64', '1e999999999', 'expected a whole number'],
    ['uint32', '1.5', 'expected a whole number'],
    ['decimal', '"1.234"', 'at most 2 decimals'],
    ['code', '"abcd"', 'expected text of 2 to 3 characters, not "abcd"'],
    ['code', '"not"', 'be positive (got "not")'],
    ['text', '"a\\u0000"', 'without control characters, not "a\\u0000"'],
    ['code', '"a\\u009b"', 'not "a\\u009b"'],
    ['text', '"\\ud800"', 'valid Unicode'],
    ['text', '{}', 'expected text, not an object'],
    ['size', '"medium"', 'expected one of small, large, not "medium"'],
    ['food', '"shop:food"', 'expected one of shop:fruit, shop:apple'],
    ['blob', '"QUJDREU="', '0 to 4 bytes'],
    ['address', '"10.0.0.256"', 'expected an IPv4 address or an IPv6 address, not "10.0.0.256"'],
    ['pointer', '"/shop:orders/order/item"', 'the path of one node'],
    ['numbers', '[1,1]', '"1" appears twice'],
  ])('%s never reads %s', (name, json, reason) => {
    for (const options of [{}, FORGIVING]) expect(refusal(() => leaf(name, json, options)).reason).toContain(reason);
  });

  test('says when only the quotes are wrong', () => {
    expect(refusal(() => leaf('uint64', '5')).reason).toMatch(/in quotes, not 5$/);
    expect(refusal(() => leaf('uint32', '"5"')).reason).toMatch(/without quotes, not "5"$/);
  });
});

describe('a document', () => {
  const items = (json) => `{"shop:stock":{"item":${json}}}`;

  test.each([
    ['{"stock":{}}', 'unknown name "stock"; did you mean "shop:stock"?'],
    [items('[{"pirce":1,"name":"a"}]'), '/stock/item[name=a]: unknown name "pirce"; did you mean "price"?'],
    [items('[{"name":"a","__proto__":1}]'), '/stock/item[name=a]: unknown name "__proto__"'],
    [items('[{"name":"a"},{"price":1}]'), '/stock/item: entry 2 lacks its key "name"'],
    [items('[{"name":"a"},{"name":"a"}]'), '/stock/item[name=a]: this entry appears twice'],
    [items('[{"name":"a","shop:name":"b"}]'), '/stock/item[name=a]: "name" appears twice'],
    [items('[{"name":"a","sold":"1"}]'), '/stock/item[name=a]/sold: this is state, which cannot be written'],
    [items('{"name":"a"}'), '/stock/item: expected an array, not an object'],
  ])('%s is refused', (text, message) => {
    expect(refusal(() => fromJson(text)).message).toBe(message);
  });

  test('may leave out module names, and the array around one entry, when forgiving', () => {
    expect(fromJson('{"stock":{"item":{"name":5,"origin":null}}}', FORGIVING)).toEqual({
      'shop:stock': { item: [{ name: '5', 'shop-extras:origin': {} }] },
    });
  });

  test('may hold state if asked, where entries and values may repeat', () => {
    const data = { 'shop:stock': { log: [{ codes: [1, 1] }, { codes: [1, 1] }] } };
    expect(decodeMembers(shop, data, { state: true })).toEqual(data);
  });

  test('takes the keys of an entry from its path, and refuses others', () => {
    expect(decodeAt('/orders/order[id=07]', { item: 'a' })).toEqual({ id: 7, item: 'a' });
    expect(refusal(() => decodeAt('/orders/order[id=7]', { id: 8 })).message).toBe(
      '/orders/order[id=7]/id: the path says "7", but the value "8"',
    );
  });

  test('may be plain values, unless a number may have been rounded', () => {
    const plain = { uint64: 2n ** 64n - 1n, decimal: 0.1, blob: Uint8Array.of(65), text: undefined };
    expect(decodeAt('/values', plain, FORGIVING)).toEqual({
      uint64: '18446744073709551615',
      decimal: '0.1',
      blob: 'QQ==',
    });
    expect(refusal(() => decodeAt('/values/uint64', 2 ** 60, FORGIVING)).reason).toContain('may have lost digits');
    expect(refusal(() => decodeAt('/values', new Map([['text', 'a']]), FORGIVING)).reason).toContain(
      'expected an object',
    );
  });
});

describe('encoding JSON', () => {
  const lazy = (values) => new KeyedList(() => undefined, values);

  test('leaves out absent members and empty lists', () => {
    const data = { a: lazy(() => []), b: undefined, c: [null], d: lazy(() => [{ e: [] }, { f: [1] }]), g: {} };
    expect([...encodeJson(data)].join('')).toBe('{"c":[null],"d":[{},{"f":[1]}],"g":{}}');
  });

  test('reads a list only as far as the chunks are taken', () => {
    const endless = lazy(function* () {
      for (let id = 0; ; id++) yield { id };
    });
    const [first] = encodeJson({ order: endless });
    expect(first).toMatch(/^{"order":\[{"id":0},{"id":1},/);
  });
});
