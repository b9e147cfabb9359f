/** Numbers to and from the bits of a word. Rounding is to the nearest, and halves away from zero, as in Taichi. */
import { constant, type Builder } from '../ir/builder';
import type { Value } from '../ir/instructions';
import { bitsOf, isSigned, primitive, type Primitive, type Scalar } from '../ir/types';
import type { Component } from './components';
import { computeType, type QuantType } from './element-types';

export function lowBits(b: Builder, type: Primitive, count: number): Value {
  return b.compute('shr', constant(type, -1), bitsOf(type.scalar) - count);
}

const wholeLike = (scalar: Scalar, signed: boolean): Scalar =>
  `${signed ? 'i' : 'u'}${bitsOf(scalar)}` as Scalar;

/** The components in one word. `shift` is where their cell begins in it. */
export class WordCodec {
  constructor(
    private readonly b: Builder,
    private readonly shift: Value,
  ) {}

  private place(bit: number): Value {
    return this.b.compute('add', this.shift, bit % bitsOf(this.shift.type.scalar));
  }

  private extract(word: Value, bit: number, count: number, signed: boolean): Value {
    const { b } = this;
    const spare = bitsOf(word.type.scalar) - count;
    const top = b.compute('shl', b.compute('shr', word, this.place(bit)), spare);
    return b.compute('shr', b.bitcast(top, wholeLike(word.type.scalar, signed)), spare);
  }

  private insert(word: Value, bit: number, count: number, value: Value): Value {
    const { b } = this;
    const mask = b.compute('shl', lowBits(b, word.type, count), this.place(bit));
    const moved = b.compute('shl', b.convert(value, word.type.scalar), this.place(bit));
    return b.compute('or', b.compute('and', word, b.compute('not', mask)), b.compute('and', moved, mask));
  }

  decode(word: Value, component: Component): Value {
    const { b } = this;
    const { type, bit, digits } = component;
    if (typeof type !== 'string' && type.form === 'float') return this.decodeFloat(word, component, type);
    const signed = typeof type === 'string' ? isSigned(type) : type.signed;
    const value = b.convert(this.extract(word, bit, digits, signed), computeType(type));
    return typeof type !== 'string' && type.form === 'fixed' ? b.compute('mul', value, type.scale) : value;
  }

  /** The word with new values for some components. Those that share an exponent with them are written anew. */
  encode(word: Value, values: ReadonlyMap<Component, Value>): Value {
    const { b } = this;
    let result = word;
    for (const group of new Set([...values.keys()].map((component) => component.sharing ?? [component]))) {
      const [{ type, bit, digits }] = group;
      const numbers = group.map((component) => values.get(component) ?? this.decode(word, component));
      let [value] = numbers;
      if (typeof type !== 'string' && type.form === 'float') {
        result = this.encodeFloats(result, group, numbers);
        continue;
      }
      if (typeof type !== 'string' && type.form === 'fixed') {
        const steps = b.compute('mul', value, 1 / type.scale);
        const half = b.compute('select', b.compute('lt', steps, 0), constant(value.type, -0.5), 0.5);
        const rounded = b.compute('add', steps, half);
        // A float of this size has no halves, and adding one would round it to even.
        const large = 2 ** floatOf(type).fraction;
        const exact = (): Value => b.compute('le', constant(value.type, large), b.compute('abs', steps));
        const isFull = !type.signed && digits === bitsOf(type.compute);
        value = b.convert(
          2 ** digits > large ? b.compute('select', exact(), steps, rounded) : rounded,
          wholeLike(type.compute, !isFull),
        );
      }
      result = this.insert(result, bit, digits, value);
    }
    return result;
  }

  private decodeFloat(word: Value, { bit, exponentBit, sharing }: Component, type: QuantType): Value {
    const { b } = this;
    const { whole, fraction, excess } = floatOf(type);
    const size = type.digits - Number(type.signed);
    const take = (at: number, count: number): Value => b.convert(this.extract(word, at, count, false), whole);
    const [exponent, digits] = [take(exponentBit, type.exponentBits), take(bit, size)];
    const power = b.compute('shl', b.compute('add', exponent, excess), fraction);
    // Without a shared exponent the leading 1 is implied.
    const magnitude = sharing
      ? b.compute(
          'mul',
          b.compute('mul', b.convert(digits, type.compute), 2 ** (1 - size)),
          b.bitcast(power, type.compute),
        )
      : b.bitcast(b.compute('or', power, b.compute('shl', digits, fraction - size)), type.compute);
    const signed = type.signed
      ? b.compute('select', b.compute('ne', take(bit + size, 1), 0), b.compute('neg', magnitude), magnitude)
      : magnitude;
    return b.compute('select', b.compute('eq', exponent, 0), constant(primitive(type.compute), 0), signed);
  }

  /** What is too small for the exponent becomes zero, and what is too large the largest number. */
  private encodeFloats(word: Value, group: readonly Component[], numbers: readonly Value[]): Value {
    const { b } = this;
    const types = group.map(({ type }) => type as QuantType);
    const [{ sharing, exponentBit }, first] = [group[0], types[0]];
    const { whole, fraction, excess, largest } = floatOf(first);
    const sizes = types.map(({ digits, signed }) => digits - Number(signed));
    const magnitudes = numbers.map((value, at) => {
      const bits = b.bitcast(b.compute('abs', value), whole);
      const rounded = sharing ? bits : b.compute('add', bits, Math.floor(2 ** (fraction - sizes[at] - 1)));
      return b.compute(
        'min',
        rounded,
        b.compute('sub', b.compute('shl', constant(bits.type, largest + 1), fraction), 1),
      );
    });
    const exponents = magnitudes.map((bits) => b.compute('shr', bits, fraction));
    const highest = exponents.reduce((x, y) => b.compute('max', x, y));
    let result = this.insert(
      word,
      exponentBit,
      first.exponentBits,
      b.compute('sub', b.compute('max', highest, excess), excess),
    );
    group.forEach(({ bit }, at) => {
      const size = sizes[at];
      let digits = b.compute('shr', magnitudes[at], fraction - size);
      if (sharing) {
        const mantissa = b.compute('or', b.compute('and', magnitudes[at], 2 ** fraction - 1), 2 ** fraction);
        const dropped = b.compute(
          'min',
          b.compute('add', b.compute('sub', highest, exponents[at]), fraction - size),
          fraction + 1,
        );
        const rounded = b.compute('shr', b.compute('add', b.compute('shr', mantissa, dropped), 1), 1);
        digits = b.compute('min', rounded, 2 ** size - 1);
      }
      result = this.insert(result, bit, size, digits);
      if (types[at].signed) result = this.insert(result, bit + size, 1, b.compute('lt', numbers[at], 0));
    });
    return result;
  }
}

/** The compute type's bits, by how much its exponent is above the stored one, and the largest that can be stored. */
function floatOf({ compute, exponentBits }: QuantType): {
  whole: Scalar;
  fraction: number;
  excess: number;
  largest: number;
} {
  const [fraction, bias] = compute === 'f64' ? [52, 1023] : [23, 127];
  const excess = bias - (2 ** (exponentBits - 1) - 1);
  return {
    whole: wholeLike(compute, false),
    fraction,
    excess,
    largest: Math.min(2 * bias, excess + 2 ** exponentBits - 1),
  };
}
