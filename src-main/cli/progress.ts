import type { CookProgress } from '../../src-engine/cook/cook';
import { counted, formatClock } from './figures';
import { printable } from './terminal';

const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';
/** The least time between two redraws on a terminal, and between two lines in a log. */
const INTERVAL_MILLISECONDS = { terminal: 50, log: 2000 };

function describe({ wedge, frame, done, total, particles, secondsLeft }: CookProgress): string {
  const filled = Math.floor((BAR_WIDTH * done) / total);
  const parts = [`[${'#'.repeat(filled).padEnd(BAR_WIDTH, '-')}] ${done}/${total}`];
  if (secondsLeft !== undefined && done < total) parts.push(`${formatClock(secondsLeft)} left`);
  if (wedge) parts.push(`wedge ${wedge}`);
  parts.push(
    done > 0
      ? `frame ${frame}${particles > 0 ? `  ${counted(particles, 'particle')}` : ''}`
      : `catching up, at frame ${frame}`,
  );
  return parts.join('  ');
}

/** One line that is redrawn on a terminal; elsewhere, a line every few seconds. */
export class ProgressBar {
  private drawnAt = -Infinity;
  private estimated = false;
  private readonly live: boolean;

  constructor(private readonly stream: NodeJS.WriteStream) {
    this.live = stream.isTTY && process.env.TERM !== 'dumb';
  }

  update(progress: CookProgress): void {
    const news = progress.done === progress.total || (!this.estimated && progress.secondsLeft !== undefined);
    if (!news && performance.now() - this.drawnAt < INTERVAL_MILLISECONDS[this.live ? 'terminal' : 'log'])
      return;
    this.drawnAt = performance.now();
    this.estimated ||= progress.secondsLeft !== undefined;
    const line = describe(progress);
    this.stream.write(this.live ? CLEAR_LINE + line.slice(0, (this.stream.columns || 80) - 1) : `${line}\n`);
  }

  /** Prints a line that stays. */
  say(text: string): void {
    this.clear();
    this.stream.write(`${printable(text)}\n`);
  }

  clear(): void {
    if (this.live) this.stream.write(CLEAR_LINE);
  }
}
