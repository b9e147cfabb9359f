import type { StoreContents } from './store';

const ARRAYS = ['coordinates', 'starts', 'particles', 'grid'] as const;

/** A length, that many bytes of JSON padded to a word, and then the store's arrays. It lasts one SOLVER_VERSION. */
export function encodeCheckpoint(state: object, contents: StoreContents): Uint8Array {
  const lengths = ARRAYS.map((name) => contents[name].length);
  const header = new TextEncoder().encode(JSON.stringify({ state, lengths }));
  let word = 1 + Math.ceil(header.length / 4);
  const words = new Uint32Array(lengths.reduce((sum, length) => sum + length, word));
  words[0] = header.length;
  const bytes = new Uint8Array(words.buffer);
  bytes.set(header, 4);
  for (const name of ARRAYS) {
    words.set(contents[name], word);
    word += contents[name].length;
  }
  return bytes;
}

export function decodeCheckpoint<State>(given: Uint8Array): { state: State; contents: StoreContents } {
  const bytes = given.byteOffset % 4 === 0 ? given : new Uint8Array(given);
  const words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const { state, lengths } = JSON.parse(new TextDecoder().decode(bytes.subarray(4, 4 + words[0])));
  let word = 1 + Math.ceil(words[0] / 4);
  const [coordinates, starts, particles, grid] = (lengths as number[]).map((length) =>
    words.subarray(word, (word += length)),
  );
  return {
    state,
    contents: { coordinates: new Int32Array(coordinates), starts: new Int32Array(starts), particles, grid },
  };
}
