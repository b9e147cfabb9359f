import { constant, type Builder } from '../ir/builder';
import type { Value } from '../ir/instructions';
import { indices, u32 } from '../ir/types';

/** 32 integers side by side: word n holds bit n of each, and the last word is their signs. */
export type Planes = readonly Value[];

export const [NONE, ALL] = [constant(u32, 0), constant(u32, -1)];

/** Integer arithmetic on planes, as a circuit would do it. Planes that are known to be constant cost nothing. */
export class PlaneArithmetic {
  constructor(private readonly b: Builder) {}

  and(x: Value, y: Value): Value {
    return x === NONE || y === ALL ? x : y === NONE || x === ALL ? y : this.b.compute('and', x, y);
  }

  or(x: Value, y: Value): Value {
    return x === ALL || y === NONE ? x : y === ALL || x === NONE ? y : this.b.compute('or', x, y);
  }

  xor(x: Value, y: Value): Value {
    return x === y ? NONE : y === NONE ? x : x === NONE ? y : this.b.compute('xor', x, y);
  }

  not(x: Value): Value {
    return this.xor(x, ALL);
  }

  choose(mask: Value, yes: Value, no: Value): Value {
    return yes === no ? yes : this.or(this.and(mask, yes), this.and(this.not(mask), no));
  }

  /** The same integer in all 32 places. */
  spread(value: Value): Planes {
    const { b } = this;
    if (value.op === 'constant')
      return trimmed(indices(32).map((bit) => ((value.lanes[0] >> bit) & 1 ? ALL : NONE)));
    const word = b.convert(value, 'u32');
    const plane = (bit: number): Value => b.compute('neg', b.compute('and', b.compute('shr', word, bit), 1));
    return value.type.scalar === 'bool' ? [plane(0), NONE] : indices(32).map(plane);
  }

  /** 0 to 31. */
  places(): Planes {
    return [
      ...[0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((word) => constant(u32, word)),
      NONE,
    ];
  }

  each(x: Planes, y: Planes, combine: (x: Value, y: Value) => Value, spare: number = 0): Planes {
    return trimmed(
      indices(Math.max(x.length, y.length) + spare).map((bit) =>
        combine(x[bit] ?? x.at(-1)!, y[bit] ?? y.at(-1)!),
      ),
    );
  }

  /** Exact, so up to 33 planes. */
  add(x: Planes, y: Planes, subtract: boolean = false): Planes {
    let carry: Value = subtract ? ALL : NONE;
    const sum = (p: Value, given: Value): Value => {
      const q = subtract ? this.not(given) : given;
      const [half, before] = [this.xor(p, q), carry];
      carry = this.or(this.and(p, q), this.and(half, before));
      return this.xor(half, before);
    };
    return this.each(x, y, sum, 1);
  }

  differ(x: Planes, y: Planes): Value {
    return this.each(x, y, (p, q) => this.xor(p, q)).reduce((p, q) => this.or(p, q));
  }

  less(x: Planes, y: Planes, unsigned: boolean): Value {
    const widen = (planes: Planes): Planes =>
      unsigned ? trimmed([...indices(32).map((bit) => planes[bit] ?? planes.at(-1)!), NONE]) : planes;
    return this.add(widen(x), widen(y), true).at(-1)!;
  }
}

function trimmed(planes: Planes): Planes {
  return planes.length > 1 && planes.at(-1) === planes.at(-2) ? trimmed(planes.slice(0, -1)) : planes;
}
