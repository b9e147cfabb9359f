import { compileToWasm } from '../backends/wasm/compile';
import { wasmText } from '../backends/wasm/text';
import { compileToWgsl } from '../backends/wgsl/compile';
import { lowerKernel, type LoweredKernel } from '../frontend/lower';
import type { CompileOptions } from '../frontend/options';
import type { Program } from '../frontend/program';
import { print } from '../ir/print';
import { walk } from '../ir/traverse';
import { bitsOf } from '../ir/types';
import { verify } from '../ir/verify';
import { optimisations, runPasses } from '../passes/pipeline';
import { serialize } from '../passes/serialize';
import { splitTypes } from '../passes/split-types';
import { lacking } from './capabilities';

/** A kernel's generated code, for people. */
export interface Listing {
  readonly ir: string;
  readonly wgsl: string;
  /** The WebAssembly text. */
  readonly wat: string;
}

/** The part of compiling that the back ends share. */
export function prepareKernel(kernel: LoweredKernel, { optimise = true, serial }: CompileOptions): void {
  verify(kernel.body, 'lowering');
  runPasses(kernel.body, [splitTypes, ...(serial ? [serialize] : []), ...(optimise ? optimisations : [])]);
}

export function needs64Bits({ body }: LoweredKernel): boolean {
  let found = false;
  walk(body, ({ args }) => (found ||= args.some(({ type }) => bitsOf(type.scalar) === 64)));
  return found;
}

export function listingOf(kernel: LoweredKernel, optimise: boolean): Listing {
  const shaders = needs64Bits(kernel) ? [{ code: `// ${lacking('data64')}` }] : compileToWgsl(kernel).shaders;
  return {
    ir: print(kernel.body),
    wgsl: shaders.map(({ code }) => code).join('\n'),
    get wat() {
      return wasmText(compileToWasm(kernel, optimise).binary);
    },
  };
}

/** Compiles a kernel for both back ends, with no device. Throws a CompileError if the source is at fault. */
export function checkKernel(program: Program, name: string): Listing {
  const kernel = lowerKernel(program, name);
  prepareKernel(kernel, {});
  if (!WebAssembly.validate(compileToWasm(kernel, true).binary)) {
    throw new Error(`Internal compiler error: the WebAssembly for '${name}' is not valid.`);
  }
  return listingOf(kernel, true);
}
