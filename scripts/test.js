// npm test [-- unit|app [ARGS]]: sets up a fresh clone, then runs vitest and Playwright.
import { ensureBrowser } from './browser.js';
import { ensureBuilt, ensureDependencies } from './freshness.js';
import { say, step } from './project.js';

const suites = {
  unit: ['node_modules/vitest/vitest.mjs', 'run'],
  app: ['node_modules/@playwright/test/cli.js', 'test'],
};

const [only, ...args] = process.argv.slice(2);
if (only !== undefined && !Object.hasOwn(suites, only)) {
  say(`there is no suite "${only}". Use: npm test [-- unit|app [ARGS]]`);
  process.exit(2);
}

ensureDependencies();
await ensureBrowser();
ensureBuilt(['cli', 'kernel', 'main', 'preload', 'renderer']);

const failed = Object.entries(suites)
  .filter(([name]) => only === undefined || name === only)
  .filter(([, command]) => !step(process.execPath, [...command, ...args], { stdio: 'inherit' }))
  .map(([name]) => name);
if (failed.length > 0) {
  say(`failed: ${failed.join(' and ')} tests`);
  process.exit(1);
}
