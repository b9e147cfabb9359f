import type { CommandLine } from 'electron';

/** Asks Chromium for what the two back ends need. It must be called before the app is ready. */
export function enableBackEnds(commandLine: CommandLine, platform: string, env: NodeJS.ProcessEnv): void {
  // A switch holds one value, so the user's own features would be lost. Some releases of Electron
  // do not isolate a page that asks for it, and the CPU back end needs shared memory.
  const features = [commandLine.getSwitchValue('enable-features'), 'SharedArrayBuffer'];
  if (platform === 'linux') {
    // Chromium offers WebGPU unasked on only some GPUs.
    commandLine.appendSwitch('enable-unsafe-webgpu');
    // On Wayland it cannot draw with Vulkan, and no window appears.
    const display = commandLine.getSwitchValue('ozone-platform') || env.XDG_SESSION_TYPE;
    if (display === 'x11') features.push('Vulkan');
  }
  commandLine.appendSwitch('enable-features', features.filter(Boolean).join(','));
}
