import { tidy } from '../../design/quantity';

/** Maps a span of values to a span of pixels, and back. */
export class Axis {
  constructor(
    readonly low: number,
    readonly high: number,
    private readonly first: number,
    private readonly last: number,
  ) {}

  /** Around the values, with room to drag them further. */
  static around(values: readonly number[], margin: number, first: number, last: number): Axis {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const room = (high - low) * margin || Math.abs(low) / 2 || 1;
    return new Axis(low - room, high + room, first, last);
  }

  pixelOf(value: number): number {
    return this.first + ((value - this.low) / (this.high - this.low)) * (this.last - this.first);
  }

  /** Rounded to as many digits as a pixel can tell apart. */
  valueAt(pixel: number): number {
    const perPixel = (this.high - this.low) / (this.last - this.first);
    const step = 10 ** Math.floor(Math.log10(Math.abs(perPixel)));
    return tidy(Math.round((this.low + (pixel - this.first) * perPixel) / step) * step);
  }

  /** Round values, at least `spacing` pixels and `finest` apart. */
  ticks(spacing: number, finest = 0): number[] {
    const rough = Math.max(finest, ((this.high - this.low) * spacing) / Math.abs(this.last - this.first));
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
    const from = Math.ceil(this.low / step);
    const count = Math.floor(this.high / step) - from + 1;
    return Array.from({ length: count }, (_, index) => tidy((from + index) * step));
  }
}
