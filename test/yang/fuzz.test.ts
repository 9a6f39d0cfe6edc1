import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeJson } from '../../src/yang/json/encode.js';
import { JsonNumber, parseJson } from '../../src/yang/json/parse.js';
import { formatInstanceIdentifier, formatPath, joinKey } from '../../src/yang/path.js';
import { parseInstanceIdentifier } from '../../src/yang/value.js';
import { ILLEGAL_CHARACTER } from '../../src/yang/value/read.js';
import { decodeElements } from '../../src/yang/xml/decode.js';
import { encodeXml } from '../../src/yang/xml/encode.js';
import { parseXml } from '../../src/yang/xml/parse.js';
import { parsePath } from '../support/parse-path.js';
import { DocumentMaker } from './documents.js';
import { forAll, seededRandom } from './seeded.js';
import { fromJson, refusal, shop, validateWhole } from './shop.js';

const RUNS = 250;
const fromXml = (text) => decodeElements(shop, parseXml(text));
const maker = new DocumentMaker(shop, seededRandom());
const documents = Array.from({ length: 100 }, () => maker.make());

const punctuation = fc.constantFrom(...'{}[]<>/\\"\',:=&;.-+e0 \t\r\n\0');
const anyText = fc.string({ unit: fc.oneof(punctuation, fc.string({ unit: 'binary', maxLength: 1 })) });
const yangText = anyText.filter((text) => !ILLEGAL_CHARACTER.test(text));

/** Texts with a few characters cut out or put in. */
function damaged(texts) {
  const cut = fc.record({ at: fc.noBias(fc.nat()), length: fc.nat(2), insert: fc.oneof(fc.constant(''), punctuation) });
  const splice = (text, { at, length, insert }) => {
    const start = at % (text.length + 1);
    return text.slice(0, start) + insert + text.slice(start + length);
  };
  return fc.tuple(texts, fc.array(cut, { maxLength: 2 })).map(([text, cuts]) => cuts.reduce(splice, text));
}

test('the JSON parser agrees with JSON.parse, except on repeated members', () => {
  const rounded = (_, value) => (value instanceof JsonNumber ? Number(value.text) : value);
  const outcome = (parse, text) => {
    try {
      return JSON.stringify(parse(text), rounded);
    } catch {
      return undefined;
    }
  };
  forAll(damaged(fc.json({ maxDepth: 4, stringUnit: 'binary' })), RUNS * 4, (text) => {
    if (refusal(() => parseJson(text))?.message.endsWith('appears twice')) return;
    expect(outcome(parseJson, text)).toBe(outcome(JSON.parse, text));
  });
});

test.each([
  ['JSON', 'json', fromJson, (data) => encodeJson(data)],
  ['forgiven JSON', 'json', (text) => fromJson(text, { forgiving: true }), (data) => encodeJson(data)],
  ['XML', 'xml', fromXml, (data) => encodeXml(shop, data)],
])('damaged %s is refused with a DataError, or else has a canonical form', (_, format, decode, encode) => {
  const canonical = (text) => [...encode(decode(text))].join('');
  forAll(damaged(fc.constantFrom(...documents.map((document) => document[format]))), RUNS, (text) => {
    if (refusal(() => decode(text))) return;
    refusal(() => validateWhole(shop, decode(text)));
    expect(canonical(canonical(text))).toBe(canonical(text));
  });
});

test('any legal text survives JSON and XML', () => {
  forAll(yangText, RUNS, (text) => {
    const data = { 'shop:stock': { item: [{ name: text }] } };
    expect(fromJson([...encodeJson(data)].join(''))).toEqual(data);
    expect(fromXml([...encodeXml(shop, data)].join(''))).toEqual(data);
  });
});

const paths = fc
  .tuple(yangText, fc.nat(65535), yangText)
  .map(([name, ...batch]) => [
    { member: 'shop:stock' },
    { member: 'item', key: name },
    { member: 'batch', key: joinKey(batch) },
  ]);

test('a path reads back as it was written, whatever its keys', () => {
  forAll(paths, RUNS, (path) => {
    expect(parsePath(shop, formatPath(shop, path))).toEqual(path);
    if (path.some(({ key }) => key?.includes('"') && key.includes("'"))) return;
    expect(parseInstanceIdentifier(shop, formatInstanceIdentifier(shop, path))).toEqual(path);
  });
});

test('a damaged path is refused with a DataError, or else is a path', () => {
  forAll(damaged(paths.map((path) => formatPath(shop, path))), RUNS, (text) => {
    if (refusal(() => parsePath(shop, text))) return;
    expect(parsePath(shop, formatPath(shop, parsePath(shop, text)))).toEqual(parsePath(shop, text));
  });
});
