import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin, Rolldown, UserConfig } from 'vite';
import { dependencies, peerDependencies } from './package.json';

const root = import.meta.dirname;
const out = resolve(root, process.env.MORAINE_OUT ?? 'out');

/** Of all the code that decides where particles go, so that the disk cache serves no frame of older code. */
function engineDigest(): string {
  const digest = createHash('sha256');
  for (const layer of ['src-kernel', 'src-engine', 'nodes']) {
    const names = readdirSync(resolve(root, layer), { recursive: true, encoding: 'utf8' });
    for (const name of names.map((path) => path.replaceAll('\\', '/')).sort()) {
      if (!name.endsWith('.ts') || /^(render|bridge)\//.test(name)) continue;
      digest.update(`${layer}/${name}\0`).update(readFileSync(resolve(root, layer, name)));
    }
  }
  return digest.digest('hex');
}

const define = { 'import.meta.env.MORAINE_ENGINE_DIGEST': JSON.stringify(engineDigest()) };

/** Leaves out what is no news to someone who only wants to start the app. */
const quiet: Rolldown.InputOptions = {
  checks: { bundlerTimings: false },
  onLog(level, log, report) {
    // The glTF and Draco libraries have readers for Node too, which the page never calls.
    if (!/externalized for browser.*(@gltf-transform|draco3dgltf)/.test(log.message)) report(level, log);
  },
};

/** Chunks sit beside their entry, so that a path relative to `import.meta.url` is the same in all. */
const flat = { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' };

/** Every package but the `external` ones is built in: a development dependency is not there once Moraine is installed. */
function forNode(folder: string, input: Record<string, string>, external: string[]): UserConfig {
  return {
    root,
    define,
    publicDir: false,
    ssr: { noExternal: true, external },
    build: {
      ssr: true,
      target: 'node20.19',
      outDir: resolve(out, folder),
      emptyOutDir: true,
      rolldownOptions: { input, output: flat, ...quiet },
    },
    plugins: [
      {
        name: 'keep-electron-out',
        enforce: 'pre',
        resolveId(id, importer) {
          if (id === 'electron') this.error(`${importer} imports electron, but must run in plain Node.`);
        },
      },
    ],
  };
}

/** Vite leaves a page at its source's path. The shells serve it from the top of the folder. */
const liftPage: Plugin = {
  name: 'lift-page',
  enforce: 'post',
  generateBundle(_options, bundle) {
    const page = bundle['src-renderer/index.html'];
    if (page?.type !== 'asset') return;
    const source = String(page.source).replaceAll('"../assets/', '"./assets/');
    delete bundle[page.fileName];
    this.emitFile({ type: 'asset', fileName: 'index.html', source });
  },
};

/** The parts that run without Electron. scripts/build.js hands them to Vite itself. */
export const nodeParts = {
  cli: forNode('cli', { main: resolve(root, 'src-main/cli/main.ts') }, Object.keys(dependencies)),
  // The compiler's packages are built in, so that a page can import the library with no bundler of its own.
  kernel: forNode(
    'kernel',
    {
      index: resolve(root, 'src-kernel/api/index.ts'),
      node: resolve(root, 'src-main/host/kernel-library.ts'),
      tfjs: resolve(root, 'src-kernel/tfjs/index.ts'),
    },
    ['webgpu', ...Object.keys(peerDependencies)],
  ),
};

export default defineConfig({
  main: {
    define,
    // fflate's build for Node declares a `require`, and so does electron-vite in any bundle that uses one.
    resolve: { alias: [{ find: /^fflate$/, replacement: 'fflate/browser' }] },
    build: {
      target: 'node22',
      outDir: resolve(out, 'main'),
      emptyOutDir: true,
      // The desktop installers hold no node_modules.
      externalizeDeps: false,
      rolldownOptions: { input: { index: resolve(root, 'src-main/electron/main.ts') }, output: flat },
    },
  },
  preload: {
    build: {
      target: 'node22',
      outDir: resolve(out, 'preload'),
      emptyOutDir: true,
      // A sandboxed preload script must be one CommonJS file.
      externalizeDeps: false,
      rolldownOptions: {
        input: { index: resolve(root, 'src-main/preload/index.ts') },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    // The project's root, not src-renderer: kernel sources are globbed by their path from there.
    root,
    define,
    publicDir: false,
    plugins: [vue(), liftPage],
    worker: { format: 'es', rolldownOptions: quiet },
    build: {
      target: 'chrome128',
      outDir: resolve(out, 'renderer'),
      emptyOutDir: true,
      chunkSizeWarningLimit: 8000,
      rolldownOptions: { input: resolve(root, 'src-renderer/index.html'), ...quiet },
    },
  },
});
