import { defineConfig } from 'vitest/config';

// Checks against outside programs, which the tests install under .cache/.
export default defineConfig({
  test: {
    include: ['test/peers/*.test.ts'],
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 900_000,
  },
});
