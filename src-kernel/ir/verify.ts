import type { Block, Compute, Instruction, Value, Variable } from './instructions';
import { resultType } from './operations';
import { bool, i32 } from './types';

function computesSoundly({ operation, type, args }: Compute): boolean {
  const types = args.map((arg) => arg.type);
  if (operation === 'convert' || operation === 'bitcast') {
    return types[0].lanes === type.lanes && types[0].scalar !== 'bool' && type.scalar !== 'bool';
  }
  if (type !== resultType(operation, types)) return false;
  if (operation !== 'select') return types.every((other) => other === types[0]);
  return types[0].scalar === 'bool' && types[0].lanes === type.lanes && types[1] === types[2];
}

function isWellTyped(instruction: Instruction): boolean {
  const { args } = instruction;
  switch (instruction.op) {
    case 'compute':
      return computesSoundly(instruction);
    case 'shuffle':
      return instruction.picks.every(
        ([arg, lane]) => args[arg].type.scalar === instruction.type.scalar && lane < args[arg].type.lanes,
      );
    case 'assign':
      return args[0].type === instruction.variable.type;
    case 'load':
    case 'store':
    case 'atomic': {
      const type = instruction.op === 'load' ? instruction.type : args[1].type;
      const end = instruction.offset + (instruction.across || instruction.splat ? 1 : type.lanes);
      return args[0].type === i32 && type.scalar !== 'bool' && end <= instruction.buffer.words;
    }
    case 'if':
      return args[0].type === bool;
    case 'for':
      return args.every((arg) => arg.type === i32);
    default:
      return true;
  }
}

/** Throws if the IR is ill typed or uses something out of scope: a fault of the compiler's, in `stage`. */
export function verify(root: Block, stage: string): void {
  // Closing a scope is far cheaper than taking what it defined out of a set, and this runs after every pass.
  const scopes = new Map<Value | Variable, { isOpen: boolean }>();
  const fail = (instruction: Instruction, fault: string): never => {
    throw new Error(`Internal compiler error after ${stage}: a '${instruction.op}' ${fault}.`);
  };
  const check = (block: Block, ...given: Value[]): void => {
    const scope = { isOpen: true };
    for (const value of given) scopes.set(value, scope);
    for (const instruction of block) {
      for (const arg of instruction.args) {
        if (arg.op !== 'constant' && arg.op !== 'argument' && !scopes.get(arg)?.isOpen) {
          fail(instruction, 'uses a value out of scope');
        }
      }
      if (instruction.op === 'assign' && instruction.declares) scopes.set(instruction.variable, scope);
      const variable =
        instruction.op === 'while' ? instruction.running : 'variable' in instruction && instruction.variable;
      if (variable && !scopes.get(variable)?.isOpen)
        fail(instruction, `uses '${variable.name}' out of scope`);
      if (!isWellTyped(instruction)) fail(instruction, 'is ill typed');
      if (instruction.op === 'for') check(instruction.blocks[0], instruction.index);
      else instruction.blocks?.forEach((nested) => check(nested));
      if ('type' in instruction) scopes.set(instruction, scope);
    }
    scope.isOpen = false;
  };
  check(root);
}
