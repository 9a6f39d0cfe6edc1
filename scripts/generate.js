// Writes the files that are derived from yang/. `npm run generate` compiles the loader first.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { loadSchema } from '../dist/yang/load.js';
import { generatedFiles, TYPES_FOLDER } from './generate/files.js';

const inProject = (path) => new URL(`../${path}`, import.meta.url);

const files = await generatedFiles(loadSchema());
rmSync(inProject(TYPES_FOLDER), { recursive: true, force: true });
for (const [path, text] of files) {
  mkdirSync(new URL('.', inProject(path)), { recursive: true });
  writeFileSync(inProject(path), text);
}
