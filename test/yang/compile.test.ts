import { describe, expect, test } from 'vitest';
import { parseStatements } from '../../src/yang/compile/statement.js';
import { compileSchema, loadSchema } from '../../src/yang/load.js';
import { rivalsOf } from '../../src/yang/schema.js';
import { xsdRegex } from '../../src/yang/xsd-regex.js';
import { moduleText, shop } from './shop.js';

const item = shop.children.get('shop:stock').children.get('item');
const order = shop.children.get('shop:orders').children.get('order');

describe('the text of a module', () => {
  test.each([
    ['"hel" + \'lo\'', 'hello'],
    ['"a\\"\\n\\\\"', 'a"\n\\'],
    ["'\\n'", '\\n'],
    ['/* x */ a/b // y\n', 'a/b'],
    ['"first line  \r\n     second"', 'first line\n  second'],
  ])('spells the argument %j', (text, argument) => {
    expect(parseStatements(`k ${text};`).argument).toBe(argument);
  });
});

describe('a compiled schema', () => {
  test('has the newest revision of each module', () => {
    expect(shop.modules.get('shop')).toMatchObject({
      revision: '2021-01-01',
      namespace: 'urn:test:shop',
      origin: 'own',
    });
  });

  test('lists keys first, and names an augmenting node with its module', () => {
    const members = ['name', 'price', 'kind', 'ripe', 'on-sale', 'shelf', 'batch', 'sold', 'shop-extras:origin'];
    expect([...item.children.keys()]).toEqual(members);
  });

  test('passes units and defaults down from typedefs, and lets a refine change only its own use', () => {
    expect(shop.children.get('shop:values').children.get('percent')).toMatchObject({ units: 'percent', default: 5 });
    expect(order.children.get('from').default).toBe(9);
    expect(shop.operations.get('shop:quote').input.children.get('from').default).toBe(8);
  });

  test('knows which nodes exclude each other, through nested and augmented choices', () => {
    expect(rivalsOf(order.children.get('slow')).map((node) => node.name)).toEqual(['fast', 'from', 'to', 'drone']);
  });

  test('gives an RPC without input and output empty ones', () => {
    const { input, output } = shop.operations.get('shop:close');
    expect([input.children.size, input.config, output.children.size, output.config]).toEqual([0, true, 0, false]);
  });

  test('lets an extra module augment ours, whatever the order of its augments', () => {
    const extra = moduleText(`import pcegate-topology { prefix t; }
      augment /t:topology/m:a { leaf b { type t:node-ref; } }
      augment /t:topology { container a { config false; } }`);
    const added = loadSchema([extra]).children.get('pcegate-topology:topology').children.get('m:a');
    expect(added.children.get('b')).toMatchObject({ config: false, type: { target: { name: 'name' } } });
  });
});

describe('loading refuses', () => {
  const leaf = (body) => `container c { leaf l { ${body} } }`;

  test.each([
    ['extension f;', '"extension" is not supported in "module"'],
    ['deviation /x;', '"deviation" is not supported'],
    ['container c { anydata a; }', '"anydata" is not supported'],
    ['container c { action a; }', '"action" is not supported'],
    [leaf('type string; x:y z;'), '"x:y" is not supported'],
    [leaf('type string; must "lang(.)";'), 'the function lang() is not supported'],
    [leaf('type string; must "//l";'), '"//" is not supported'],
    [leaf('type string; must "ancestor::c";'), '"::" is not supported'],
    [leaf('type string; must "not()";'), 'not() cannot take 0 arguments'],
    [leaf('type string; when "x:l";'), 'unknown prefix "x"'],
    [leaf('type string { pattern "\\\\i"; }'), '\\i is not supported'],
    [leaf('type string { range 1; }'), '"range" does not apply'],
    [leaf('type string; type string;'), 'only one "type"'],
    [leaf('type uint8 { range 1..256; }'), 'outside of what the type allows'],
    [leaf('type uint8 { range "5 | 1"; }'), 'must ascend'],
    [leaf('type uint8; default 256;'), 'bad default'],
    [leaf('type uint8; default 1; mandatory true;'), 'cannot have a default'],
    [leaf('type uint8; mandatory yes;'), '"mandatory" cannot be "yes"'],
    [leaf('type nothing;'), 'no typedef "nothing"'],
    [leaf('type enumeration;'), 'needs a "enum" statement'],
    [leaf('type leafref { path ../none; }'), 'leads to no leaf'],
    [leaf('type leafref { path ../l; }'), 'form a loop'],
    [`typedef t { type t; } ${leaf('type t;')}`, 'derived from itself'],
    ['identity i { base i; }', 'derived from itself'],
    ['grouping g { uses g; } uses g;', 'uses itself'],
    ['list l { leaf a { type string; } }', 'needs a key'],
    ['container c; container c;', 'defined twice'],
    ['leaf l { type string; }', 'cannot be at the top'],
    ['container c { config false; container d { config true; } }', 'cannot be within state'],
    ['import other { prefix o; }', 'no module "other"'],
    ['augment /m:none { container c; }', 'no node "/m:none"'],
    ['container c {', 'expected a statement'],
  ])('%s', (body, reason) => {
    expect(() => compileSchema([moduleText(body)])).toThrow(reason);
  });

  test('with the module and line', () => {
    expect(() => compileSchema([moduleText('\n/* \n */ extension f;')])).toThrow(/^m\.yang:3: /);
  });
});

test.each([
  ['a|b', 'a', 'ab'],
  ['^a$', '^a$', 'a'],
  ['.', '🚀', '\r'],
  ['\\d', '٣', 'x'],
  ['\\s', '\t', '\u00a0'],
  ['[\\w\\-]+', 'é-', '_'],
  ['[a-z-[aeiou]]{2}', 'bc', 'ba'],
  ['[^\\S]', ' ', 'a'],
  ['\\P{Cc}*', 'a b', 'a\u0085'],
])('the XML Schema pattern %s matches %j and not %j', (pattern, good, bad) => {
  expect([good, bad].map((text) => xsdRegex(pattern).test(text))).toEqual([true, false]);
});
