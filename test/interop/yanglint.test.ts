import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { withDefaults } from '../../src/yang/defaults.js';
import { encodeJson } from '../../src/yang/json/encode.js';
import { loadSchema } from '../../src/yang/load.js';
import { decodeElements } from '../../src/yang/xml/decode.js';
import { encodeXml } from '../../src/yang/xml/encode.js';
import { parseXml } from '../../src/yang/xml/parse.js';
import { reference } from '../support/reference.js';
import { scratchFolder } from '../support/scratch.js';
import { DocumentMaker } from '../yang/documents.js';
import { seededRandom } from '../yang/seeded.js';
import { fromJson, refusal, shop, SHOP_FILES, validateWhole } from '../yang/shop.js';
import { runs } from '../support/fuzz.js';

const OUR_FOLDER = fileURLToPath(new URL('../../yang', import.meta.url));
const OUR_FILES = readdirSync(OUR_FOLDER).map((file) => join(OUR_FOLDER, file));
const DOCUMENTS = runs(600);

function yanglint(...args) {
  const { error, status, stdout, stderr } = spawnSync('yanglint', ['-p', reference('ietf-yang'), ...args], {
    encoding: 'utf8',
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

/** libyang sorts some lists, and leaves out some empty containers. */
function normalized(value) {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((item) => JSON.stringify(normalized(item))).sort();
  const members = Object.entries(value).map(([name, member]) => [name, normalized(member)]);
  return Object.fromEntries(members.filter(([, member]) => !['{}', '[]'].includes(JSON.stringify(member))).sort());
}

test('yanglint accepts our modules without a warning', () => {
  expect(yanglint(...OUR_FILES)).toEqual({ status: 0, stdout: '', stderr: '' });
});

describe.each([
  ['our modules', loadSchema(), OUR_FILES],
  ['modules that use every statement', shop, SHOP_FILES],
])('with %s', (_, schema, files) => {
  const codecs = {
    json: { decode: (text) => fromJson(text, {}, schema), encode: (data) => encodeJson(data) },
    xml: { decode: (text) => decodeElements(schema, parseXml(text)), encode: (data) => encodeXml(schema, data) },
  };

  test.each(['json', 'xml'])(
    'we accept the %s that yanglint accepts, and read the same values and defaults',
    (format) => {
      const { decode, encode } = codecs[format];
      const file = join(scratchFolder(), `document.${format}`);
      const judge = (text) => {
        writeFileSync(file, text);
        const { status, stdout, stderr } = yanglint('-t', 'config', '-f', 'json', '-d', 'all', ...files, file);
        return status === 0 ? { data: normalized(JSON.parse(stdout || '{}')) } : { error: stderr };
      };
      const maker = new DocumentMaker(schema, seededRandom());
      const disagreements = [];
      let accepted = 0;
      for (let i = 0; i < DOCUMENTS; i++) {
        const text = maker.make()[format];
        const error = refusal(() => validateWhole(schema, decode(text)))?.message;
        const data = error ? undefined : normalized(withDefaults(schema, [], decode(text)));
        const verdicts = [judge(text)];
        // What we write of a document must mean the same again.
        if (data && accepted++ % 4 === 0) verdicts.push(judge([...encode(decode(text))].join('')));
        const other = verdicts.find((verdict) => JSON.stringify(verdict.data) !== JSON.stringify(data));
        if (other) disagreements.push({ text, ours: error ?? data, theirs: other.error ?? other.data });
      }
      expect(disagreements).toEqual([]);
      expect(accepted).toBeGreaterThan(DOCUMENTS / 10);
      expect(accepted).toBeLessThan(DOCUMENTS * 0.9);
    },
  );
});
