import { connect } from '../../src-engine/bridge/client';
import type { Desktop } from '../../src-engine/bridge/desktop';

/** Where the shell answers. Under `moraine serve` the address holds the token. */
export const shellAddress = new URL('.', location.href).href;

export const services = connect(shellAddress);

/** Electron's window, menus and dialogs. Absent in a browser. */
export const desktop = (window as { moraineDesktop?: Desktop }).moraineDesktop;

export const isDesktop = desktop !== undefined;

export async function readBlob(path: string): Promise<Blob> {
  return new Blob([(await services.readFile(path)) as Uint8Array<ArrayBuffer>]);
}
