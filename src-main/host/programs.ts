import { delimiter, isAbsolute, join } from 'node:path';

/** Where a program may be. Only absolute entries count: a project's folder must not be able to supply it. */
export function placesOnPath(name: string): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return [...new Set(folders)].map((folder) =>
    join(folder, process.platform === 'win32' ? `${name}.exe` : name),
  );
}
