import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import { resolve } from 'node:path';
import type { UserConfig } from 'vite';

const root = import.meta.dirname;
const out = resolve(root, process.env.MORAINE_OUT ?? 'out');

/** Chunks sit beside their entry, so that a path relative to `import.meta.url` is the same in all. */
const flat = { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' };

function forNode(folder: string, input: Record<string, string>): UserConfig {
  return {
    root,
    publicDir: false,
    build: {
      ssr: true,
      target: 'node20.19',
      outDir: resolve(out, folder),
      emptyOutDir: true,
      rolldownOptions: { input, output: flat },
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

/** The parts that run without Electron. scripts/build.js hands them to Vite itself. */
export const nodeParts = {
  cli: forNode('cli', { main: resolve(root, 'src-main/cli/main.ts') }),
  kernel: forNode('kernel', { index: resolve(root, 'src-kernel/index.ts') }),
};

export default defineConfig({
  main: {
    build: {
      target: 'node22',
      outDir: resolve(out, 'main'),
      emptyOutDir: true,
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
    publicDir: false,
    plugins: [vue()],
    worker: { format: 'es' },
    build: {
      target: 'chrome128',
      outDir: resolve(out, 'renderer'),
      emptyOutDir: true,
      chunkSizeWarningLimit: 8000,
      rolldownOptions: { input: resolve(root, 'src-renderer/index.html') },
    },
  },
});
