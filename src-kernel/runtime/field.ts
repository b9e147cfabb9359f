import { wordsOf, type DataType } from '../data-types';
import { GROUP, type Layout } from '../ir/instructions';

/** A back end's memory, counted in words. Reads and writes take their turn among the launches. */
export interface Storage {
  write(first: number, data: Uint32Array): void;
  read(count: number, first?: number): Promise<Uint32Array<ArrayBuffer>>;
  /** One word as other threads can reach it, where they can. */
  shared?(word: number): Int32Array;
  release(): void;
}

/** Copies words without waiting, from the memory of a back end that shares it. */
export function readNow(storage: Storage, count: number, first: number): Uint32Array<ArrayBuffer> {
  const { buffer, byteOffset } = storage.shared!(first);
  return new Uint32Array(new Uint32Array(buffer, byteOffset, count));
}

let zeros: Uint32Array | undefined;

export function zeroWords(storage: Storage, first: number, count: number): void {
  zeros ??= new Uint32Array(1 << 16);
  for (let done = 0; done < count; done += zeros.length)
    storage.write(first + done, zeros.subarray(0, count - done));
}

/** The words that `length` elements take. There is always room for a whole number of groups, and for one. */
export function storedWords(type: DataType, length: number): number {
  return Math.max(1, wordsOf(type) * GROUP * Math.max(1, Math.ceil(length / GROUP)));
}

/** Calls `move` with each word's place when packed and when grouped. */
function forEachWord(count: number, words: number, move: (packed: number, grouped: number) => void): void {
  for (let element = 0; element < count; element++) {
    const start = (element - (element % GROUP)) * words + (element % GROUP);
    for (let word = 0; word < words; word++) move(element * words + word, start + word * GROUP);
  }
}

/** An array on a device, zero at first. The host always sees its elements packed, whatever the layout. */
export class Field<S extends Storage = Storage> {
  private readonly words: number;
  private held: S | undefined;

  constructor(
    readonly type: DataType,
    readonly length: number,
    readonly layout: Layout,
    storage: S,
    private readonly onDispose: () => void,
  ) {
    this.words = wordsOf(type);
    this.held = storage;
  }

  get storage(): S {
    if (!this.held) throw new Error(`A field of ${this.type.name} is used after dispose().`);
    return this.held;
  }

  private check(first: number, count: number): void {
    if (!Number.isInteger(count))
      throw new RangeError(`The data is not a whole number of ${this.type.name}.`);
    if (first < 0 || count < 0 || first + count > this.length) {
      throw new RangeError(
        `Elements ${first} to ${first + count - 1} are outside a field of ${this.length}.`,
      );
    }
  }

  /** Replaces the elements from `first` on. A grouped field is written in whole groups of four, or to its end. */
  write(data: ArrayBufferView, first: number = 0): void {
    const count = data.byteLength / (4 * this.words);
    this.check(first, count);
    const packed = new Uint32Array(data.buffer, data.byteOffset, data.byteLength / 4);
    if (this.layout === 'packed') return this.storage.write(first * this.words, packed);
    if (first % GROUP !== 0 || (count % GROUP !== 0 && first + count < this.length)) {
      throw new RangeError(`A grouped field is written in whole groups of ${GROUP}.`);
    }
    const grouped = new Uint32Array(storedWords(this.type, count));
    forEachWord(count, this.words, (from, to) => (grouped[to] = packed[from]));
    if (count > 0) this.storage.write(first * this.words, grouped);
  }

  /** A copy of the first `count` elements, as they are after the launches so far. */
  async read(count: number = this.length): Promise<ArrayBuffer> {
    this.check(0, count);
    if (this.layout === 'packed') return (await this.storage.read(count * this.words)).buffer;
    const grouped = await this.storage.read(storedWords(this.type, count));
    const packed = new Uint32Array(count * this.words);
    forEachWord(count, this.words, (to, from) => (packed[to] = grouped[from]));
    return packed.buffer;
  }

  dispose(): void {
    if (!this.held) return;
    this.held.release();
    this.held = undefined;
    this.onDispose();
  }
}
