import fc from 'fast-check';

const SEED = 7950;

export const runs = (usual) => Number(process.env.PCEGATE_FUZZ_RUNS ?? usual);

export function forAll(arbitrary, usualRuns, check) {
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { seed: SEED, numRuns: runs(usualRuns) },
  );
}

/** Like `Math.random`, but the same on every run. */
export function seededRandom() {
  const [numbers] = fc.sample(fc.noShrink(fc.noBias(fc.infiniteStream(fc.nat(2 ** 30 - 1)))), {
    seed: SEED,
    numRuns: 1,
  });
  return () => numbers.next().value / 2 ** 30;
}
