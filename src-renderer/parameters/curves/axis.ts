import { tidy } from '../../design/quantity';
import { ticksBetween } from '../../timeline/ticks';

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
    const unit = 10 ** Math.floor(Math.log10(rough));
    return ticksBetween(this.low / unit, this.high / unit, rough / unit).map((tick) => tidy(tick * unit));
  }
}
