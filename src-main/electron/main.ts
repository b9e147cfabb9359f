import { app, BrowserWindow, ipcMain, Menu, nativeTheme, protocol, session } from 'electron';
import { dirname, extname, resolve } from 'pathe';
import type { PathRequest, WindowState } from '../../src-engine/bridge/desktop';
import type { Access } from '../studio/access';
import { installedPlaces } from '../studio/places';
import { refuse } from '../studio/respond';
import { openStudio } from '../studio/studio';
import { isOurs, scheme } from './address';
import { channels } from './channels';
import { pickPath } from './dialogs';
import { checkSender, guardContents, guardSession } from './guards';
import { closeWithoutAsking, noteState, openWindow } from './window';

function handle<Argument>(
  channel: string,
  answer: (window: BrowserWindow, argument: Argument) => unknown,
): void {
  ipcMain.handle(channel, (event, argument: Argument) => {
    checkSender(event);
    const window = BrowserWindow.fromWebContents(event.sender);
    return window ? answer(window, argument) : undefined;
  });
}

function answerPages(access: Access): void {
  handle(channels.pickPath, async (window, request: PathRequest) => {
    const picked = await pickPath(window, request);
    if (picked === undefined) return undefined;
    const path = resolve(picked);
    access.grant(request.mode === 'folder' ? path : dirname(path));
    return path;
  });
  handle(channels.dropped, (_window, dropped: string) => {
    if (dropped === '') return undefined;
    const path = resolve(dropped);
    if (extname(path).toLowerCase() === '.moraine') access.grant(dirname(path));
    return path;
  });
  handle<WindowState>(channels.report, noteState);
  handle(channels.openWindow, () => openWindow(false));
  handle(channels.closeWindow, closeWithoutAsking);
}

function start(): void {
  // Until it is packaged, the app is itself Electron's first argument.
  const file = process.argv.filter((word) => !word.startsWith('-'))[process.defaultApp ? 2 : 1];
  const studio = openStudio({
    file: file && resolve(file),
    folders: [resolve(app.getPath('documents'), 'Moraine')],
    places: installedPlaces(),
    desktop: true,
  });
  protocol.handle(scheme, (request: Request & { initiatorOrigin?: string }) => {
    // A request with no initiator is one that Electron itself made, to load a window.
    const allowed = isOurs(request.url) && isOurs(request.initiatorOrigin ?? request.url);
    if (!allowed) return refuse(403, 'Other sites may not use Moraine.');
    return studio.respond(new URL(request.url).pathname.slice(1), request);
  });
  guardSession(session.defaultSession);
  answerPages(studio.access);
  nativeTheme.themeSource = 'dark';
  app.once('will-quit', (event) => {
    event.preventDefault();
    void studio.close().finally(() => app.exit());
  });
  openWindow(true);
}

// All of this must happen before the app is ready.
app.setName('Moraine');
app.enableSandbox();
Menu.setApplicationMenu(null);
protocol.registerSchemesAsPrivileged([
  { scheme, privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true } },
]);
// Some releases of Electron do not isolate a page that asks for it, and the CPU back end needs shared memory.
const linux = process.platform === 'linux';
app.commandLine.appendSwitch('enable-features', linux ? 'SharedArrayBuffer,Vulkan' : 'SharedArrayBuffer');
// On Linux, Chromium offers WebGPU unasked on only some GPUs.
if (linux) app.commandLine.appendSwitch('enable-unsafe-webgpu');

app.on('web-contents-created', (_event, contents) => guardContents(contents));
app.on('window-all-closed', () => app.quit());
// Not awaited: Electron is not ready until this module has finished loading.
void app.whenReady().then(start);
