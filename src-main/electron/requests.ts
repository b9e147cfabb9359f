import { BrowserWindow, ipcMain } from 'electron';
import { dirname, extname, resolve } from 'pathe';
import { z } from 'zod';
import type { PathRequest, WindowState } from '../../src-engine/bridge/desktop';
import type { Access } from '../studio/access';
import { channels } from './channels';
import { pickPath } from './dialogs';
import { checkSender } from './guards';
import { closeWithoutAsking, noteState, openEmptyWindow } from './window';

const pathRequest: z.ZodType<PathRequest> = z.object({
  title: z.string(),
  mode: z.enum(['open', 'save', 'folder']),
  folder: z.string(),
  name: z.string().optional(),
  suffixes: z.array(z.string().startsWith('.')),
});

// Parsing drops every other key, so a page can give a native menu no role.
const menuCommand = z.object({
  id: z.string(),
  label: z.string(),
  shortcut: z.string().optional(),
  enabled: z.boolean(),
  checked: z.boolean().optional(),
});
const menuItem = z.union([menuCommand, z.object({ separator: z.literal(true) })]);
const windowState: z.ZodType<WindowState> = z.object({
  menus: z.array(z.object({ label: z.string(), items: z.array(menuItem) })),
  unsaved: z.boolean(),
  file: z.string().optional(),
});

function handle<Argument>(
  channel: string,
  shape: z.ZodType<Argument>,
  answer: (window: BrowserWindow, argument: Argument) => unknown,
): void {
  ipcMain.handle(channel, (event, argument: unknown) => {
    checkSender(event);
    const window = BrowserWindow.fromWebContents(event.sender);
    return window ? answer(window, shape.parse(argument)) : undefined;
  });
}

/** Answers the preload script's side of `Desktop`. */
export function answerPages(access: Access): void {
  handle(channels.pickPath, pathRequest, async (window, request) => {
    const picked = await pickPath(window, request);
    if (picked === undefined) return undefined;
    const path = resolve(picked);
    access.grant(request.mode === 'folder' ? path : dirname(path));
    return path;
  });
  handle(channels.dropped, z.string(), (_window, dropped) => {
    if (dropped === '') return undefined;
    const path = resolve(dropped);
    if (extname(path).toLowerCase() === '.moraine') access.grant(dirname(path));
    return path;
  });
  handle(channels.report, windowState, noteState);
  handle(channels.openWindow, z.void(), openEmptyWindow);
  handle(channels.closeWindow, z.void(), closeWithoutAsking);
}
