import { defineConfig } from 'vitest/config';

/** Generous, because tests wait for conditions: the limit is only reached when something is broken. */
const timeouts = (ms) => ({ testTimeout: ms, hookTimeout: ms });

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/interop/**'], ...timeouts(60_000) },
      },
      {
        test: { name: 'interop', include: ['test/interop/**/*.test.ts'], ...timeouts(300_000) },
      },
    ],
  },
});
