import { chromium, type Page } from '@playwright/test';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ensurePackage, TAICHI_JS } from './install';

/** WebGPU needs a secure origin. Playwright answers its requests, so nothing listens there. */
export const ORIGIN = 'http://localhost';
const BUNDLE = '.cache/bench/page';
const hardware = ['--enable-unsafe-webgpu', '--enable-features=Vulkan'];
export const software = [
  ...hardware,
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
];

/** Opens bench/page.ts in Chromium: on its GPU, or else on its software adapter. */
export async function inBrowser<T>(use: (page: Page, hardware: boolean) => Promise<T>): Promise<T> {
  const files = new Map([
    ...readdirSync(BUNDLE).map((name) => [`/${name}`, join(BUNDLE, name)] as const),
    ['/taichi.js', join(ensurePackage(TAICHI_JS), 'dist/taichi.js')],
    // taichi.js compiles the text of functions, which therefore must not pass through a bundler.
    ['/taichi-js-mpm.js', 'bench/taichi-js-mpm.js'],
  ]);
  for (const args of [hardware, software]) {
    const browser = await chromium.launch({ executablePath: process.env.MORAINE_CHROMIUM, args });
    try {
      const page = await browser.newPage();
      page.on(
        'console',
        (message) => ['error', 'warning'].includes(message.type()) && console.error(message.text()),
      );
      await page.route('**', (route) => {
        const path = files.get(new URL(route.request().url()).pathname);
        return route.fulfill(
          path
            ? { path }
            : { contentType: 'text/html', body: '<script type="module" src="/page.js"></script>' },
        );
      });
      await page.goto(ORIGIN);
      await page.waitForFunction(() => 'race' in window);
      const hasGpu = await page.evaluate(
        async () => (await navigator.gpu.requestAdapter())?.info.isFallbackAdapter === false,
      );
      if (args === hardware && !hasGpu) continue;
      return await use(page, args === hardware);
    } finally {
      await browser.close();
    }
  }
  throw new Error('Chromium offers no WebGPU adapter.');
}
