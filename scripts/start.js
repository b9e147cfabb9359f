// npm start [-- ARGS]: sets up a fresh clone, then runs `moraine ARGS`.
import { ensureBuilt, ensureDependencies } from './freshness.js';

const headless = ['render', 'check', 'inspect', 'examples', 'doctor', 'submit'].includes(process.argv[2]);

ensureDependencies();
ensureBuilt(headless ? ['cli'] : ['cli', 'main', 'preload', 'renderer']);

// npm runs scripts in the package's folder, but the user's paths are relative to where they typed.
process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv.length === 2) process.env.MORAINE_EXAMPLE ??= 'first';
await import('../bin/moraine.js');
