import { readdirSync, readFileSync } from 'node:fs';
import { BUILT_IN_MODULES } from './compile/built-in.js';
import { Library, parseSource } from './compile/library.js';
import { buildSchema } from './compile/nodes.js';
import type { Schema } from './schema.js';

/** The same from src/yang/ and from dist/yang/. */
const MODULE_FOLDER = new URL('../../yang/', import.meta.url);

/** Compiles our yang/ folder and these further modules. Throws an error that names the module and line. */
export function loadSchema(extra: readonly string[] = []): Schema {
  const files = readdirSync(MODULE_FOLDER).filter((file) => file.endsWith('.yang'));
  const own = files.sort().map((file) => readFileSync(new URL(file, MODULE_FOLDER), 'utf8'));
  return compileSchema(own, extra);
}

/** Compiles only these modules, which may import the built-in ones. */
export function compileSchema(own: readonly string[], extra: readonly string[] = []): Schema {
  const sources = [
    ...own.map((text) => parseSource(text, 'own')),
    ...extra.map((text) => parseSource(text, 'extra')),
    ...BUILT_IN_MODULES.map((text) => parseSource(text, 'built-in')),
  ];
  return buildSchema(new Library(sources));
}
