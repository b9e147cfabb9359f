#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const entry = resolve(import.meta.dirname, '..', process.env.MORAINE_OUT ?? 'out', 'cli/main.js');
if (!existsSync(entry)) {
  console.error(`moraine: ${entry} is missing. Run "npm run build" first.`);
  process.exit(1);
}
await import(pathToFileURL(entry).href);
