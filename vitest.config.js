import { defineConfig } from 'vitest/config';

/** Generous, because tests wait for conditions: the limit is only reached when something is broken. */
const timeouts = (ms) => ({ testTimeout: ms, hookTimeout: ms });
const fuzzing = Object.keys(process.env).some((name) => name.startsWith('PCEGATE_FUZZ_'));

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: 'unit',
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
