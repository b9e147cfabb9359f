import { joinBytes, type Pieces } from '../contents';
import type { ParticleFrame } from '../simulation/frame';

const ARRAYS = { Float32Array, Int32Array, Uint32Array, Uint8Array };

/** Stands in the header for a typed array. */
interface Placeholder {
  readonly $array: keyof typeof ARRAYS;
  readonly at: number;
  readonly bytes: number;
}

/** The length of a JSON header, the header, then the bytes of the typed arrays, wherever in the frame they are. */
export function framePieces(frame: ParticleFrame): Pieces<readonly Uint8Array[]> {
  const arrays: Uint8Array[] = [];
  let at = 0;
  const json = JSON.stringify(frame, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    at += value.byteLength;
    return {
      $array: (value as Uint8Array)[Symbol.toStringTag],
      at: at - value.byteLength,
      bytes: value.byteLength,
    };
  });
  const header = new TextEncoder().encode(json);
  const parts = [new Uint8Array(Uint32Array.of(header.length).buffer), header, ...arrays];
  return { size: 4 + header.length + at, read: () => parts };
}

export function encodeFrame(frame: ParticleFrame): Uint8Array {
  return joinBytes(framePieces(frame).read());
}

export function decodeFrame(encoded: Uint8Array): ParticleFrame {
  const start = 4 + new DataView(encoded.buffer, encoded.byteOffset).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(encoded.subarray(4, start)), (_, value: Placeholder | null) => {
    if (!value?.$array) return value;
    const aligned = new Uint8Array(encoded.subarray(start + value.at, start + value.at + value.bytes));
    return new ARRAYS[value.$array](aligned.buffer);
  }) as ParticleFrame;
}
