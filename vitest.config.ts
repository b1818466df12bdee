import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const MOCKING = 'test/package/dawn.test.ts';

export default defineConfig(({ mode }) => {
  // The long runs are left out unless asked for, by `--mode validation` or by path.
  const long = mode === 'validation' || process.argv.some((word) => /^(\.\/)?validation\b/.test(word));
  const timeout = long ? 1_800_000 : 120_000;
  const files = long ? '{test,validation}/**/*.test.ts' : 'test/**/*.test.ts';
  return {
    test: {
      // Dawn is a native addon that cannot be shared between threads, so tests run in processes.
      pool: 'forks',
      // Tests of the page and the command line spend much of their time waiting.
      maxWorkers: Math.min(4, availableParallelism() + Number(!long)),
      tags: [
        { name: 'slow', description: 'Left out of npm test, to keep it within five minutes. CI runs it.' },
        { name: 'long', description: 'Only npm run validate runs it.' },
      ],
      testTimeout: timeout,
      hookTimeout: timeout,
      projects: [
        // Files share a process, so that the source is loaded and optimised once. Only a mock needs one of its own.
        { extends: true, test: { name: 'shared', include: [files], exclude: [MOCKING], isolate: long } },
        { extends: true, test: { name: 'mocking', include: [MOCKING] } },
      ],
    },
  };
});
