import { shallowRef } from 'vue';
import type { PathRequest } from '../../src-engine/bridge/desktop';
import { desktop } from '../bridge/shell';

/** The request that the in-page picker is showing. */
export const picking = shallowRef<PathRequest & { answer(path?: string): void }>();

/** Asks with the system's dialog, or in a browser with our own. Undefined if the user cancels. */
export function pickPath(request: PathRequest): Promise<string | undefined> {
  if (desktop) return desktop.pickPath(request);
  picking.value?.answer();
  return new Promise((resolve) => {
    picking.value = {
      ...request,
      answer(path) {
        picking.value = undefined;
        resolve(path);
      },
    };
  });
}

export function hasSuffix(name: string, suffixes: readonly string[]): boolean {
  return suffixes.length === 0 || suffixes.some((suffix) => name.toLowerCase().endsWith(suffix));
}
