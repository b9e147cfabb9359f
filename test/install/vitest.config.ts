import { defineConfig } from 'vitest/config';

// Real installations from the npm registry, which are too slow for every run of the unit tests.
export default defineConfig({
  test: { include: ['test/install/*.check.ts'], maxWorkers: 2, testTimeout: 300_000, hookTimeout: 600_000 },
});
