// npm run dist [-- ELECTRON-BUILDER ARGS]: makes the desktop installers in dist/.
import { join } from 'node:path';
import { ensureBuilt, ensureDependencies } from './freshness.js';
import { root, step } from './project.js';

const packaging = join(root, 'packaging');

ensureDependencies();
ensureDependencies(packaging);
ensureBuilt();
const args = ['node_modules/electron-builder/cli.js', '--config', 'config.js', ...process.argv.slice(2)];
process.exitCode = step(process.execPath, args, { cwd: packaging, stdio: 'inherit' }) ? 0 : 1;
