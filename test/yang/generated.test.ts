import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generatedFiles, TYPES_FOLDER } from '../../scripts/generate/files.js';
import { loadSchema } from '../../src/yang/load.js';

const inProject = (path) => new URL(`../../${path}`, import.meta.url);

test('the generated types and docs/model.md match yang/', async () => {
  const paths = [...readdirSync(inProject(TYPES_FOLDER)).map((file) => `${TYPES_FOLDER}/${file}`), 'docs/model.md'];
  const committed = Object.fromEntries(paths.map((path) => [path, readFileSync(inProject(path), 'utf8')]));
  expect(committed, 'run `npm run generate`').toEqual(Object.fromEntries(await generatedFiles(loadSchema())));
});
