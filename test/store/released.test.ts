import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { test } from 'vitest';
import { expectOpensWhole } from './saved-network.js';

const fixture = (name) => gunzipSync(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));

// Made by test/interop/faults/saved-network.test.ts. Never make it again: users have such stores.
test("a controller's store of format 1 opens whole, with the same labels, and working routers are sent nothing", () =>
  expectOpensWhole(fixture('network-1.mdb.gz'), JSON.parse(fixture('network-1.json.gz'))));
