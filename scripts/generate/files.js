import { format, resolveConfig } from 'prettier';
import { modelPage } from './model-page.js';
import { typeFiles } from './types.js';

export const TYPES_FOLDER = 'src/translate/generated';

/** The formatted text of everything that is derived from the schema, by its path in the project. */
export async function generatedFiles(schema) {
  const style = await resolveConfig(new URL(import.meta.url));
  const files = [...typeFiles(schema)].map(([module, text]) => [`${TYPES_FOLDER}/${module}.ts`, text]);
  files.push(['docs/model.md', modelPage(schema)]);
  const formatted = files.map(async ([filepath, text]) => [filepath, await format(text, { ...style, filepath })]);
  return new Map(await Promise.all(formatted));
}
