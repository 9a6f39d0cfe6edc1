import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** What each folder of src/ may import besides base/ and net/. cli/ wires everything together and may import all. */
const LAYERS = {
  base: [],
  net: [],
  files: [],
  pcep: [],
  session: ['pcep'],
  routing: [],
  store: [],
  engine: ['pcep', 'session', 'routing', 'store'],
  yang: [],
  datastore: ['yang'],
  translate: ['engine', 'datastore', 'yang'],
  north: ['datastore', 'yang'],
  pcc: ['pcep', 'session'],
};

const zones = Object.entries(LAYERS).map(([layer, allowed]) => ({
  target: `./src/${layer}`,
  from: './src',
  except: [...new Set([layer, 'base', 'net', ...allowed])].map((folder) => `./${folder}`),
  message: `src/${layer} may import only: ${['base', 'net', ...allowed].join(', ')} (docs/architecture.md).`,
}));

export default defineConfig(
  { ignores: ['dist', '.tools'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked, importX.flatConfigs.typescript],
    languageOptions: { parserOptions: { projectService: true } },
    settings: { 'import-x/resolver-next': [createTypeScriptImportResolver()] },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: 'error',
    },
  },
);
