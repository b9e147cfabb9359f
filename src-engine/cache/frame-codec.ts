import type { ParticleFrame } from '../simulation/frame';

const ARRAYS = { Float32Array, Int32Array, Uint8Array };

interface Header {
  readonly plain: object;
  readonly arrays: [member: string, type: keyof typeof ARRAYS, bytes: number][];
}

/** The length of a JSON header, the header, then each typed array's bytes. New channels need no change here. */
export function encodeFrame(frame: ParticleFrame): Uint8Array {
  const members = Object.entries(frame);
  const arrays = members.filter((member): member is [string, Uint8Array] => ArrayBuffer.isView(member[1]));
  const header = new TextEncoder().encode(
    JSON.stringify({
      plain: Object.fromEntries(members.filter(([, value]) => !ArrayBuffer.isView(value))),
      arrays: arrays.map(([member, array]) => [member, array[Symbol.toStringTag], array.byteLength]),
    }),
  );
  const parts = [
    header,
    ...arrays.map(([, array]) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
  ];
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 4));
  new DataView(bytes.buffer).setUint32(0, header.length, true);
  let at = 4;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export function decodeFrame(bytes: Uint8Array): ParticleFrame {
  let at = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(4, at))) as Header;
  const arrays = header.arrays.map(([member, type, length]) => {
    const aligned = new Uint8Array(bytes.subarray(at, (at += length)));
    return [member, new ARRAYS[type](aligned.buffer)];
  });
  return { ...header.plain, ...Object.fromEntries(arrays) };
}
