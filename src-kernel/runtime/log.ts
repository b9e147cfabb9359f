import type { Position } from '../frontend/compile-error';
import { LOG, type Message } from '../frontend/reports';
import { readNow, type Field, type Storage } from './field';

/** A failed assertion, an index out of bounds, a loop that does not end, or a full layout. */
export class KernelError extends Error implements Position {
  override readonly name = 'KernelError';
  readonly file: string;
  readonly line: number;
  readonly column: number;

  constructor(
    /** The message without its position. */
    readonly reason: string,
    { file, line, column }: Position,
  ) {
    super(`${file}:${line}:${column}: ${reason}`);
    [this.file, this.line, this.column] = [file, line, column];
  }
}

/** The host's end of what kernels print and report. */
export class Log {
  private readonly messages: Message[] = [];
  /** Whether a kernel that may write to it has run since it was read. */
  dirty = false;

  constructor(readonly field: Field) {}

  /** Gives the number of the first. */
  register(messages: readonly Message[]): number {
    return this.messages.push(...messages) - messages.length;
  }

  /** Prints what has been printed, and throws the first failure, once. */
  async drain(): Promise<void> {
    if (!this.dirty) return;
    this.tell(await this.take((storage) => storage.read(LOG.words)));
  }

  /** The same without waiting, on the CPU back end. */
  drainNow(): void {
    const head = readNow(this.field.storage, LOG.failure, 0);
    if (head[LOG.failed] || head[LOG.used]) this.tell(this.take((storage) => readNow(storage, LOG.words, 0)));
  }

  private take<T>(read: (storage: Storage) => T): T {
    this.dirty = false;
    const { storage } = this.field;
    const words = read(storage);
    storage.write(0, new Uint32Array(LOG.failure));
    return words;
  }

  private tell(words: Uint32Array): void {
    const wanted = LOG.lines + words[LOG.used];
    for (let at = LOG.lines; at < wanted;) {
      const message = at < LOG.words ? this.messages[words[at]] : undefined;
      if (!message || at + message.words >= LOG.words) {
        this.messages[words[LOG.lines]].print(
          '... and more, which did not fit. Print less, or sync more often.',
        );
        break;
      }
      message.print(message.format(words.subarray(at + 1)));
      at += 1 + message.words;
    }
    if (words[LOG.failed] === 0) return;
    const failure = this.messages[words[LOG.failure]];
    throw new KernelError(failure.format(words.subarray(LOG.failure + 1)), failure.position);
  }
}
