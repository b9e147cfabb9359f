/** Reverse mode restores the state of an iteration from its variables, so that is where all of it must be. */
import { Builder, constant } from '../../ir/builder';
import {
  typeMoved,
  type Access,
  type Block,
  type Buffer,
  type Value,
  type Variable,
} from '../../ir/instructions';
import { accessesIn, rewrite, writtenBuffers } from '../../ir/traverse';
import { indices, primitive } from '../../ir/types';

/** Each access becomes a choice among all of an array's elements. */
const MAX_ARRAY_NUMBERS = 128;

/** Leaves only parallel and serial loops: a block becomes one iteration. Cells are active by now, so none is activated. */
export function simplifyControl(root: Block): void {
  rewrite(root, (it, b, descend) => {
    if (it.op === 'if' && it.origin?.activates && writtenBuffers([it]).size > 0) return 'drop';
    if (it.op === 'for') {
      const schedule =
        it.schedule === 'blocks' ? 'parallel' : it.schedule === 'threads' ? 'serial' : it.schedule;
      Object.assign(it, { schedule, vectorize: false });
    }
    if (it.op !== 'perLane') return 'keep';
    descend(it.blocks[0]);
    for (const nested of it.blocks[0]) b.emit(nested);
    return 'drop';
  });
}

/** The innermost block that holds every use of a buffer. */
function homeOf(block: Block, buffer: Buffer): Block {
  const uses = (part: Block): boolean => accessesIn(part).some((access) => access.buffer === buffer);
  const [first, ...others] = block.filter((it) => uses([it]));
  const inner = others.length === 0 ? (first.blocks?.filter(uses) ?? []) : [];
  return inner.length === 1 ? homeOf(inner[0], buffer) : block;
}

/** `columns[word][element]`, for the words that are used. */
function declareColumns(root: Block, accesses: readonly Access[], length: number): Variable[][] {
  const b = new Builder();
  const columns: Variable[][] = [];
  for (const access of accesses) {
    const { scalar, lanes } = typeMoved(access);
    for (const lane of indices(lanes))
      columns[access.offset + lane] ??= indices(length).map(() =>
        b.declare(access.buffer.name, constant(primitive(scalar), 0)),
      );
  }
  homeOf(root, accesses[0].buffer).unshift(...b.block);
  return columns;
}

export function arraysToVariables(root: Block): void {
  const accesses = accessesIn(root);
  const arrays = new Map<Buffer, Variable[][]>();
  for (const { buffer, origin } of accesses) {
    if (buffer.space === 'field' || arrays.has(buffer)) continue;
    if (buffer.length * buffer.words > MAX_ARRAY_NUMBERS)
      origin!.fail(`In reverse mode a local array holds up to ${MAX_ARRAY_NUMBERS} numbers. Use a field.`);
    arrays.set(
      buffer,
      declareColumns(
        root,
        accesses.filter((access) => access.buffer === buffer),
        buffer.length,
      ),
    );
  }
  rewrite(root, (it, b) => {
    if (!('buffer' in it) || !arrays.has(it.buffer)) return 'keep';
    const [index, value] = it.args;
    const isAt = (element: number): Value => b.compute('eq', index, element);
    const olds = indices(typeMoved(it).lanes).map((lane) => {
      const column = arrays.get(it.buffer)![it.offset + lane];
      const held = column.map((variable) => b.get(variable));
      const old = held.reduce((chosen, option, element) =>
        b.compute('select', isAt(element), option, chosen),
      );
      if (it.op === 'load') return old;
      const given = b.lane(value, lane);
      const next =
        it.op === 'atomic' && it.operation !== 'replace' ? b.compute(it.operation, old, given) : given;
      column.forEach((variable, element) =>
        b.assign(variable, b.compute('select', isAt(element), next, held[element])),
      );
      return old;
    });
    return it.op === 'store' ? 'drop' : b.concatenate(olds);
  });
}
