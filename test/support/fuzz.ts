const { PCEGATE_FUZZ_SEED, PCEGATE_FUZZ_RUNS, PCEGATE_FUZZ_FACTOR = 1 } = process.env;

export const seedOr = (usual) => Number(PCEGATE_FUZZ_SEED ?? usual);

export const runs = (usual) => Number(PCEGATE_FUZZ_RUNS ?? usual * Number(PCEGATE_FUZZ_FACTOR));

/** The parameters of `fc.assert`: the usual ones, unless `npm run fuzz` asks for others. */
export const fuzzing = (seed, usualRuns) => ({ seed: seedOr(seed), numRuns: runs(usualRuns) });
