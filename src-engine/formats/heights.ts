import { convertIndexedToRgb, decode, hasPngSignature } from 'fast-png';
import { InputError, messageOf } from '../errors';

const MAX_SIDE = 4097;

/** From 0 to 1, row after row. */
export interface Heights {
  readonly columns: number;
  readonly rows: number;
  readonly values: Float32Array;
}

/** The first channel of a PNG, as it is stored: heights are data, and have no gamma. */
export function readHeights(bytes: Uint8Array, name: string): Heights {
  if (bytes.length < 24 || !hasPngSignature(bytes)) throw new InputError(`${name}: it is not a PNG file.`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [columns, rows] = [view.getUint32(16), view.getUint32(20)];
  if (Math.min(columns, rows) < 2 || Math.max(columns, rows) > MAX_SIDE) {
    throw new InputError(
      `${name}: it is ${columns} x ${rows} pixels, and each side must be 2 to ${MAX_SIDE}. Resize it.`,
    );
  }
  try {
    const png = decode(bytes);
    if (png.depth < 8 && !png.palette) throw new Error(`it has only ${png.depth} bits`);
    const [data, white] = png.palette ? [convertIndexedToRgb(png), 255] : [png.data, 2 ** png.depth - 1];
    const channels = data.length / (columns * rows);
    return {
      columns,
      rows,
      values: new Float32Array(columns * rows).map((_, i) => data[i * channels] / white),
    };
  } catch (error) {
    throw new InputError(
      `${name}: it cannot be read (${messageOf(error)}). Save it again as a grey PNG of 8 or 16 bits.`,
    );
  }
}
