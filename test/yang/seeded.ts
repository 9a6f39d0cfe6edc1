import fc from 'fast-check';
import { fuzzing, seedOr } from '../support/fuzz.js';

const SEED = 7950;

export function forAll(arbitrary, usualRuns, check) {
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    fuzzing(SEED, usualRuns),
  );
}

/** Like `Math.random`, but the same on every run. */
export function seededRandom() {
  const [numbers] = fc.sample(fc.noShrink(fc.noBias(fc.infiniteStream(fc.nat(2 ** 30 - 1)))), {
    seed: seedOr(SEED),
    numRuns: 1,
  });
  return () => numbers.next().value / 2 ** 30;
}
