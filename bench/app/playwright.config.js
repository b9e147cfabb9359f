import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: '*.bench.js',
  outputDir: '../../test-results/bench',
  workers: 1,
  timeout: 300_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
});
