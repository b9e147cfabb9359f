import type { Derivative } from '../../layout/components';
import type { Field } from '../field';
import type { Session } from '../session';
import type { Call } from '../variant';
import { LostPaths } from './effects';
import { Recording } from './recording';

/** Every kernel call of a session passes through here, and is differentiated if a recording is under way. */
export class Interceptor {
  private current: Recording | undefined;
  /** 'paused' lets calls run as they are. While a tape is 'unwinding', any call would disturb it. */
  private state: 'recording' | 'paused' | 'unwinding' = 'paused';
  private diverted: ((call: Call) => void) | undefined;
  private openScopes = 0;
  private marks = 0;
  private readonly launches = new WeakSet<object>();

  constructor(private readonly session: Session) {}

  get recording(): Recording | undefined {
    return this.state === 'recording' ? this.current : undefined;
  }

  get isBusy(): boolean {
    return this.current !== undefined;
  }

  /** Unlike any before it, and unlike the zero that memory starts as. */
  nextMark(): number {
    return (this.marks = (this.marks % 0xffff_ffff) + 1);
  }

  requireSettled(): void {
    if (this.state === 'unwinding')
      throw new Error('A tape is still working out its gradients. Await ti.ad.tape() first.');
  }

  /** For the promise that a kernel gives its caller. */
  watch<T>(launch: Promise<T>): Promise<T> {
    if (!this.current || this.state === 'unwinding') return launch;
    this.launches.add(launch);
    return this.current.watch(launch);
  }

  async launch(call: Call): Promise<unknown> {
    this.requireSettled();
    if (this.diverted) return this.diverted(call);
    return this.recording ? this.recording.launch(call) : call.run();
  }

  /** With no tape to vouch for what the kernel read, it is checked as far as it can be by itself. */
  async launchAdjoint(call: Call): Promise<void> {
    this.requireSettled();
    if (this.recording)
      throw new Error(
        'kernel.grad() cannot itself be differentiated. Call it afterwards, or in a custom gradient.',
      );
    const effects = call.effects('adjoint');
    effects.draw?.fail('kernel.grad() cannot know which random numbers the kernel drew. Use ti.ad.tape().');
    new LostPaths('grad').follow(effects);
    await Promise.all([effects.mayOverwrite && call.run('probe', this.nextMark()), call.run('adjoint')]);
  }

  /** The call that `launch` makes, which is not run, if it makes one in this session. */
  async capture(launch: () => Promise<unknown>): Promise<Call | undefined> {
    let captured: Call | undefined;
    this.diverted = (call) => (captured = call);
    const launched = launch();
    this.diverted = undefined;
    await launched;
    return captured;
  }

  /** Whether a recorded kernel has used the field. */
  hasSeen({ components }: Field): boolean {
    const { recording } = this;
    return !!recording && components.some((component) => recording.seen.has(component.region()));
  }

  unrecorded<T>(act: () => T): T {
    if (!this.recording) return act();
    this.state = 'paused';
    try {
      return act();
    } finally {
      this.state = 'recording';
    }
  }

  /** Lets a custom gradient make calls in the middle of unwinding. */
  async allowing(calls: () => unknown): Promise<void> {
    this.state = 'paused';
    await this.within(calls, () => (this.state = 'unwinding'));
  }

  async disposeLater(field: Field): Promise<void> {
    if (this.recording) this.recording.disposables.push(field);
    else await field.dispose();
  }

  /** Runs `calls` and then `leave`: at once, unless `calls` is async. Returning a kernel's promise does not make it so. */
  within<T>(calls: () => T, leave: () => unknown): T {
    let result: T | undefined;
    const close = (): void => {
      this.openScopes--;
      leave();
    };
    const isAsync = (): boolean => result instanceof Promise && !this.launches.has(result);
    this.openScopes++;
    try {
      result = calls();
    } finally {
      if (!isAsync()) close();
    }
    if (!isAsync()) return result;
    const ended = (result as Promise<unknown>).finally(close);
    return (this.current?.watch(ended) ?? ended) as T;
  }

  /** `prepare` writes the derivatives' first values. After a failure none are left, since they could be taken for right. */
  async record(plane: Derivative, prepare: () => Promise<unknown>[], calls: () => unknown): Promise<void> {
    if (this.current)
      throw new Error('ti.ad.tape() and ti.ad.forward() cannot be nested, or overlap. Await each in turn.');
    if (typeof calls !== 'function') throw new TypeError('Expected a function that calls the kernels.');
    const recording = (this.current = new Recording(this.session, plane));
    const scopes = this.openScopes;
    try {
      for (const write of prepare()) void recording.watch(write);
      this.state = 'recording';
      await this.within(calls, () => {
        this.state = recording.tape ? 'unwinding' : 'paused';
        if (this.openScopes > scopes)
          throw new Error('An async checkpoint or custom gradient has not ended. Await it.');
      });
      await recording.tape?.unwind();
      await recording.settle();
    } catch (error) {
      await Promise.allSettled([recording.settle(), this.session.transfers.clearPlane(plane)]);
      throw error;
    } finally {
      [this.current, this.state] = [undefined, 'paused'];
      await Promise.all(recording.disposables.map((field) => field.dispose()));
    }
  }
}
