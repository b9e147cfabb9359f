import { constant, type Builder } from '../ir/builder';
import type { Block, Compute, Value, Variable } from '../ir/instructions';
import { rewrite } from '../ir/traverse';
import { bitsOf, indices, isNative, isSigned, primitive, type Scalar } from '../ir/types';

/** What holds a scalar in a register. */
export function widened(scalar: Scalar): Scalar {
  return bitsOf(scalar) >= 32 ? scalar : isSigned(scalar) ? 'i32' : 'u32';
}

function wrap(b: Builder, value: Value, scalar: Scalar): Value {
  const spare = 32 - bitsOf(scalar);
  return spare > 0 ? b.compute('shr', b.compute('shl', value, spare), spare) : value;
}

function computeOne(b: Builder, { operation, type }: Compute, [first, ...rest]: readonly Value[]): Value {
  const to = widened(type.scalar);
  if (operation === 'convert') return wrap(b, b.convert(first, to), type.scalar);
  const result = operation === 'bitcast' ? b.bitcast(first, to) : b.compute(operation, first, ...rest);
  return wrap(b, result, type.scalar);
}

/** Takes long vectors, and vectors of 64-bit numbers, apart into scalars, and keeps short integers in 32 bits. */
export function splitTypes(root: Block): void {
  const values = new Map<Value, Value[]>();
  const variables = new Map<Variable, Variable[]>();
  rewrite(root, (instruction, b) => {
    const typed = [...instruction.args, ...('type' in instruction ? [instruction] : [])];
    if (typed.every(({ type }) => isNative(type))) return 'keep';
    const component = (value: Value, lane: number): Value =>
      value.op === 'constant'
        ? constant(primitive(widened(value.type.scalar)), value.lanes[lane])
        : (values.get(value)?.[lane] ?? b.lane(value, lane));
    const components = (value: Value): Value[] =>
      indices(value.type.lanes).map((lane) => component(value, lane));

    let parts: Value[];
    if (instruction.op === 'assign') {
      const { variable, declares } = instruction;
      const given = components(instruction.args[0]);
      if (declares)
        variables.set(
          variable,
          given.map((part) => b.declare(variable.name, part)),
        );
      else variables.get(variable)!.forEach((part, at) => b.assign(part, given[at]));
      return 'drop';
    } else if (instruction.op === 'get') {
      parts = variables.get(instruction.variable)!.map((part) => b.get(part));
    } else if (instruction.op === 'shuffle') {
      parts = instruction.picks.map(([arg, lane]) => component(instruction.args[arg], lane));
    } else if (instruction.op === 'compute') {
      const { operation } = instruction;
      const args = instruction.args.map(components);
      parts =
        operation === 'any' || operation === 'all'
          ? [args[0].reduce((x, y) => b.compute(operation === 'any' ? 'or' : 'and', x, y))]
          : args[0].map((_, at) =>
              computeOne(
                b,
                instruction,
                args.map((arg) => arg[at]),
              ),
            );
    } else {
      throw new Error(`Internal compiler error: a '${instruction.op}' of a type that machines lack.`);
    }
    if (isNative(instruction.type)) return b.concatenate(parts);
    values.set(instruction, parts);
    return 'drop';
  });
}
