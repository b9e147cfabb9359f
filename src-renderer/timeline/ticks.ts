/** The multiples of the smallest of 1, 2, 5, 10, 20... that stand at least `gap` frames apart. */
export function ticksBetween(first: number, last: number, gap: number): number[] {
  const power = 10 ** Math.floor(Math.log10(Math.max(gap, 1)));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= gap)!;
  const start = Math.ceil(first / step);
  return Array.from({ length: Math.floor(last / step) - start + 1 }, (_, index) => (start + index) * step);
}
