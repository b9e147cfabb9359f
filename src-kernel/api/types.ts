/** `ti.types`. */
import { tensor, type ScalarType, type TensorType } from '../layout/element-types';
import type { NdarrayType } from './specialise';

export { quant, record as struct } from '../layout/element-types';

export const vector = (of: ScalarType, n: number): TensorType => tensor(of, n);
export const matrix = (of: ScalarType, n: number, m: number): TensorType => tensor(of, n, m);

/** An argument that is an ndarray. What is left out may differ from call to call. */
export const ndarray = (wanted: Omit<NdarrayType, 'kind'> = {}): NdarrayType => ({
  kind: 'ndarray',
  ...wanted,
});
