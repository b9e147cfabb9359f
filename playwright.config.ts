import { defineConfig } from '@playwright/test';

export default defineConfig<{ shell: 'browser' | 'electron' }>({
  testDir: 'test/app',
  // The solver and a software GPU each want every core.
  workers: 1,
  timeout: 150_000,
  expect: { timeout: 40_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: [['list'], ['./test/app/shell-report.ts']],
  use: { actionTimeout: 40_000 },
  projects: [
    { name: 'browser', use: { shell: 'browser' } },
    { name: 'electron', use: { shell: 'electron' } },
  ],
});
