import { convertIndexedToRgb, decode, hasPngSignature } from 'fast-png';
import { decode as decodeJpeg } from 'jpeg-js';
import { InputError, messageOf } from '../errors';
import type { Canvas } from './canvas';

const MOST_MEGAPIXELS = 34;

interface Decoded {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
  readonly white: number;
}

function decodePicture(bytes: Uint8Array): Decoded {
  if (bytes[0] === 0xff && bytes[1] === 0xd8)
    return { ...decodeJpeg(bytes, { useTArray: true, maxResolutionInMP: MOST_MEGAPIXELS }), white: 255 };
  if (bytes.length < 24 || !hasPngSignature(bytes)) throw new Error('it is neither a PNG nor a JPEG');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint32(16) * view.getUint32(20) > 1e6 * MOST_MEGAPIXELS)
    throw new Error(`it has over ${MOST_MEGAPIXELS} million pixels`);
  const png = decode(bytes);
  if (png.palette) return { ...png, data: convertIndexedToRgb(png), white: 255 };
  if (png.depth < 8) throw new Error(`it has only ${png.depth} bits`);
  return { ...png, white: 2 ** png.depth - 1 };
}

export function readPicture(bytes: Uint8Array, name: string): Canvas {
  try {
    const { width, height, data, white } = decodePicture(bytes);
    const channels = data.length / (width * height);
    const values = new Float32Array(4 * width * height);
    for (let x = 0, to = 0; x < width; x++) {
      for (let row = height - 1; row >= 0; row--) {
        const from = channels * (row * width + x);
        for (let channel = 0; channel < 3; channel++)
          values[to++] = data[from + (channels > 2 ? channel : 0)] / white;
        values[to++] = channels % 2 === 0 ? data[from + channels - 1] / white : 1;
      }
    }
    return { width, height, values };
  } catch (error) {
    throw new InputError(
      `${name}: it cannot be read (${messageOf(error)}). Save it again as a PNG or a JPEG.`,
    );
  }
}
