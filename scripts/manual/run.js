// npm run manual: works the app, and makes the manual's pictures and its page of shortcuts again.
import { ensureBrowser } from '../browser.js';
import { ensureBuilt, ensureDependencies } from '../freshness.js';
import { step } from '../project.js';

ensureDependencies();
await ensureBrowser();
ensureBuilt(['cli', 'renderer']);
const args = ['test', '--config', 'scripts/manual/playwright.config.js', ...process.argv.slice(2)];
if (!step(process.execPath, ['node_modules/@playwright/test/cli.js', ...args], { stdio: 'inherit' }))
  process.exit(1);
