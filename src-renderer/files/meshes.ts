import { basename, extname, join } from 'pathe';
import { services } from '../bridge/shell';

/** Keeps a copy in the folder's `meshes`, never over a different file. Gives its path. */
export async function keepCopy(folder: string, name: string, bytes: Uint8Array): Promise<string> {
  const suffix = extname(name);
  for (let number = 1; ; number++) {
    const path = join(
      folder,
      'meshes',
      number === 1 ? basename(name) : `${basename(name, suffix)}-${number}${suffix}`,
    );
    const status = await services.stat(path);
    if (!status) await services.writeFile(path, bytes);
    else if (status.size !== bytes.length) continue;
    else if ((await services.readFile(path)).some((byte, at) => byte !== bytes[at])) continue;
    return path;
  }
}
