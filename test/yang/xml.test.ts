import { expect, test } from 'vitest';
import { decodeElements } from '../../src/yang/xml/decode.js';
import { encodeXml, escapeXml, xmlInstanceIdentifier } from '../../src/yang/xml/encode.js';
import { parseXml } from '../../src/yang/xml/parse.js';
import { parsePath } from '../support/parse-path.js';
import { refusal, shop } from './shop.js';

const fromXml = (text) => decodeElements(shop, parseXml(text));
const values = (content) => `<values xmlns="urn:test:shop">${content}</values>`;
const stock = (content) => `<stock xmlns="urn:test:shop">${content}</stock>`;

test('an identity is resolved through whatever prefix is in scope', () => {
  const text = '<s:values xmlns:s="urn:test:shop" xmlns:shop="urn:test:extras"><s:food>shop:pear</s:food></s:values>';
  expect(fromXml(text)).toEqual({ 'shop:values': { food: 'shop-extras:pear' } });
  expect(fromXml(values('<food>apple</food>'))).toEqual({ 'shop:values': { food: 'shop:apple' } });
});

test.each(['', '\ufeff', '\ufeff<?xml version="1.0" encoding="UTF-8"?>\r\n', '<!-- note -->\n'])(
  'a document may start with %j, and interleave entries with other elements',
  (start) => {
    const content = '<numbers>2</numbers>\n<text> <![CDATA[<a>]]>&amp;</text><numbers> 1 </numbers><marker/>';
    expect(fromXml(start + values(content))).toEqual({
      'shop:values': { numbers: [2, 1], text: ' <a>&', marker: [null] },
    });
  },
);

test.each([
  [`<!DOCTYPE values [<!ENTITY a "b">]>${values('<text>&a;</text>')}`, 'malformed-message', 'a DTD is not allowed'],
  [`<!-- x --><!DOCTYPE values>${values('')}`, 'malformed-message', 'doctype'],
  [values('<text>&a;</text>'), 'malformed-message', 'undefined entity'],
  ['<values xmlns="urn:test:shop">', 'malformed-message', 'unclosed tag'],
  ['{"a":1}', 'malformed-message', 'text outside'],
  ['<a>'.repeat(65), 'too-big', 'limit of 64'],
  ['<values/>', 'unknown-namespace', '"values" has no namespace; use xmlns="urn:test:shop"'],
  [values('<txet/>'), 'unknown-element', 'did you mean "text"?'],
  [values('<text a="1"/>'), 'unknown-attribute', 'attribute "a"'],
  [values('<text/><text/>'), 'invalid-value', '/values/text: this element appears twice'],
  [values('<text><a/></text>'), 'invalid-value', 'expected a value'],
  [values('stray'), 'invalid-value', 'expected elements'],
  [values('<food>shop:apple</food>'), 'invalid-value', 'expected one of'],
  [stock('<item><price>1</price></item>'), 'missing-element', 'lacks its key "name"'],
  [stock('<item><name/><batch><lot/><year>1</year></batch></item>'), 'bad-element', 'in the order year, lot'],
])('%s is refused', (text, tag, reason) => {
  expect(refusal(() => fromXml(text))).toMatchObject({ tag, message: expect.stringContaining(reason) });
});

test('an entry is written with its keys first, its text escaped, and each namespace declared', () => {
  const item = shop.children.get('shop:stock').children.get('item');
  const entry = { 'shop-extras:origin': { country: 'x' }, kind: 'shop-extras:pear', name: '<a&\r>' };
  expect([...encodeXml(item, entry)].join('')).toBe(
    '<item xmlns="urn:test:shop"><name>&lt;a&amp;&#13;&gt;</name>' +
      '<kind xmlns:shop-extras="urn:test:extras">shop-extras:pear</kind>' +
      '<origin xmlns="urn:test:extras"><country>x</country></origin></item>',
  );
});

test('a character that XML cannot carry is replaced', () => {
  expect(escapeXml('a\0\ud800🚀')).toBe('a\ufffd\ufffd🚀');
});

test('every name of an instance-identifier gets a prefix', () => {
  expect(xmlInstanceIdentifier(shop, parsePath(shop, '/stock/item[name=a]/origin'))).toEqual({
    text: "/shop:stock/shop:item[shop:name='a']/shop-extras:origin",
    declarations: ' xmlns:shop="urn:test:shop" xmlns:shop-extras="urn:test:extras"',
  });
});
