import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => {
  // The long runs are left out unless asked for, by `--mode validation` or by path.
  const long = mode === 'validation' || process.argv.some((word) => /^(\.\/)?validation\b/.test(word));
  const timeout = long ? 1_800_000 : 120_000;
  return {
    test: {
      // Dawn is a native addon that cannot be shared between threads, so tests run in processes.
      pool: 'forks',
      maxWorkers: Math.min(4, availableParallelism()),
      include: [long ? 'validation/**/*.test.ts' : 'test/**/*.test.ts'],
      testTimeout: timeout,
      hookTimeout: timeout,
    },
  };
});
