import { defineConfig } from 'vitest/config';

/** Generous, because tests wait for conditions: the limit is only reached when something is broken. */
const timeouts = (ms) => ({ testTimeout: ms, hookTimeout: ms });
const fuzzing = Object.keys(process.env).some((name) => name.startsWith('PCEGATE_FUZZ_'));

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        // Loading the product again for each file would take longer than the tests do.
        test: {
          name: 'unit',
          isolate: false,
          include: ['test/**/*.test.ts'],
          exclude: ['test/interop/**'],
          ...timeouts(fuzzing ? 0 : 60_000),
        },
      },
      {
        test: { name: 'interop', include: ['test/interop/**/*.test.ts'], ...timeouts(300_000) },
      },
    ],
  },
});
