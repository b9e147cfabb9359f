import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: 'pages.js',
  outputDir: '../../test-results/manual',
  workers: 1,
  timeout: 900_000,
  expect: { timeout: 600_000 },
  use: { actionTimeout: 30_000 },
});
