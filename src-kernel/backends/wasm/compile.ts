import type { LoweredKernel } from '../../frontend/lower';
import { clone } from '../../ir/traverse';
import { optimisations, runPasses } from '../../passes/pipeline';
import { splitTasks, type Carried } from '../../passes/split-tasks';
import { unrollShortLoops } from '../../passes/unroll-short-loops';
import { vectorize } from '../../passes/vectorize';
import { autoVectorize } from './auto-vectorize';
import { emitWasm } from './emit';
import { legalize } from './legalize';
import { pinSums } from './pin-sums';
import { expandTranscendentals } from './transcendentals';

export interface WasmKernel {
  readonly binary: Uint8Array<ArrayBuffer>;
  readonly tasks: number;
  readonly carried?: Carried;
}

export function compileToWasm(kernel: LoweredKernel, optimise: boolean): WasmKernel {
  const body = clone(kernel.body);
  const tidy = optimise ? optimisations : [];
  if (optimise && kernel.autoVectorize) runPasses(body, [autoVectorize]);
  runPasses(body, [vectorize, ...tidy, expandTranscendentals, legalize, unrollShortLoops, ...tidy, pinSums]);
  const { tasks, carried } = splitTasks(body, kernel.words);
  return { binary: emitWasm(tasks), tasks: tasks.length, carried };
}
