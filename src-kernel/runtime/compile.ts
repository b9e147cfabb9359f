import { compileToWasm } from '../backends/wasm/compile';
import { compileToWgsl } from '../backends/wgsl/compile';
import { lowerKernel, type LoweredKernel } from '../frontend/lower';
import type { Program } from '../frontend/program';
import { print } from '../ir/print';
import { verify } from '../ir/verify';
import { optimisations, runPasses } from '../passes/pipeline';

/** A kernel's generated code, for people. */
export interface Listing {
  readonly ir: string;
  readonly wgsl: string;
}

/** The part of compiling that the back ends share. */
export function prepareKernel(program: Program, name: string, optimise: boolean): LoweredKernel {
  const kernel = lowerKernel(program, name);
  verify(kernel.body, 'lowering');
  runPasses(kernel.body, optimise ? optimisations : []);
  return kernel;
}

export function listingOf(kernel: LoweredKernel): Listing {
  const shaders = compileToWgsl(kernel).shaders.map(({ code }) => code);
  return { ir: print(kernel.body), wgsl: shaders.join('\n') };
}

/** Compiles a kernel for both back ends, with no device. Throws a CompileError if the source is at fault. */
export function checkKernel(program: Program, name: string): Listing {
  const kernel = prepareKernel(program, name, true);
  if (!WebAssembly.validate(compileToWasm(kernel, true).binary)) {
    throw new Error(`Internal compiler error: the WebAssembly for '${name}' is not valid.`);
  }
  return listingOf(kernel);
}
