import { CapacityError } from '../../runtime/device';

/** Causes first: a buffer that found no room makes every later use of it a validation error. */
const FILTERS = ['out-of-memory', 'internal', 'validation'] as const;
/** WebGPU settles promises in no fixed order, so a read may be refused just before the loss is announced. */
const ANNOUNCEMENT_MILLISECONDS = 100;

/**
 * Learns of a device's failures before any result is believed. WebGPU drops a whole submission that has an
 * error and goes on, and may raise `uncapturederror` late or never, so all work runs inside error scopes.
 * What was dropped cannot be replayed: after any failure the device counts as lost.
 */
export class FaultWatch {
  private failure: Error | undefined;
  private readonly loss: Promise<void>;
  private checked: Promise<void> = Promise.resolve();

  constructor(
    private readonly gpu: GPUDevice,
    private readonly onLost: (error: Error) => void,
  ) {
    this.loss = gpu.lost.then(({ message }) =>
      this.fail(new Error(`The GPU device was lost${message && ` (${message.trim().split('\n')[0]})`}.`)),
    );
    this.openScopes();
  }

  /** Waits for `work` and for the verdict on all calls so far, and throws the first failure in place of its echoes. */
  async settle(work: Promise<unknown>): Promise<void> {
    const [outcome] = await Promise.allSettled([work, this.check()]);
    if (outcome.status === 'rejected' && !this.failure) {
      await Promise.race([this.loss, new Promise((late) => setTimeout(late, ANNOUNCEMENT_MILLISECONDS))]);
      this.fail(new Error(`WebGPU failed: ${(outcome.reason as Error).message}`));
    }
    if (this.failure) throw this.failure;
  }

  private fail(error: Error): void {
    if (!this.failure) this.onLost((this.failure = error));
  }

  private openScopes(): void {
    for (const filter of [...FILTERS].reverse()) this.gpu.pushErrorScope(filter);
  }

  private check(): Promise<void> {
    // Some implementations reject once the device is gone, where the specification gives null.
    const caught = Promise.all(FILTERS.map(() => this.gpu.popErrorScope().catch(() => null)));
    this.openScopes();
    return (this.checked = this.checked.then(async () => {
      const [noRoom, ...others] = await caught;
      if (noRoom) this.fail(new CapacityError('The GPU is out of memory.'));
      for (const error of others) if (error) this.fail(new Error(`WebGPU failed: ${error.message}`));
    }));
  }
}
