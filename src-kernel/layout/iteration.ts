import { countingRange, ndrange } from '../frontend/builtins/ranges';
import type { Context } from '../frontend/context';
import { toData, toIndex } from '../frontend/conversions';
import { loopOver, withHints } from '../frontend/loops';
import type { LoopHints } from '../frontend/options';
import { readCell, updateCell, writeCell } from '../frontend/places';
import { data, number } from '../frontend/terms';
import type { Value } from '../ir/instructions';
import { indices } from '../ir/types';
import { combine, divide, entry, indexOf, lookUp, whole } from './addressing';
import { product } from './element-types';
import type { LayoutNode } from './node';

interface Walk {
  readonly hints: LoopHints;
  readonly mayEnd: boolean;
  /** Only every so many cells of a container are visited. */
  readonly stride?: number;
}

/** Some cells of a node. */
interface Cells {
  readonly count: Value;
  at(position: Value): Value;
}

/** The slots, `span` to each, below some cells. */
function below(context: Context, cells: Cells, span: number): Cells {
  const b = context.builder;
  return {
    count: b.compute('mul', cells.count, span),
    at: (position) => {
      const [above, place] = divide(b, position, span);
      return combine(b, cells.at(above), span, place);
    },
  };
}

/** Lists the active ones among some slots, so that what a loop activates is not visited by that loop. */
function listActive(context: Context, node: LayoutNode, slots: Cells): Cells {
  const b = context.builder;
  const item = (position: Value): ReturnType<typeof entry> =>
    entry(context, node, 'list', b.compute('add', position, 1));
  const length = entry(context, node, 'list', whole(0));
  writeCell(context, length, whole(0));
  loopOver(context, countingRange('parallel', whole(0), slots.count), false, (position) => {
    const { cell, active } = lookUp(context, node, slots.at(toIndex(context, position)));
    b.if(active, () => writeCell(context, item(updateCell(context, 'add', length, whole(1))), cell));
  });
  return { count: readCell(b, length), at: (position) => readCell(b, item(position)) };
}

/** Runs `body` with the index of each active cell of a node. */
export function forEachCell(
  context: Context,
  node: LayoutNode,
  { hints, mayEnd, stride = 1 }: Walk,
  body: (index: Value[]) => void,
): void {
  const b = context.builder;
  const { path, shape } = node;
  const depth = path.findLastIndex((level) => level.isSparse);
  if (depth < 0 && stride === 1 && shape.length > 0) {
    const range = ndrange(
      context,
      shape.map((size) => number(size)),
    );
    return loopOver(context, withHints(range, hints), mayEnd, (element) => {
      const [index] = toData(context, element).parts;
      body(indices(shape.length).map((axis) => b.lane(index, axis)));
    });
  }

  const isListed = b.block === context.root && !hints.serialize;
  const sparse = path[depth];
  let cells: Cells = { count: whole(isListed ? 1 : (sparse?.cellCount ?? 1)), at: (position) => position };
  let span = 1;
  for (const level of isListed ? path.slice(0, depth + 1) : []) {
    span *= level.isKeyed ? level.slotCount : level.size;
    if (level.isSparse) [cells, span] = [listActive(context, level, below(context, cells, span)), 1];
  }
  const dense = product(path.slice(depth + 1).map(({ size }) => size));
  const visited = below(context, cells, dense / stride);
  const range = {
    ...countingRange('auto', whole(0), visited.count),
    element: (position: Value) => data(visited.at(position)),
  };
  loopOver(context, withHints(range, hints), mayEnd, (element) => {
    const cell = b.compute('mul', toIndex(context, element), stride);
    const visit = (): void => body(indexOf(context, node, cell));
    if (isListed || !sparse) return visit();
    const [own] = divide(b, cell, dense);
    const active =
      sparse.kind === 'pointer'
        ? b.compute('lt', whole(0), readCell(b, entry(context, sparse, 'owners', own)))
        : lookUp(context, sparse, own).active;
    context.exits.branch(active, visit, () => {});
  });
}
