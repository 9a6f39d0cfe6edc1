import { expect, test } from 'vitest';
import { lineOf, parseYaml } from '../../src/files/yaml.js';

const parse = (text) => parseYaml(text, 'f.yaml', 64);

test('scalars stay as they were written', () => {
  expect(parse('[007, no, 1e3, 1.10, 18446744073709551615, "null", ~, 2001:db8::1]')).toEqual([
    ...['007', 'no', '1e3', '1.10', '18446744073709551615', 'null', null, '2001:db8::1'],
  ]);
});

test('__proto__ is a name like any other', () => {
  expect(Object.entries(parse('__proto__: {a: b}'))).toEqual([['__proto__', { a: 'b' }]]);
});

test('an anchor can be merged a thousand times, and own keys win', () => {
  const items = parse(`- &base {a: 1, b: 2}\n${'- {b: 3, <<: *base}\n'.repeat(1000)}`);
  expect(items[1000]).toEqual({ a: '1', b: '3' });
});

test('empty documents around the one with content are ignored', () => {
  expect(parse('---\n# note\n---\na: b\n---\n')).toEqual({ a: 'b' });
  expect(parse('# nothing')).toBeNull();
});

const laughs = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(10)}]`).join('\n');

test.each([
  ['a:\n\tb: 1', 'line 2: bad YAML: indent with spaces, not tabs'],
  ['a: 1\nb: 2\na: 3', 'line 3: "a" appears twice'],
  ['a: 1\nb:2\nc: 3', 'line 2: bad YAML: expected "name: value"'],
  ['a: 1\nb:\u00a02\nc: 3', 'line 2: bad YAML: replace the no-break space'],
  ['a: 1\n---\nb: 2', 'line 3: a second document'],
  ['a: &x [*x]', 'line 1: this alias has no anchor'],
  ['token: !secret', 'line 1: bad YAML: put quotes around'],
  ['['.repeat(100_000), 'line 1: the document is nested deeper than the limit of 64'],
  ['['.repeat(65) + ']'.repeat(65), 'line 1: the document is nested deeper than the limit of 64'],
  [`a0: &a0 x\n${laughs}`, 'line 8: aliases stand for more than the limit'],
])('a fault is named with its line (%#)', (text, message) => {
  expect(() => parse(text)).toThrow(`f.yaml, ${message}`);
});

test('nesting up to the limit is read', () => {
  expect(parse(`${'['.repeat(64)}x${']'.repeat(64)}`).flat(Infinity)).toEqual(['x']);
});

test('the line of a value is found in YAML and in JSON', () => {
  expect(lineOf('a:\n  - x: 1\n  - x: 2\n    y: 3\n', ['a', 1, 'y'])).toBe(4);
  expect(lineOf('{\n\t"a": [\n\t\t{},\n\t\t{"x": 1}\n\t]\n}', ['a', 1, 'absent'])).toBe(4);
});
