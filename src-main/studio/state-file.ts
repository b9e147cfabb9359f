import { readFile } from 'node:fs/promises';
import type { z } from 'zod';
import { writeFile } from '../host/files';

/** Undefined if the file is absent or damaged: the app starts without its own records. */
export async function readState<T>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
  try {
    return schema.parse(JSON.parse(await readFile(path, 'utf8')));
  } catch {
    return undefined;
  }
}

export function writeState(path: string, value: unknown): Promise<void> {
  return writeFile(path, Buffer.from(JSON.stringify(value)));
}
