import { test as base, expect } from '@playwright/test';
import { obstacleTo } from './shells';
import { Studio } from './studio';

export { expect };

export const test = base.extend({
  shell: ['browser', { option: true }],
  /** More switches for Chromium. */
  flags: [[], { option: true }],

  async studio({ shell, flags }, use, info) {
    const obstacle = obstacleTo(shell);
    base.skip(obstacle !== undefined, obstacle);
    const studio = new Studio(shell, { flags });
    await use(studio);
    if (info.status !== info.expectedStatus) {
      await studio.page?.screenshot({ path: info.outputPath('failure.png') }).catch(() => {});
    }
    await studio.dispose();
    expect(studio.errors, 'errors in the page').toEqual([]);
  },
});
