import type { IpcMainInvokeEvent, Session, WebContents } from 'electron';
import { isOurs } from './address';

/** Pasting nodes, and holding the pointer while a number is scrubbed. */
const permissions = new Set(['clipboard-read', 'clipboard-sanitized-write', 'pointerLock']);

/** Electron grants every permission until it is given handlers. */
export function guardSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, permission, reply, { requestingUrl }) =>
    reply(permissions.has(permission) && isOurs(requestingUrl)),
  );
  session.setPermissionCheckHandler(
    (_contents, permission, from) => permissions.has(permission) && isOurs(from),
  );
}

/** The page is the whole app: it goes nowhere, and opens nothing. */
export function guardContents(contents: WebContents): void {
  contents.on('will-frame-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}

/** Only the top frame of our own page may speak to the main process. */
export function checkSender({ senderFrame }: IpcMainInvokeEvent): void {
  if (senderFrame?.parent !== null || !isOurs(senderFrame.url)) throw new Error('The sender is not Moraine.');
}
