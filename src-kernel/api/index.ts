/** `moraine/kernel`, as browsers have it. Node has another `init`. */
import { openBrowserDevice } from './browser-device';
import { initWith, type InitOptions } from './global';

export { CompileError } from '../frontend/compile-error';
export { BitpackedFields } from '../layout/components';
export type { ElementType } from '../layout/element-types';
export type { LayoutNode } from '../layout/node';
export { CapabilityError, type Capability } from '../runtime/capabilities';
export { CapacityError } from '../runtime/device';
export { KernelError } from '../runtime/log';
export { Profiler } from '../runtime/profiler';
export { Field } from './field';
export { Ndarray } from './ndarray';
export {
  ad,
  addToKernelScope,
  classKernel,
  clearKernelScope,
  field,
  func,
  kernel,
  materializeFields,
  Matrix,
  ndarray,
  profiler,
  root,
  session,
  shutdown,
  Struct,
  supports,
  sync,
  template,
  Vector,
  type InitOptions,
} from './global';
export * from './host-maths';
export { Static as static } from './host-maths';
export type { Kernel } from './kernel';
export { Session } from './session';
export * from './transforms';
export * as types from './types';

export const init = (options: InitOptions = {}): Promise<void> => initWith(openBrowserDevice, options);

export const [i8, i16, i32, i64, u8, u16, u32, u64, f32, f64] = [
  'i8',
  'i16',
  'i32',
  'i64',
  'u8',
  'u16',
  'u32',
  'u64',
  'f32',
  'f64',
] as const;

/** Axes of a layout. */
export const [i, j, k, l] = [[0], [1], [2], [3]] as const;
export const [ij, ik, jk, ijk, ijkl] = [
  [0, 1],
  [0, 2],
  [1, 2],
  [0, 1, 2],
  [0, 1, 2, 3],
] as const;
export const axes = (...numbers: number[]): number[] => numbers;
