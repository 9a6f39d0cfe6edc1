// Runs the parsers' property tests for longer, on a fresh seed or a given one: npm run fuzz -- [SEED [FILE...]]
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const FACTOR = 50;
const SUITES = [
  'test/pcep/properties.test.ts',
  'test/session/established.test.ts',
  'test/engine/fuzz.test.ts',
  'test/yang/fuzz.test.ts',
  'test/north/gnmi/paths.test.ts',
  'test/net/net.test.ts',
  'test/files/topology/fuzz.test.ts',
  'test/files/capture.test.ts',
  'test/cli/fuzz.test.ts',
];

const [seed = String(randomInt(2 ** 31)), ...files] = process.argv.slice(2);
if (!/^\d+$/.test(seed)) {
  console.error('usage: npm run fuzz -- [SEED [FILE...]], where SEED is a whole number');
  process.exit(2);
}
console.log(`Fuzzing with seed ${seed}.`);
const { status } = spawnSync(
  process.execPath,
  ['node_modules/vitest/vitest.mjs', 'run', '--project', 'unit', ...(files.length > 0 ? files : SUITES)],
  { stdio: 'inherit', env: { PCEGATE_FUZZ_FACTOR: String(FACTOR), ...process.env, PCEGATE_FUZZ_SEED: seed } },
);
if (status !== 0) console.error(`Failed with seed ${seed}. To repeat it: npm run fuzz -- ${seed}`);
process.exit(status ?? 1);
