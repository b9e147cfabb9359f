import type { FaultWatch } from './fault-watch';

/** WebGPU's flag values. The globals that name them exist only in browsers. */
export const usage = {
  mapRead: 0x1,
  copySource: 0x4,
  copyTarget: 0x8,
  uniform: 0x40,
  storage: 0x80,
  queryResolve: 0x200,
} as const;

const ARGUMENT_BYTES = 1 << 18;
/** The alignment that every adapter accepts for a dynamic offset. */
const ARGUMENT_ALIGNMENT = 256;
/** Keeps submissions short, since Windows resets a GPU that is busy for two seconds. */
const DISPATCHES_PER_SUBMISSION = 48;
/** Large dispatches go in smaller company, and the largest alone. */
const GROUPS_PER_SUBMISSION = 65_535;

/** Gathers dispatches into submissions, each with its arguments in one shared uniform buffer. */
export class CommandQueue {
  readonly argumentBuffer: GPUBuffer;
  private readonly staged = new Uint32Array(ARGUMENT_BYTES / 4);
  private stagedBytes = 0;
  private dispatches = 0;
  private groups = 0;
  private open: { encoder: GPUCommandEncoder; pass: GPUComputePassEncoder } | undefined;
  private stopwatch: { querySet: GPUQuerySet; resolved: GPUBuffer } | undefined;
  /** Set while a launch is being timed, which must then stay in one pass. */
  private timestampWrites: GPUComputePassTimestampWrites | undefined;

  constructor(
    private readonly gpu: GPUDevice,
    private readonly faults: FaultWatch,
  ) {
    this.argumentBuffer = gpu.createBuffer({ size: ARGUMENT_BYTES, usage: usage.uniform | usage.copyTarget });
  }

  dispatch(pipeline: GPUComputePipeline, bindings: GPUBindGroup, words: Uint32Array, groups: number): void {
    const bytes = Math.ceil(words.byteLength / ARGUMENT_ALIGNMENT) * ARGUMENT_ALIGNMENT;
    const isLong =
      this.dispatches >= DISPATCHES_PER_SUBMISSION || this.groups + groups > GROUPS_PER_SUBMISSION;
    if ((isLong && !this.timestampWrites) || this.stagedBytes + bytes > ARGUMENT_BYTES) this.flush();
    if (!this.open) {
      const encoder = this.gpu.createCommandEncoder();
      this.open = { encoder, pass: encoder.beginComputePass({ timestampWrites: this.timestampWrites }) };
    }
    const { pass } = this.open;
    this.staged.set(words, this.stagedBytes / 4);
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindings, [this.stagedBytes]);
    pass.dispatchWorkgroups(groups);
    this.stagedBytes += bytes;
    this.dispatches++;
    this.groups += groups;
  }

  flush(): void {
    if (!this.open) return;
    this.open.pass.end();
    this.gpu.queue.writeBuffer(this.argumentBuffer, 0, this.staged, 0, this.stagedBytes / 4);
    this.gpu.queue.submit([this.open.encoder.finish()]);
    this.open = undefined;
    this.stagedBytes = this.dispatches = this.groups = 0;
  }

  write(buffer: GPUBuffer, offset: number, data: Uint32Array): void {
    this.flush();
    if (data.length > 0) this.gpu.queue.writeBuffer(buffer, offset, data as Uint32Array<ArrayBuffer>);
  }

  async read(buffer: GPUBuffer, bytes: number, offset: number = 0): Promise<ArrayBuffer> {
    this.flush();
    if (bytes === 0) return new ArrayBuffer(0);
    const staging = this.gpu.createBuffer({ size: bytes, usage: usage.mapRead | usage.copyTarget });
    try {
      const encoder = this.gpu.createCommandEncoder();
      encoder.copyBufferToBuffer(buffer, offset, staging, 0, bytes);
      this.gpu.queue.submit([encoder.finish()]);
      await this.faults.settle(staging.mapAsync(usage.mapRead));
      return staging.getMappedRange().slice(0);
    } finally {
      staging.destroy();
    }
  }

  /** The seconds that a launch takes on the GPU or, where it has no timestamps, until it is known to have ended. */
  time(launch: () => void): Promise<number> {
    const { gpu } = this;
    this.flush();
    if (!gpu.features.has('timestamp-query')) {
      const started = performance.now();
      launch();
      return this.finish().then(() => (performance.now() - started) / 1000);
    }
    const { querySet, resolved } = (this.stopwatch ??= {
      querySet: gpu.createQuerySet({ type: 'timestamp', count: 2 }),
      resolved: gpu.createBuffer({ size: 16, usage: usage.queryResolve | usage.copySource }),
    });
    this.timestampWrites = { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 };
    try {
      launch();
    } finally {
      this.timestampWrites = undefined;
    }
    if (!this.open) return Promise.resolve(0);
    this.flush();
    const encoder = gpu.createCommandEncoder();
    encoder.resolveQuerySet(querySet, 0, 2, resolved, 0);
    gpu.queue.submit([encoder.finish()]);
    return this.read(resolved, 16).then((bytes) => {
      const [start, end] = new BigInt64Array(bytes);
      return Math.max(0, Number(end - start)) / 1e9;
    });
  }

  async finish(): Promise<void> {
    this.flush();
    await this.faults.settle(this.gpu.queue.onSubmittedWorkDone());
  }
}
