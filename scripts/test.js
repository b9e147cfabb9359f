// npm test [-- unit|app|install [ARGS]]: sets up a fresh clone, then runs the suite named, or else unit and app.
import { ensureBrowser } from './browser.js';
import { ensureBuilt, ensureDependencies } from './freshness.js';
import { say, step } from './project.js';

const suites = {
  unit: ['node_modules/vitest/vitest.mjs', 'run'],
  app: ['node_modules/@playwright/test/cli.js', 'test'],
  install: ['node_modules/vitest/vitest.mjs', 'run', '--config', 'test/install/vitest.config.ts'],
};

const [only, ...args] = process.argv.slice(2);
if (only !== undefined && !Object.hasOwn(suites, only)) {
  say(`there is no suite "${only}". Use: npm test [-- unit|app|install [ARGS]]`);
  process.exit(2);
}

ensureDependencies();
await ensureBrowser();
ensureBuilt();

const failed = (only ? [only] : ['unit', 'app']).filter(
  (name) => !step(process.execPath, [...suites[name], ...args], { stdio: 'inherit' }),
);
if (failed.length > 0) {
  say(`failed: ${failed.join(' and ')} tests`);
  process.exit(1);
}
