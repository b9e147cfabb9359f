import type { Example } from '../../src-engine/bridge/services';
import { readBlob, services } from '../bridge/shell';

/** With each thumbnail as an address that an image can show. */
export async function loadExamples(): Promise<Example[]> {
  return Promise.all(
    (await services.examples()).map(async (example) => ({
      ...example,
      thumbnail: example.thumbnail && URL.createObjectURL(await readBlob(example.thumbnail)),
    })),
  );
}
