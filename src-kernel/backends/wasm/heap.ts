import { CapacityError } from '../../runtime/device';
import { MAX_PAGES } from './encoding';
import { HEAP } from './memory-map';

const PAGE = 65_536;
/** A cache line, which also lets a group of four be loaded past the end of a field. */
const ALIGNMENT = 64;

export const HEAP_BYTES = MAX_PAGES * PAGE - HEAP - PAGE;

interface Span {
  start: number;
  end: number;
}

/** The memory that all threads share, handed out first fit. */
export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: HEAP / PAGE, maximum: MAX_PAGES, shared: true });
  /** In order of address. */
  private readonly free: Span[] = [{ start: HEAP, end: HEAP + HEAP_BYTES }];
  /** Memory above this has never been used, so it is zero and need not be touched. */
  private used = HEAP;

  words(address: number, count: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, address, count);
  }

  /** Zeroed memory. */
  allocate(bytes: number): Span {
    const size = Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT;
    const span = this.free.find(({ start, end }) => end - start >= size);
    if (!span)
      throw new CapacityError(
        `The CPU back end has 4 GiB in all, with no room for ${Math.ceil(bytes / 2 ** 20)} MiB more.`,
      );
    const { start } = span;
    const end = start + size;
    const missing = Math.ceil((end + ALIGNMENT - this.memory.buffer.byteLength) / PAGE);
    if (missing > 0) this.memory.grow(missing);
    if (start < this.used) this.words(start, (Math.min(end, this.used) - start) / 4).fill(0);
    this.used = Math.max(this.used, end);
    span.start = end;
    return { start, end };
  }

  release(span: Span): void {
    const spans = [...this.free.splice(0), { ...span }].sort((a, b) => a.start - b.start || a.end - b.end);
    for (const next of spans) {
      const last = this.free.at(-1);
      if (last?.end === next.start) last.end = next.end;
      else this.free.push(next);
    }
  }
}
