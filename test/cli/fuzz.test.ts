import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readDataFile } from '../../src/cli/data-file.js';
import { UsageError } from '../../src/cli/errors.js';
import { resolveSettings } from '../../src/cli/settings/resolve.js';
import { readCapture } from '../../src/files/capture/read.js';
import { FileError } from '../../src/files/text.js';
import { loadSchema } from '../../src/yang/load.js';
import { fuzzing } from '../support/fuzz.js';
import { scratchFile } from '../support/scratch.js';

const schema = loadSchema();
const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8');
const USERS =
  'workers: 2\netcd: [a:2379]\nmax-request-size: 1MiB\nusers:\n  - { name: a, role: read-only, token: b }\n';

const junk = fc.oneof(
  fc.constantFrom(...'{}[]:-,"\'#&*!|>?%\n\t \0', '', '&a ', '*a', '<<: ', '? ', '!!binary ', '\n---\n', '__proto__'),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(12), junk), { minLength: 1, maxLength: 3 });
const damage = (text, [place, length, insert]) =>
  text.slice(0, place % text.length) + insert + text.slice((place % text.length) + length);

test.each([
  [
    'the example settings',
    example('settings.yaml').replace(/^ *#.*\n/gm, ''),
    (config) => resolveSettings({ config }, {}),
  ],
  ['settings with users', USERS, (config) => resolveSettings({ config }, {})],
  ['a data file', example('abilene-paths.yaml'), (path) => readDataFile(path, schema)],
  ['a hex dump', '0000  20 02 00 04 20 07 00 0c\n0008  0f 10 00 08 00 00 00 01\n', readCapture],
])('damage to %s is read, or refused in one line', async (_, sound, read) => {
  const path = scratchFile('damaged.yaml', '');
  const property = fc.asyncProperty(edits, async (list) => {
    writeFileSync(path, list.reduce(damage, sound));
    await read(path).catch((error) => {
      if (!(error instanceof FileError || error instanceof UsageError)) throw error;
      expect(error.message).not.toContain('\n');
    });
  });
  await fc.assert(property, fuzzing(4189, 60));
});
