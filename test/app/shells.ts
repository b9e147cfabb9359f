import { _electron, chromium } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { findElectron } from '../../src-main/electron/binary';

const root = resolve(import.meta.dirname, '../..');
export const command = join(root, 'bin/moraine.js');

/** A software GPU, so that every machine draws alike. It is for the viewport: the page is faster without it. */
const softwareGl = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-gpu-compositing'];
export const softwareWebGpu = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  // As in src-main/host/devices.ts: it halves the time that the solver's shaders take to compile.
  '--disable-dawn-features=use_vulkan_zero_initialize_workgroup_memory_extension',
];

/** Each shell starts the app and gives: its page, a way to answer a file dialog, and two ways to end. */
export const shells = {
  async browser({ folder, file, env, flags, viewport }) {
    const args = [command, 'serve', ...(file ? [file] : []), '--allow', folder];
    const server = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
    let complaint = '';
    server.stderr.on('data', (text) => (complaint += text));
    const exited = once(server, 'exit');
    const [url] = await Promise.race([
      once(createInterface(server.stdout), 'line'),
      exited.then(() => Promise.reject(new Error(`moraine serve stopped: ${complaint}`))),
    ]);
    const browser = await chromium
      .launch({ executablePath: process.env.MORAINE_CHROMIUM, args: [...softwareGl, ...flags] })
      .catch((error) => Promise.reject((server.kill(), error)));
    const context = await browser.newContext({
      viewport,
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    const page = await context.newPage();
    const end = async (signal) => {
      server.kill(signal);
      await Promise.all([exited, browser.close()]);
    };
    return {
      page,
      load: () => page.goto(url),
      async pick(path, ask) {
        await ask();
        const name = page.getByRole('textbox', { name: 'File name' });
        await name.fill(path);
        await name.press('Enter');
      },
      close: () => end('SIGTERM'),
      crash: () => end('SIGKILL'),
    };
  },

  async electron({ file, env, flags, viewport, home }) {
    const main = resolve(root, process.env.MORAINE_OUT ?? 'out', 'main/index.js');
    const app = await _electron.launch({
      executablePath: findElectron().path,
      args: [
        main,
        ...(file ? [file] : []),
        `--user-data-dir=${join(home, 'electron')}`,
        ...softwareGl,
        ...flags,
      ],
      env,
    });
    const page = await app.firstWindow();
    await page.setViewportSize(viewport);
    const child = app.process();
    const exited = once(child, 'exit');
    const crash = async () => {
      child.kill('SIGKILL');
      await exited;
    };
    return {
      page,
      load: () => page.waitForLoadState(),
      async pick(path, ask) {
        // Playwright cannot reach a native dialog, so the main process is given its answer.
        await app.evaluate(({ dialog }, filePath) => {
          dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
          dialog.showSaveDialog = async () => ({ canceled: false, filePath });
        }, path);
        await ask();
      },
      async close() {
        // Unlike quitting, this does not ask about unsaved work.
        await app.evaluate(({ app }) => app.exit()).catch(() => {});
        await exited;
      },
      crash,
    };
  },
};

/** Why the shell cannot be tested here, if it cannot. */
export function obstacleTo(shell) {
  if (shell !== 'electron') return undefined;
  const { reason } = findElectron();
  if (reason) return `Electron cannot run: ${reason}`;
  const headless = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
  return headless ? 'Electron cannot run: there is no display' : undefined;
}
