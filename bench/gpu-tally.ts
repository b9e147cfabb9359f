// Counts what any program asks of WebGPU, by standing between it and the browser.

export interface Tally {
  readonly dispatches: number;
  /** Read-modify-write operations on storage buffers, each retry included. */
  readonly globalAtomics: number;
}

const UPDATE = /\batomic(?:Add|Sub|Min|Max|And|Or|Xor|Exchange|CompareExchangeWeak)\([\s&(]*(\w+)/g;
const COUNTER = '@group(1) @binding(0) var<storage, read_write> tallied: atomic<u32>;';

/** Both compilers write a statement on each line. An atomic that is not on workgroup memory is on a buffer. */
function instrumented(code: string): string {
  const local = new Set(Array.from(code.matchAll(/var<workgroup>\s*(\w+)/g), ([, name]) => name));
  const lines = code.split('\n').map((line) => {
    const count = [...line.matchAll(UPDATE)].filter(([, name]) => !local.has(name)).length;
    return count > 0 ? `atomicAdd(&tallied, ${count}u); ${line}` : line;
  });
  // The assignment keeps the counter in a layout that is derived from the code.
  return `${lines.join('\n').replace(/@compute[^{]*\{/g, '$& _ = &tallied;')}\n${COUNTER}`;
}

/** Puts `replacement` in the place of a method, and hands it the original. */
function intercept<Owner extends object, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  replacement: Owner[Name] extends (...args: infer Args) => infer Result
    ? (self: Owner, original: (...args: Args) => Result, ...args: Args) => Result
    : never,
): void {
  const original = owner[name] as (...args: unknown[]) => unknown;
  owner[name] = function (this: Owner, ...args: unknown[]) {
    return replacement(this, original.bind(this), ...args);
  } as Owner[Name];
}

/** To be called before any device is opened. Gives a function that reads and clears the latest device's counts. */
export function startTally(): () => Promise<Tally> {
  let latest: { device: GPUDevice; counter: GPUBuffer; layout: GPUBindGroupLayout };
  let dispatches = 0;
  intercept(GPUAdapter.prototype, 'requestDevice', async (adapter, request, options) => {
    const { maxStorageBuffersPerShaderStage } = adapter.limits;
    const device = await request({
      ...options,
      requiredLimits: { ...options?.requiredLimits, maxStorageBuffersPerShaderStage },
    });
    latest = {
      device,
      counter: device.createBuffer({
        size: 4,
        usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
      }),
      layout: device.createBindGroupLayout({
        entries: [{ binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage' } }],
      }),
    };
    return device;
  });
  intercept(GPUDevice.prototype, 'createShaderModule', (_, create, module) =>
    create({ ...module, code: instrumented(module.code) }),
  );
  intercept(GPUDevice.prototype, 'createPipelineLayout', (_, create, layout) =>
    create({ ...layout, bindGroupLayouts: [...layout.bindGroupLayouts, latest.layout] }),
  );
  intercept(GPUComputePassEncoder.prototype, 'setPipeline', (pass, set, pipeline) => {
    const entries = [{ binding: 0, resource: { buffer: latest.counter } }];
    pass.setBindGroup(1, latest.device.createBindGroup({ layout: pipeline.getBindGroupLayout(1), entries }));
    return set(pipeline);
  });
  intercept(GPUComputePassEncoder.prototype, 'dispatchWorkgroups', (_, dispatch, ...args) => {
    dispatches++;
    return dispatch(...args);
  });
  intercept(GPUComputePassEncoder.prototype, 'dispatchWorkgroupsIndirect', (_, dispatch, ...args) => {
    dispatches++;
    return dispatch(...args);
  });

  return async () => {
    const { device, counter } = latest;
    const staging = device.createBuffer({
      size: 4,
      usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
    });
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(counter, 0, staging, 0, 4);
    encoder.clearBuffer(counter);
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    const tally = { dispatches, globalAtomics: new Uint32Array(staging.getMappedRange())[0] };
    staging.destroy();
    dispatches = 0;
    return tally;
  };
}
