import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { say, step } from './project.js';
import { installSystemPackage, onPath } from './system-package.js';

const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const usualPlaces = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

async function findChromium() {
  const { chromium } = await import('@playwright/test');
  const candidates = [process.env.MORAINE_CHROMIUM, ...names.map(onPath), ...usualPlaces];
  return [...candidates, chromium.executablePath()].find((path) => path && existsSync(path));
}

function installChromium() {
  if (installSystemPackage('chromium')) return;
  say("no Chromium found; downloading Playwright's (playwright install chromium)");
  step(process.execPath, ['node_modules/@playwright/test/cli.js', 'install', '--no-shell', 'chromium']);
}

/**
 * Chromium ships SwiftShader, a Vulkan driver that runs on the CPU and that Dawn can use too.
 * @param {string} chromium
 */
function findSoftwareVulkan(chromium) {
  return [dirname(realpathSync(chromium)), '/usr/lib/chromium', '/usr/lib64/chromium-browser']
    .map((folder) => join(folder, 'vk_swiftshader_icd.json'))
    .find(existsSync);
}

/** Dawn reaches any Vulkan driver through the system's loader, which Chromium does not need and so does not bring. */
function ensureVulkanLoader() {
  const { stdout: libraries } = spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' });
  if (!libraries || libraries.includes('libvulkan.so.1') || installSystemPackage('libvulkan1')) return;
  say('WebGPU in Node needs the Vulkan loader. Install the package libvulkan1, or vulkan-loader.');
}

/** Finds or installs Chromium, and names it and its Vulkan driver in this process's environment. */
export async function ensureBrowser() {
  if (!(await findChromium())) installChromium();
  const chromium = await findChromium();
  if (!chromium) {
    say('could not find or install Chromium. Install it, or set MORAINE_CHROMIUM to its path.');
    process.exit(1);
  }
  process.env.MORAINE_CHROMIUM = chromium;
  say(`using the browser ${chromium}`);

  if (process.platform === 'linux') ensureVulkanLoader();
  const vulkan = process.env.VK_ICD_FILENAMES ?? findSoftwareVulkan(chromium);
  if (vulkan) process.env.VK_ICD_FILENAMES = vulkan;
  say(
    vulkan
      ? `using the Vulkan driver ${vulkan} for WebGPU (VK_ICD_FILENAMES)`
      : "no software Vulkan driver found; WebGPU tests use this machine's GPU",
  );
}
