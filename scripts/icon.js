// node scripts/icon.js: draws packaging/icon.png again from packaging/icon.svg.
import { chromium } from '@playwright/test';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureBrowser } from './browser.js';
import { root } from './project.js';

await ensureBrowser();
const browser = await chromium.launch({ executablePath: process.env.MORAINE_CHROMIUM });
const page = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
await page.goto(pathToFileURL(join(root, 'packaging/icon.svg')).href);
await page.screenshot({ path: join(root, 'packaging/icon.png'), omitBackground: true });
await browser.close();
