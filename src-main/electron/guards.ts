import type { IpcMainInvokeEvent, Session, WebContents } from 'electron';
import { isOurs } from './address';

/** For copying nodes and code. Pasting needs none, as the page reads the clipboard only during a paste key. */
const mayUse = (permission: string, url: string): boolean =>
  permission === 'clipboard-sanitized-write' && isOurs(url);

/** Electron grants every permission until it is given handlers. */
export function guardSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, permission, reply, { requestingUrl }) =>
    reply(mayUse(permission, requestingUrl)),
  );
  session.setPermissionCheckHandler((_contents, permission, from) => mayUse(permission, from));
  // Or it would fetch dictionaries from the network, whatever a window's own preference.
  session.setSpellCheckerEnabled(false);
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
