import type { ParticleFrame } from '../simulation/frame';
import { compactFrame, expandFrame, type CompactFrame } from './compact-frame';

interface Entry {
  readonly hash: string;
  readonly frame: number;
  bytes: number;
  /** One of these two. */
  exact?: ParticleFrame;
  compact?: CompactFrame;
  /** A frame that stays in view is asked for again and again. */
  expanded?: WeakRef<ParticleFrame>;
}

/** Charged for every frame, so that empty ones cannot pile up without bound. */
const OVERHEAD = 1024;

function sizeOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce<number>((sum, part) => sum + sizeOf(part), 0);
}

/**
 * Frames by their source's hash. Past the cap, the least recently used go first, so the frames from before
 * an edit are still there for an undo. Frames are shared: do not change them or transfer their buffers.
 */
export class FrameCache {
  /** The sources that are only looked at. Their frames are made compact before any is dropped. */
  onlyViewed: ReadonlySet<string> = new Set();
  /** In order of last use. */
  private readonly entries = new Map<string, Entry>();
  private held = 0;

  constructor(private readonly maxBytes: number) {}

  get bytes(): number {
    return this.held;
  }

  /** Only ever the very frame that was set. */
  get(hash: string, frame: number): ParticleFrame | undefined {
    return this.use(`${hash} ${frame}`)?.exact;
  }

  /** Any of `frames`. It may be rounded if its source is only viewed. */
  view(hash: string, frame: number): ParticleFrame | undefined {
    const entry = this.use(`${hash} ${frame}`);
    if (!entry?.compact || !this.onlyViewed.has(hash)) return entry?.exact;
    const expanded = entry.expanded?.deref() ?? expandFrame(entry.compact);
    entry.expanded = new WeakRef(expanded);
    return expanded;
  }

  set(hash: string, frame: ParticleFrame): void {
    const key = `${hash} ${frame.frame}`;
    const bytes = OVERHEAD + sizeOf(frame);
    this.remove(key);
    if (bytes > this.maxBytes) return;
    const newest = { hash, frame: frame.frame, exact: frame, bytes };
    this.entries.set(key, newest);
    this.held += bytes;
    this.makeRoom(newest);
  }

  /** The numbers of the frames held for a source, in order. */
  frames(hash: string): number[] {
    const usable = (entry: Entry): boolean =>
      entry.hash === hash && (!!entry.exact || this.onlyViewed.has(hash));
    return [...this.entries.values()]
      .filter(usable)
      .map(({ frame }) => frame)
      .sort((a, b) => a - b);
  }

  clear(): void {
    this.entries.clear();
    this.held = 0;
  }

  private use(key: string): Entry | undefined {
    const entry = this.entries.get(key);
    this.entries.delete(key);
    if (entry) this.entries.set(key, entry);
    return entry;
  }

  private makeRoom(newest: Entry): void {
    for (const [key, entry] of this.entries) {
      if (this.held <= this.maxBytes || entry === newest) break;
      if (this.onlyViewed.has(entry.hash)) this.shrink(entry);
      else this.remove(key);
    }
    for (const oldest of this.entries.keys()) {
      if (this.held <= this.maxBytes) break;
      this.remove(oldest);
    }
  }

  private shrink(entry: Entry): void {
    if (!entry.exact) return;
    const compact = compactFrame(entry.exact);
    const bytes = OVERHEAD + sizeOf(compact);
    this.held += bytes - entry.bytes;
    Object.assign(entry, { exact: undefined, compact, bytes });
  }

  private remove(key: string): void {
    this.held -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
