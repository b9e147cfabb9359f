import { defineConfig } from '@playwright/test';

export default defineConfig<{ shell: 'browser' | 'electron' }>({
  testDir: 'test/app',
  // One test works while the other waits for its page. More would only share the same cores.
  workers: 2,
  timeout: 150_000,
  expect: { timeout: 40_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: [['list'], ['./test/app/shell-report.ts']],
  use: { actionTimeout: 40_000 },
  projects: [
    { name: 'browser', use: { shell: 'browser' } },
    // Real windows share the focus and the clipboard.
    { name: 'electron', workers: 1, use: { shell: 'electron' } },
  ],
});
