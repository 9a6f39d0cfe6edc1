import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { PROTO_FOLDER, startServer } from '../../support/grpc.js';
import { scratchFile } from '../../support/scratch.js';
import { tool } from '../../support/tools.js';
import { beside, GO_MODULE, python } from './programs.js';

const describe = async (...args) => JSON.parse(await python('descriptors.py', ...args));
const without = (definitions, pattern) =>
  Object.fromEntries(Object.entries(definitions).filter(([name]) => !pattern.test(name)));

/** Our definitions as protoc reads them. */
function compiled(folder) {
  const set = scratchFile('ours.binpb', '');
  const files = readdirSync(PROTO_FOLDER, { recursive: true }).filter(
    (name) => name.startsWith(folder) && name.endsWith('.proto'),
  );
  execFileSync(tool('python'), ['-m', 'grpc_tools.protoc', `-I${PROTO_FOLDER}`, `-o${set}`, ...files]);
  return describe('set', set);
}

it("defines gNMI field for field as pygnmi does, but for what changed after pygnmi's version 0.8", async () => {
  const [ours, theirs] = [await compiled('gnmi'), await describe('pygnmi')];
  expect(without(ours, /union_replace|commit|depth/i)).toEqual(without(theirs, /alias/i));
});

it("defines gNMI field for field as OpenConfig's Go package does, but for the config subscription extension", async () => {
  const set = execFileSync('go', ['run', beside('descriptors.go')], { cwd: GO_MODULE });
  const theirs = await describe('set', scratchFile('theirs.binpb', set));
  expect(await compiled('gnmi')).toEqual(without(theirs, /config_?subscription/i));
});

it('describes by reflection what protoc makes of proto/, in descriptors that Python accepts', async () => {
  const reflected = await describe('reflection', (await startServer()).address);
  expect(without(reflected, /^(google|grpc)\./)).toEqual(await compiled(''));
  expect(reflected).toHaveProperty(['grpc.health.v1.Health.Check']);
});
