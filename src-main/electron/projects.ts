import { fileURLToPath } from 'node:url';
import { resolve } from 'pathe';

/** The projects on Electron's command line, as absolute paths. A Linux desktop may give them as URLs. */
export function projectsIn(argv: readonly string[], defaultApp: boolean): string[] {
  // Until it is packaged, the app is itself Electron's first argument.
  return argv
    .filter((word) => !word.startsWith('-'))
    .slice(defaultApp ? 2 : 1)
    .map((word) => resolve(word.startsWith('file://') ? fileURLToPath(word) : word));
}
