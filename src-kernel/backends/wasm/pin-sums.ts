import { constant } from '../../ir/builder';
import { isResult, type Block, type Instruction, type Value } from '../../ir/instructions';
import { walk } from '../../ir/traverse';
import { i32 } from '../../ir/types';

/** About as many vectors as stay in registers beside the weights that they are summed with. */
const LOADS_AT_ONCE = 8;

function pin(value: Value): Instruction {
  const buffer = {
    space: 'private',
    name: 'pinned',
    words: value.type.lanes,
    layout: 'packed',
    length: 1,
  } as const;
  return { op: 'store', buffer, offset: 0, args: [constant(i32, 0), value] };
}

/**
 * V8's TurboFan keeps loads in order but puts arithmetic off for as long as it can, so a long weighted sum
 * loads everything first and spills it. Storing the partial sums, to nowhere that is read, makes it keep up.
 */
export function pinSums(block: Block): void {
  const lastUse = new Map<Value, number>();
  block.forEach((instruction, at) =>
    walk([instruction], ({ args }) => args.forEach((arg) => lastUse.set(arg, at))),
  );
  let loads = 0;
  const derived = new Set<Value>();
  const pinned = block.splice(0).flatMap((instruction, at): Instruction[] => {
    instruction.blocks?.forEach(pinSums);
    const isLoad = instruction.op === 'load' && instruction.type.lanes > 1 && !instruction.splat;
    const live =
      isLoad && loads >= LOADS_AT_ONCE ? [...derived].filter((value) => lastUse.get(value)! >= at) : [];
    const pins =
      3 * live.length <= loads ? live.filter(({ type }) => type.scalar === 'f32' && type.lanes > 1) : [];
    if (pins.length > 0 || !isResult(instruction)) {
      loads = 0;
      derived.clear();
    }
    if (isLoad) loads++;
    if (isResult(instruction) && (isLoad || instruction.args.some((arg) => derived.has(arg))))
      derived.add(instruction);
    return [...pins.map(pin), instruction];
  });
  for (const instruction of pinned) block.push(instruction);
}
