import { readdir } from 'node:fs/promises';
import { InputError } from '../../src-engine/errors';
import type { FolderName } from '../../src-engine/graph/input-files';
import { codeOf, describeFileError } from './file-errors';

export async function namesIn(folder: string): Promise<FolderName[]> {
  try {
    const entries = await readdir(folder, { withFileTypes: true });
    return entries.map((entry) => ({ name: entry.name, link: entry.isSymbolicLink() }));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error))) return [];
    throw new InputError(describeFileError('read', folder, error));
  }
}
