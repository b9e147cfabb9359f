/** A parameter as a function of time, in seconds since the timeline's first frame. */
export interface Signal<T> {
  /** False when `at` gives the same value at every time. */
  readonly varies: boolean;
  at(seconds: number): T;
}

export function constant<T>(value: T): Signal<T> {
  return { varies: false, at: () => value };
}
