// npm run bench [-- PART... SCENE...]: builds the benchmark, which then installs its peers, and runs it.
import { ensureBrowser } from '../scripts/browser.js';
import { ensureDependencies } from '../scripts/freshness.js';
import { root, say, step } from '../scripts/project.js';

const allParts = ['cpu', 'webgpu', 'preview', 'kernels', 'surface', 'tracer'];
const allScenes = ['liquid', 'mixed'];
const asked = process.argv.slice(2);
const unknown = asked.find((word) => ![...allParts, ...allScenes].includes(word));
if (unknown) {
  say(`there is no benchmark "${unknown}". Choose from ${allParts.join(', ')}; and ${allScenes.join(', ')}.`);
  process.exit(2);
}
const [parts, scenes] = [allParts, allScenes].map((all) =>
  all.some((word) => asked.includes(word)) ? all.filter((word) => asked.includes(word)) : all,
);

ensureDependencies();
const { build } = await import('vite');
const bundle = (folder, options) =>
  build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    build: { outDir: `.cache/bench/${folder}`, minify: false, ...options },
  });
await bundle('node', { ssr: 'bench/main.ts' });
if (parts.includes('webgpu')) {
  await ensureBrowser();
  await bundle('page', { lib: { entry: 'bench/page.ts', formats: ['es'], fileName: 'page' } });
}
process.exit(
  step(process.execPath, ['.cache/bench/node/main.js', ...parts, ...scenes], { stdio: 'inherit' }) ? 0 : 1,
);
