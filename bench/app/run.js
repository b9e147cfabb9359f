// npm run bench:app [-- NAME...]: how quickly the app answers. docs/app.md gives the method.
import { ensureBrowser } from '../../scripts/browser.js';
import { ensureBuilt, ensureDependencies } from '../../scripts/freshness.js';
import { step } from '../../scripts/project.js';

ensureDependencies();
await ensureBrowser();
ensureBuilt(['cli', 'renderer']);
const runner = ['node_modules/@playwright/test/cli.js', 'test', '--config', 'bench/app/playwright.config.js'];
process.exitCode = step(process.execPath, [...runner, ...process.argv.slice(2)], { stdio: 'inherit' })
  ? 0
  : 1;
