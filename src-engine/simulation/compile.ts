import { checkKernel, type Device, type Kernel, type Program } from '../../src-kernel';
import type { Scene } from './scene';
import { Specialisation } from './specialise';

const NAMES = [
  'transfer',
  'updateGrid',
  'admit',
  'relieveCrowding',
  'rank',
  'reorder',
  'insert',
  'carryGrid',
  'report',
] as const;

export type SolverKernels = Readonly<Record<(typeof NAMES)[number], Kernel>>;

export async function compileKernels(device: Device, program: Program): Promise<SolverKernels> {
  const kernels = await Promise.all(NAMES.map(async (name) => [name, await device.compile(program, name)]));
  return Object.fromEntries(kernels);
}

/** Compiles a scene's kernels for both back ends, with no device. */
export function checkKernels(scene: Scene): void {
  for (const backend of ['cpu', 'webgpu'] as const) {
    const { program } = new Specialisation(scene, backend);
    for (const name of NAMES) checkKernel(program, name);
  }
}
