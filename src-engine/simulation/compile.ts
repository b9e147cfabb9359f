import { checkKernel, type Device, type Kernel } from '../../src-kernel';
import type { Scene } from './scene';
import { specialise, type Specialisation } from './specialise';

const ALWAYS = [
  'transfer',
  'updateGrid',
  'admit',
  'rank',
  'reorder',
  'insert',
  'linkBlocks',
  'carryGrid',
  'report',
] as const;

export type SolverKernels = Readonly<
  Record<(typeof ALWAYS)[number], Kernel> & Partial<Record<keyof Specialisation['needs'], Kernel>>
>;

function namesFor({ needs }: Specialisation): string[] {
  return [...ALWAYS, ...Object.entries(needs).flatMap(([name, needed]) => (needed ? [name] : []))];
}

export async function compileKernels(device: Device, special: Specialisation): Promise<SolverKernels> {
  const kernels = namesFor(special).map(async (name) => [name, await device.compile(special.program, name)]);
  return Object.fromEntries(await Promise.all(kernels));
}

/** Compiles a scene's kernels for both back ends, with no device. */
export function checkKernels(scene: Scene): void {
  for (const backend of ['cpu', 'webgpu'] as const) {
    const special = specialise(scene, backend);
    for (const name of namesFor(special)) checkKernel(special.program, name);
  }
}
