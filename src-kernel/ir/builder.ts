import type {
  Address,
  AtomicOperation,
  Block,
  Constant,
  For,
  Index,
  Instruction,
  Origin,
  Value,
  Variable,
} from './instructions';
import { resultType, type Operation } from './operations';
import { i32, indices, primitive, represent, type Primitive, type Scalar } from './types';

export type Lane = readonly [source: Value, lane: number];

/** One number fills every lane. */
export function constant(type: Primitive, value: number | readonly number[]): Constant {
  const lanes = typeof value === 'number' ? new Array<number>(type.lanes).fill(value) : value;
  return { op: 'constant', type, lanes: lanes.map((lane) => represent(type.scalar, lane)) };
}

export function lanesOf(value: Value): Lane[] {
  return indices(value.type.lanes).map((lane) => [value, lane]);
}

/** Appends instructions to a block. */
export class Builder {
  /** While there is one, it gives each instruction its origin. */
  locate: (() => Origin) | undefined;

  constructor(public block: Block = []) {}

  emit<T extends Instruction>(instruction: T): T {
    if (this.locate) instruction.origin ??= this.locate();
    this.block.push(instruction);
    return instruction;
  }

  /** Runs `build` with `block` as the place to append. */
  within<T>(block: Block, build: () => T): T {
    const outer = this.block;
    this.block = block;
    const result = build();
    this.block = outer;
    return result;
  }

  /** The block that `build` makes. */
  nested(build: () => void): Block {
    const block: Block = [];
    this.within(block, build);
    return block;
  }

  /** A plain number takes the type of the operand before it. */
  compute(operation: Operation, first: Value, ...rest: (Value | number)[]): Value {
    const args = [first];
    for (const arg of rest) args.push(typeof arg === 'number' ? constant(args.at(-1)!.type, arg) : arg);
    const type = resultType(
      operation,
      args.map((arg) => arg.type),
    );
    return this.emit({ op: 'compute', type, operation, args });
  }

  convert(value: Value, to: Scalar): Value {
    if (value.type.scalar === to) return value;
    if (to === 'bool') return this.compute('ne', value, 0);
    if (value.type.scalar !== 'bool') return this.retype('convert', value, to);
    return this.compute('select', value, constant(primitive(to, value.type.lanes), 1), 0);
  }

  bitcast(value: Value, to: Scalar): Value {
    return value.type.scalar === to ? value : this.retype('bitcast', value, to);
  }

  private retype(operation: Operation, value: Value, to: Scalar): Value {
    return this.emit({ op: 'compute', type: primitive(to, value.type.lanes), operation, args: [value] });
  }

  shuffle(lanes: readonly Lane[]): Value {
    const args = [...new Set(lanes.map(([source]) => source))];
    const type = primitive(args[0].type.scalar, lanes.length);
    if (args.length === 1 && args[0].type === type && lanes.every(([, lane], at) => lane === at))
      return args[0];
    const picks = lanes.map(([source, lane]) => [args.indexOf(source), lane] as const);
    return this.emit({ op: 'shuffle', type, args, picks });
  }

  lane(value: Value, lane: number): Value {
    return this.shuffle([[value, lane]]);
  }

  /** A vector that has one lane of `value` in every lane. */
  splat(value: Value, lanes: number, lane: number = 0): Value {
    return this.shuffle(new Array<Lane>(lanes).fill([value, lane]));
  }

  concatenate(values: readonly Value[]): Value {
    return this.shuffle(values.flatMap(lanesOf));
  }

  declare(name: string, value: Value): Variable {
    const variable = { name, type: value.type };
    this.emit({ op: 'assign', variable, declares: true, args: [value] });
    return variable;
  }

  get(variable: Variable): Value {
    return this.emit({ op: 'get', type: variable.type, variable, args: [] });
  }

  assign(variable: Variable, value: Value): void {
    this.emit({ op: 'assign', variable, declares: false, args: [value] });
  }

  load({ buffer, offset, across, splat }: Address, index: Value, type: Primitive): Value {
    return this.emit({ op: 'load', type, buffer, offset, across, splat, args: [index] });
  }

  store({ buffer, offset, across }: Address, index: Value, value: Value): void {
    this.emit({ op: 'store', buffer, offset, across, args: [index, value] });
  }

  atomic(operation: AtomicOperation, { buffer, offset }: Address, index: Value, value: Value): Value {
    return this.emit({ op: 'atomic', type: value.type, operation, buffer, offset, args: [index, value] });
  }

  /** Stores `value` if the place holds `expected`, and yields what it held. For integers. */
  replace({ buffer, offset }: Address, index: Value, value: Value, expected: Value): Value {
    const args = [index, value, expected];
    return this.emit({ op: 'atomic', type: value.type, operation: 'replace', buffer, offset, args });
  }

  if(condition: Value, then: () => void, otherwise: () => void = () => {}): void {
    this.emit({ op: 'if', args: [condition], blocks: [this.nested(then), this.nested(otherwise)] });
  }

  for(
    { schedule, vectorize, groupSize }: Pick<For, 'schedule' | 'vectorize' | 'groupSize'>,
    start: Value,
    end: Value,
    body: (index: Index) => void,
  ): void {
    const index: Index = { op: 'index', type: i32 };
    const blocks: [Block] = [this.nested(() => body(index))];
    this.emit({ op: 'for', index, schedule, vectorize, groupSize, args: [start, end], blocks });
  }

  /** Runs `body` once, and again for as long as it yields true. */
  repeat(body: () => Value): void {
    const again = this.declare('again', constant(primitive('bool'), 1));
    this.while(again, () => this.assign(again, body()));
  }

  while(running: Variable, body: () => void): void {
    this.emit({ op: 'while', running, args: [], blocks: [this.nested(body)] });
  }
}
