import { messageOf, MoraineError, RunError } from '../errors';
import { quote } from '../graph/suggest';
import type { FileHost, VideoEncoder } from '../host';
import type { ParticleFrame } from '../simulation/frame';
import type { FrameMaker, OutputContext } from './output';
import type { Target } from './targets';

/** Makes one output's frames and stores them, each while the next is being simulated. */
export class OutputWriter {
  /** The files that are complete. */
  readonly written: string[] = [];
  private maker?: FrameMaker;
  private encoder?: VideoEncoder;
  private storing = Promise.resolve();
  private made = 0;

  constructor(
    readonly target: Target,
    private readonly host: FileHost,
  ) {}

  open(context: OutputContext): Promise<void> {
    const { output, paths } = this.target;
    return this.named(async () => {
      if (output.video)
        this.encoder = await this.host.openVideo({
          ...output.video,
          path: paths[0],
          fps: context.timeline.fps,
        });
      this.maker = await output.open(context);
    });
  }

  add(particles: readonly ParticleFrame[], seconds: number): Promise<void> {
    return this.named(async () => {
      if (!this.maker) throw new Error('The output is not open.');
      const bytes = await this.maker.make(particles, seconds);
      await this.storing;
      this.storing = this.encoder?.write(bytes) ?? this.writeFile(this.target.paths[this.made++], bytes);
      // A failure surfaces at the next frame or at the end; until then it must not count as unhandled.
      this.storing.catch(() => undefined);
    });
  }

  finish(): Promise<void> {
    return this.named(async () => {
      await this.storing;
      if (!this.encoder) return;
      await this.encoder.finish();
      this.encoder = undefined;
      this.written.push(this.target.paths[0]);
    });
  }

  /** Lets a file that is being written complete, and drops a video that is not finished. */
  async close(): Promise<void> {
    await this.encoder?.abort();
    await this.storing.catch(() => undefined);
    this.maker?.dispose?.();
  }

  private async writeFile(path: string, bytes: Uint8Array): Promise<void> {
    await this.host.writeFile(path, bytes);
    this.written.push(path);
  }

  private async named(task: () => Promise<void>): Promise<void> {
    const { node } = this.target.output;
    try {
      await task();
    } catch (error) {
      if (error instanceof MoraineError && error.node !== undefined) throw error;
      throw Object.assign(new RunError(`node ${quote(node)}: ${messageOf(error)}`, node), { cause: error });
    }
  }
}
