import { appendFile, open } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';
import { framePath } from '../../src-engine/cook/frame-path';
import { messageOf } from '../../src-engine/errors';
import { writePng } from '../../src-engine/formats/png';
import { writeFile } from './files';
import { discard } from './staging';

/** A quick copy of the pictures sent to an encoder, so that hours of rendering do not die with it. */
export class Spool {
  private readonly lengths: number[] = [];
  private adding = Promise.resolve();
  private open = true;

  constructor(
    private readonly path: string,
    private readonly size: { readonly width: number; readonly height: number },
  ) {}

  /** Never rejects: the video may well fit on a disk where this copy does not. */
  add(pixels: Uint8Array): Promise<void> {
    return (this.adding = this.adding.then(async () => {
      if (!this.open) return;
      try {
        const packed = await promisify(deflateRaw)(pixels, { level: 1 });
        await appendFile(this.path, packed);
        this.lengths.push(packed.length);
      } catch {
        this.open = false;
        this.lengths.length = 0;
        await discard(this.path);
      }
    }));
  }

  /** Writes the pictures as PNG files, and gives a sentence on how that went. */
  async rescue(folder: string): Promise<string> {
    if (this.lengths.length === 0) return '';
    try {
      const file = await open(this.path);
      try {
        for (const [i, length] of this.lengths.entries()) {
          const { buffer } = await file.read(Buffer.alloc(length), 0, length);
          const png = writePng({ ...this.size, pixels: await promisify(inflateRaw)(buffer) });
          await writeFile(join(folder, framePath('$F4.png', i + 1)), png);
        }
      } finally {
        await file.close();
      }
      return `The pictures made so far are in ${folder}.`;
    } catch (error) {
      return `The pictures made so far could not be kept. ${messageOf(error)}`;
    } finally {
      await this.remove();
    }
  }

  async remove(): Promise<void> {
    this.open = false;
    await this.adding;
    this.lengths.length = 0;
    await discard(this.path);
  }
}
