/** Times are in seconds. */
export interface ProfileRow {
  readonly kind: 'scope' | 'kernel';
  readonly name: string;
  /** For a kernel, the innermost scope that was open when it was launched. */
  readonly scope?: string;
  readonly min: number;
  readonly mean: number;
  readonly max: number;
  readonly count: number;
  readonly total: number;
}

export interface ProfileOptions {
  /** How many of the first records of each name to discard. */
  readonly warmup?: number;
}

interface Tally extends Pick<ProfileRow, 'kind' | 'name' | 'scope'> {
  skip: number;
  min: number;
  max: number;
  count: number;
  total: number;
}

function duration(seconds: number): string {
  if (seconds >= 1) return `${seconds.toFixed(3)} s`;
  return seconds >= 1e-3 ? `${(seconds * 1e3).toFixed(2)} ms` : `${(seconds * 1e6).toFixed(1)} us`;
}

/** Times scopes by the clock and, as a device's `profiler`, each kernel that the device launches. */
export class Profiler {
  private readonly tallies = new Map<string, Tally>();
  private readonly open: { name: string; started: number; options: ProfileOptions }[] = [];

  constructor(
    private readonly options: ProfileOptions = {},
    /** Waits for the work that a scope has launched. */
    private readonly settle: () => Promise<void> = async () => {},
  ) {}

  get currentScope(): string | undefined {
    return this.open.at(-1)?.name;
  }

  record(
    { kind, name, scope }: Pick<ProfileRow, 'kind' | 'name' | 'scope'>,
    seconds: number,
    { warmup = this.options.warmup ?? 0 }: ProfileOptions = {},
  ): void {
    const key = JSON.stringify([kind, name, scope]);
    const tally = this.tallies.get(key) ?? {
      kind,
      name,
      scope,
      skip: warmup,
      min: Infinity,
      max: 0,
      count: 0,
      total: 0,
    };
    this.tallies.set(key, tally);
    if (tally.skip-- > 0) return;
    tally.min = Math.min(tally.min, seconds);
    tally.max = Math.max(tally.max, seconds);
    tally.total += seconds;
    tally.count++;
  }

  start(name: string, options: ProfileOptions = {}): void {
    this.open.push({ name, options, started: performance.now() });
  }

  stop(name: string): void {
    const at = this.open.findLastIndex((scope) => scope.name === name);
    if (at < 0) throw new Error(`The scope '${name}' is stopped, but was not started.`);
    const [{ started, options }] = this.open.splice(at, 1);
    this.record({ kind: 'scope', name }, (performance.now() - started) / 1000, options);
  }

  async scope<T>(name: string, work: () => T | Promise<T>, options?: ProfileOptions): Promise<T> {
    this.start(name, options);
    try {
      const result = await work();
      await this.settle();
      return result;
    } finally {
      this.stop(name);
    }
  }

  /** The function, with each call in a scope. */
  timed<A extends unknown[], T>(
    name: string,
    work: (...args: A) => T | Promise<T>,
    options?: ProfileOptions,
  ): (...args: A) => Promise<T> {
    return (...args) => this.scope(name, () => work(...args), options);
  }

  /** Longest total first. */
  rows(): ProfileRow[] {
    return [...this.tallies.values()]
      .filter(({ count }) => count > 0)
      .map(({ kind, name, scope, min, max, count, total }) => ({
        kind,
        name,
        scope,
        min,
        mean: total / count,
        max,
        count,
        total,
      }))
      .sort((a, b) => b.total - a.total);
  }

  table(): string {
    const line = (cells: readonly string[], name: string): string =>
      [...cells.map((cell) => cell.padStart(10)), name].join('  ');
    const lines = this.rows().map(({ kind, name, scope, min, mean, max, count, total }) =>
      line(
        [...[min, mean, max].map(duration), String(count), duration(total)],
        kind === 'scope' ? name : `${scope === undefined ? '' : `${scope}: `}${name}()`,
      ),
    );
    return [line(['min', 'mean', 'max', 'count', 'total'], 'name'), ...lines].join('\n');
  }

  clear(): void {
    this.tallies.clear();
  }
}
