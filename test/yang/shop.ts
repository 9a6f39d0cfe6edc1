import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { DataError } from '../../src/yang/error.js';
import { decodeMembers } from '../../src/yang/json/decode.js';
import { parseJson } from '../../src/yang/json/parse.js';
import { compileSchema } from '../../src/yang/load.js';
import { entryKey } from '../../src/yang/path.js';
import { Validator } from '../../src/yang/validate/validator.js';

/** Two modules that use every statement that we implement. */
export const SHOP_FILES = ['shop', 'shop-extras'].map((name) =>
  fileURLToPath(new URL(`modules/${name}.yang`, import.meta.url)),
);
export const shop = compileSchema(SHOP_FILES.map((file) => readFileSync(file, 'utf8')));

export const moduleText = (body, name = 'm') =>
  `module ${name} { yang-version 1.1; namespace "urn:${name}"; prefix ${name}; ${body} }`;

export const fromJson = (text, options = {}, schema = shop) => decodeMembers(schema, parseJson(text), options);

/** The `DataError` that an action throws, if any. Any other error fails the test. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof DataError) return error;
    throw error;
  }
}

/** The records of a configuration whose outermost lists are directly in its top containers. */
export function recordsOf(schema, config) {
  return Object.entries(config).flatMap(([member, content]) => {
    const lists = [...schema.children.get(member).children.values()].filter((node) => node.kind === 'list');
    const rest = Object.entries(content).filter(([name]) => !lists.some((list) => list.member === name));
    const entries = lists.flatMap((list) =>
      (content[list.member] ?? []).map((after) => ({
        path: [{ member }, { member: list.member, key: entryKey(list, after) }],
        after,
      })),
    );
    return [{ path: [{ member }], after: Object.fromEntries(rest) }, ...entries];
  });
}

export function validateWhole(schema, config) {
  new Validator(schema).validate(recordsOf(schema, config), config);
}
