/** Values of any type as 32-bit words, which is how they pass between the host and a kernel. */
import type { Builder } from '../ir/builder';
import type { Value } from '../ir/instructions';
import { bitsOf, fromBits, indices, type Scalar } from '../ir/types';

export const wordCount = (scalar: Scalar): number => (bitsOf(scalar) === 64 ? 2 : 1);

export function toWords(b: Builder, value: Value): Value[] {
  const { scalar, lanes } = value.type;
  return indices(lanes).flatMap((lane) => {
    const component = b.lane(value, lane);
    if (bitsOf(scalar) < 64)
      return scalar === 'f32' ? b.bitcast(component, 'u32') : b.convert(component, 'u32');
    const bits = b.bitcast(component, 'u64');
    return [b.convert(bits, 'u32'), b.convert(b.compute('shr', bits, 32), 'u32')];
  });
}

export function fromWords(b: Builder, scalar: Scalar, next: () => Value): Value {
  if (bitsOf(scalar) < 64) return scalar === 'f32' ? b.bitcast(next(), scalar) : b.convert(next(), scalar);
  const [low, high] = [b.convert(next(), 'u64'), b.convert(next(), 'u64')];
  return b.bitcast(b.compute('or', low, b.compute('shl', high, 32)), scalar);
}

const long = new DataView(new ArrayBuffer(8));

/** What the host makes of `toWords`. A 64-bit integer is a bigint. */
export function readWords(scalar: Scalar, next: () => number): number | bigint {
  if (bitsOf(scalar) < 64) return fromBits(scalar, next());
  long.setUint32(4, next());
  long.setUint32(0, next());
  return scalar === 'f64'
    ? long.getFloat64(0)
    : scalar === 'i64'
      ? long.getBigInt64(0)
      : long.getBigUint64(0);
}
