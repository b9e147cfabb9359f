import { formatNumber, tidy } from './quantity';

export interface NumberRange {
  min?: number;
  max?: number;
  /** Limits that the value may not reach. */
  above?: number;
  below?: number;
  integer?: boolean;
  /** The usual range, which sets the pace of scrubbing. */
  slider?: readonly [number, number];
  logarithmic?: boolean;
}

/** What the value fails to be, or undefined if it is allowed. */
export function rangeRefusal(value: number, { min, max, above, below }: NumberRange): string | undefined {
  if (min !== undefined && value < min) return `at least ${formatNumber(min)}`;
  if (max !== undefined && value > max) return `at most ${formatNumber(max)}`;
  if (above !== undefined && value <= above) return `more than ${formatNumber(above)}`;
  if (below !== undefined && value >= below) return `less than ${formatNumber(below)}`;
  return undefined;
}

/** The nearest allowed value. An exclusive limit has none, so past one there is no answer. */
export function constrain(value: number, range: NumberRange): number | undefined {
  const whole = range.integer ? Math.round(value) : tidy(value);
  const clamped = Math.min(range.max ?? Infinity, Math.max(range.min ?? -Infinity, whole));
  return rangeRefusal(clamped, range) || !Number.isFinite(clamped) ? undefined : clamped;
}

/** Moves a value by a number of steps of a round size. `fineness` scales the step. */
export function stepped(from: number, steps: number, range: NumberRange, fineness = 1): number | undefined {
  if (range.logarithmic && from > 0 && !range.integer) {
    return constrain(Number((from * 1.05 ** (steps * fineness)).toPrecision(fineness < 1 ? 4 : 3)), range);
  }
  const span = range.slider ? range.slider[1] - range.slider[0] : Math.max(1, Math.abs(from));
  const size = 10 ** Math.round(Math.log10(span / 100)) * fineness;
  const step = range.integer ? Math.max(1, size) : size;
  // Adding first and rounding after keeps 0.3 - 3 * 0.1 from leaving 1e-17.
  return constrain(Number((from + Math.round(steps) * step).toFixed(12)), range);
}
