import { encode } from 'fast-png';
import type { Image } from '../render/image';

/** Pictures are opaque, so the file has no alpha channel. */
export function writePng({ width, height, pixels }: Image): Uint8Array {
  const data = new Uint8Array(3 * width * height);
  for (let from = 0, to = 0; to < data.length; from++) if (from % 4 < 3) data[to++] = pixels[from];
  return encode({ width, height, data, channels: 3, depth: 8 });
}
