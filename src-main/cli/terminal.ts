import { constants } from 'node:os';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm hands on the Ctrl-C that the terminal has already delivered, and the echo is not a second press. */
const ECHO_MILLISECONDS = 1000;

export class Interrupted extends Error {
  readonly status: number;

  constructor(signal: NodeJS.Signals) {
    super('interrupted. The frames that were finished are kept; an unfinished video is not.');
    this.status = 128 + constants.signals[signal];
  }
}

/** Runs a task that Ctrl-C asks to stop. A second Ctrl-C does not wait for it. */
export async function interruptible<T>(task: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let firstAt: number | undefined;
  const stop = (signal: NodeJS.Signals): void => {
    const reason = new Interrupted(signal);
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MILLISECONDS) process.exit(reason.status);
    controller.abort(reason);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  return task(controller.signal);
}

/** Names from a project must not be able to drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '?');
}

export function print(lines: readonly string[]): void {
  console.log(printable(lines.join('\n')));
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, undefined, 2));
}
