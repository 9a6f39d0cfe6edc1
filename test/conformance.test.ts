import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';

const at = (path) => new URL(`../${path}`, import.meta.url);
const read = (path) => readFileSync(at(path), 'utf8');
const PAGES = readdirSync(at('docs/conformance')).map((name) => `docs/conformance/${name}`);

/** A page says that "`short` is `test/some.test.ts`", and its tables cite "`short`: title. `other`: title". */
function citationsIn(page) {
  const files = new Map(
    [...page.matchAll(/`([\w-]+)`\s+is\s+`(test\/[^`]+)`/g)].map(([, short, file]) => [short, file]),
  );
  const rows = page.split('\n').filter((line) => line.startsWith('|'));
  return rows
    .flatMap((row) => [...row.matchAll(/`([\w./-]+)`: (.+?)(?=\. |\.? *\|)/g)])
    .map(([, short, title]) => ({ file: files.get(short) ?? short, title }));
}

/** A title is a string in the source, or one whose `%s` and the like are filled with other text from it. */
function hasTest(source, title) {
  const strings = [...source.matchAll(/(['"])((?:(?!\1).)+)\1/g)].map(([, , text]) => text);
  return strings.some((text) => {
    if (/^%\w$/.test(text)) return false;
    const pattern = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/%[sij]/g, '(.+)');
    return new RegExp(`^${pattern}$`)
      .exec(title)
      ?.slice(1)
      .every((filling) => source.includes(filling));
  });
}

describe.each(PAGES)('%s', (path) => {
  const page = read(path);

  test('names only files that exist', () => {
    const files = [...page.matchAll(/`(test\/[^`]+)`/g)].map(([, file]) => file);
    expect(files.filter((file) => !existsSync(at(file)))).toEqual([]);
  });

  test('cites only tests that exist', () => {
    const citations = citationsIn(page);
    expect(citations).not.toEqual([]);
    expect(citations.filter(({ file, title }) => !existsSync(at(file)) || !hasTest(read(file), title))).toEqual([]);
  });
});

test('a title is found whole or from its table, and a changed one is not', () => {
  const source = `test('a plain one', run); test.each([['a row']])('refuses %s', run); test.each(rows)('%s', run);`;
  const titles = ['a plain one', 'refuses a row', 'a plain', 'refuses another'];
  expect(titles.map((title) => hasTest(source, title))).toEqual([true, true, false, false]);
});
