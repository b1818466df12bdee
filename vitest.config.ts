import { defineConfig } from 'vitest/config';

// Dawn is a native addon that cannot be shared between threads, so tests run in processes.
export default defineConfig({
  test: { pool: 'forks', include: ['test/**/*.test.ts'], testTimeout: 120_000 },
});
