import type { ParticleFrame } from '../simulation/frame';

interface Entry {
  readonly hash: string;
  readonly frame: ParticleFrame;
  readonly bytes: number;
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
  /** In order of last use. */
  private readonly entries = new Map<string, Entry>();
  private held = 0;

  constructor(private readonly maxBytes: number) {}

  get bytes(): number {
    return this.held;
  }

  get(hash: string, frame: number): ParticleFrame | undefined {
    const found = this.entries.get(`${hash} ${frame}`)?.frame;
    if (found) this.set(hash, found);
    return found;
  }

  set(hash: string, frame: ParticleFrame): void {
    const key = `${hash} ${frame.frame}`;
    const bytes = OVERHEAD + sizeOf(frame);
    this.remove(key);
    if (bytes > this.maxBytes) return;
    this.entries.set(key, { hash, frame, bytes });
    this.held += bytes;
    for (const oldest of this.entries.keys()) {
      if (this.held <= this.maxBytes) break;
      this.remove(oldest);
    }
  }

  /** The numbers of the frames held for a source, in order. */
  frames(hash: string): number[] {
    const held = [...this.entries.values()].filter((entry) => entry.hash === hash);
    return held.map((entry) => entry.frame.frame).sort((a, b) => a - b);
  }

  clear(): void {
    this.entries.clear();
    this.held = 0;
  }

  private remove(key: string): void {
    this.held -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }
}
