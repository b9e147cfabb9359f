import type { Address, Block, Instruction, Value, Variable } from './instructions';

/** The IR as text, for people. */
export function print(root: Block): string {
  const numbers = new Map<Value | Variable, number>();
  const number = (item: Value | Variable): number => {
    if (!numbers.has(item)) numbers.set(item, numbers.size);
    return numbers.get(item)!;
  };
  const variable = (item: Variable): string => `${item.name}.${number(item)}`;
  const value = (item: Value): string => {
    if (item.op === 'constant') return `${item.type.name}(${item.lanes.join(', ')})`;
    return item.op === 'argument' ? `argument[${item.slot}]` : `%${number(item)}`;
  };
  const address = ({ buffer, offset, across }: Address, index: string): string =>
    `${buffer.name}[${index}${across ? ' x4' : ''}]+${offset}`;

  const describe = (instruction: Instruction): string => {
    const args = instruction.args.map(value);
    switch (instruction.op) {
      case 'compute':
        return `${instruction.operation} ${args.join(', ')}`;
      case 'shuffle':
        return instruction.picks.map(([arg, lane]) => `${args[arg]}.${'xyzw'[lane]}`).join(', ');
      case 'get':
        return variable(instruction.variable);
      case 'assign':
        return `${instruction.declares ? 'var ' : ''}${variable(instruction.variable)} = ${args[0]}`;
      case 'load':
        return address(instruction, args[0]);
      case 'store':
        return `${address(instruction, args[0])} = ${args[1]}`;
      case 'atomic':
        return `atomic ${instruction.operation} ${address(instruction, args[0])}, ${args.slice(1).join(', ')}`;
      case 'if':
        return `if ${args[0]}`;
      case 'for': {
        const manner = `${instruction.vectorize ? 'vectorized ' : ''}${instruction.schedule}`;
        return `for ${value(instruction.index)} in ${args.join(' .. ')} (${manner})`;
      }
      case 'while':
        return `while ${variable(instruction.running)}`;
      case 'perLane':
        return 'per lane';
    }
  };

  const lines = (block: Block, indent: string): string[] =>
    block.flatMap((instruction) => {
      const result = 'type' in instruction ? `${value(instruction)}: ${instruction.type.name} = ` : '';
      const head = indent + result + describe(instruction);
      const [first = [], second = []] = instruction.blocks ?? [];
      const otherwise = second.length > 0 ? [`${indent}else`, ...lines(second, `${indent}  `)] : [];
      return [head, ...lines(first, `${indent}  `), ...otherwise];
    });
  return lines(root, '').join('\n');
}
