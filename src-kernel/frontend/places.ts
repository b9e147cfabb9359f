import { partsOf, type DataType } from '../data-types';
import { constant, lanesOf, type Builder } from '../ir/builder';
import type { AtomicOperation, Value } from '../ir/instructions';
import { indices, primitive, type Primitive } from '../ir/types';
import type { Context } from './context';
import type { BufferTerm, Cell, CodedCell, Data, Place } from './terms';

/** Memory has no booleans: they are kept as 0 and 1. */
export function inMemory(type: Primitive): Primitive {
  return type.scalar === 'bool' ? primitive('u32', type.lanes) : type;
}

export function elementOf({ buffer, element }: BufferTerm, index: Value): Place {
  let offset = 0;
  const cells = partsOf(element).map((type): Cell => {
    offset += type.lanes;
    return { kind: 'memory', address: { buffer, offset: offset - type.lanes }, index, type };
  });
  return { kind: 'place', type: element, cells };
}

/** A new variable that starts as `initial`. */
export function declare(context: Context, name: string, initial: Data): Place {
  const cells = initial.parts.map((part): Cell => ({
    kind: 'variable',
    variable: context.builder.declare(name, part),
    owner: context.iteration,
  }));
  return { kind: 'place', type: initial.type, cells };
}

export function zeroOf(type: DataType): Data {
  return { kind: 'data', type, parts: partsOf(type).map((part) => constant(part, 0)) };
}

export function joined(each: readonly Cell[]): Cell {
  return each.length === 1 ? each[0] : { kind: 'joined', each };
}

/** Some lanes of a cell. Neighbours in memory stay in memory, so that writing them disturbs no others. */
export function lanesOfCell(cell: Cell, lanes: readonly number[]): Cell {
  if (cell.kind === 'lanes')
    return lanesOfCell(
      cell.of,
      lanes.map((lane) => cell.lanes[lane]),
    );
  if (cell.kind === 'choice')
    return { ...cell, among: cell.among.map((option) => lanesOfCell(option, lanes)) };
  if (cell.kind === 'joined') return joined(lanes.map((lane) => cell.each[lane]));
  if (cell.kind === 'guarded') return { ...cell, of: lanesOfCell(cell.of, lanes) };
  if (cell.kind === 'deferred')
    return { ...cell, locate: (writing) => lanesOfCell(cell.locate(writing), lanes) };
  if (cell.kind === 'coded') return cell.pick(lanes);
  if (cell.kind === 'variable' || lanes.some((lane, at) => lane !== lanes[0] + at)) {
    return { kind: 'lanes', of: cell, lanes };
  }
  const address = { ...cell.address, offset: cell.address.offset + lanes[0] };
  return { ...cell, address, type: primitive(cell.type.scalar, lanes.length) };
}

/** `options[index]`, or the first option when the index is out of range. */
export function choose(b: Builder, options: readonly Value[], index: Value): Value {
  return options.reduce((chosen, option, at) =>
    b.compute('select', b.splat(b.compute('eq', index, at), option.type.lanes), option, chosen),
  );
}

export function readCell(b: Builder, cell: Cell): Value {
  switch (cell.kind) {
    case 'variable':
      return b.get(cell.variable);
    case 'memory':
      return b.convert(b.load(cell.address, cell.index, inMemory(cell.type)), cell.type.scalar);
    case 'lanes': {
      const whole = readCell(b, cell.of);
      return b.shuffle(cell.lanes.map((lane) => [whole, lane]));
    }
    case 'joined':
      return b.concatenate(cell.each.map((lane) => readCell(b, lane)));
    case 'guarded':
      return readCell(b, cell.of);
    case 'deferred':
      return readCell(b, cell.locate(false));
    case 'coded':
      return cell.decode(readCell(b, cell.word));
    case 'choice':
      return choose(
        b,
        cell.among.map((option) => readCell(b, option)),
        cell.index,
      );
  }
}

/** Changes the value in some bits of a word, trying again if another thread got there first. Yields the old value. */
function recode(b: Builder, cell: CodedCell, change: (old: Value) => Value): Value {
  const seen = b.declare('seen', readCell(b, cell.word));
  b.repeat(() => {
    const old = b.get(seen);
    const found = b.replace(
      cell.word.address,
      cell.word.index,
      cell.encode(old, change(cell.decode(old))),
      old,
    );
    b.assign(seen, found);
    return b.compute('ne', found, old);
  });
  return cell.decode(b.get(seen));
}

/** Where a variable of the kernel's serial part is kept, if this is a parallel loop that may change it. */
function sharedHome(context: Context, cell: Cell): number | undefined {
  if (cell.kind !== 'variable' || cell.owner === context.iteration || !context.dialect) return undefined;
  return context.scratch.share(cell.variable);
}

export function writeCell(context: Context, cell: Cell, value: Value): void {
  const b = context.builder;
  const home = sharedHome(context, cell.kind === 'lanes' ? cell.of : cell);
  if (home !== undefined) {
    if (cell.kind !== 'lanes') context.scratch.store(b, home, value);
    else cell.lanes.forEach((lane, at) => context.scratch.store(b, home + lane, b.lane(value, at)));
  } else if (cell.kind === 'joined') {
    cell.each.forEach((lane, at) => writeCell(context, lane, b.lane(value, at)));
  } else if (cell.kind === 'guarded') {
    b.if(cell.when, () => writeCell(context, cell.of, value));
  } else if (cell.kind === 'deferred') {
    writeCell(context, cell.locate(true), value);
  } else if (cell.kind === 'coded') {
    recode(b, cell, () => value);
  } else if (cell.kind === 'variable') {
    if (cell.owner !== context.iteration) {
      context.fail(
        `'${cell.variable.name}' belongs outside this parallel loop, whose iterations would race to change it. ` +
          'Keep it in a field, or make the loop serial.',
      );
    }
    b.assign(cell.variable, value);
  } else if (cell.kind === 'memory') {
    b.store(cell.address, cell.index, b.convert(value, inMemory(cell.type).scalar));
  } else if (cell.kind === 'choice') {
    cell.among.forEach((option, at) =>
      b.if(b.compute('eq', cell.index, at), () => writeCell(context, option, value)),
    );
  } else if (cell.of.kind === 'memory') {
    cell.lanes.forEach((lane, at) => writeCell(context, lanesOfCell(cell.of, [lane]), b.lane(value, at)));
  } else {
    const merged = lanesOf(readCell(b, cell.of));
    cell.lanes.forEach((lane, at) => (merged[lane] = [value, at]));
    writeCell(context, cell.of, b.shuffle(merged));
  }
}

export function updateCell(context: Context, operation: AtomicOperation, cell: Cell, value: Value): Value {
  const b = context.builder;
  const eachLane = (change: (at: number, lane: Value) => Value): Value =>
    b.concatenate(indices(value.type.lanes).map((at) => change(at, b.lane(value, at))));
  const home = sharedHome(context, cell.kind === 'lanes' ? cell.of : cell);
  if (home !== undefined)
    return eachLane((at, lane) =>
      context.scratch.update(b, operation, home + (cell.kind === 'lanes' ? cell.lanes[at] : at), lane),
    );
  if (cell.kind === 'joined')
    return eachLane((at, lane) => updateCell(context, operation, cell.each[at], lane));
  if (cell.kind === 'deferred') return updateCell(context, operation, cell.locate(true), value);
  if (cell.kind === 'coded') return recode(b, cell, (old) => b.compute(operation, old, value));
  if (cell.kind === 'guarded') {
    const old = b.declare('old', constant(value.type, 0));
    b.if(cell.when, () => b.assign(old, updateCell(context, operation, cell.of, value)));
    return b.get(old);
  }
  if (cell.kind === 'memory' && cell.address.buffer.space !== 'private') {
    if (cell.type.scalar === 'bool') context.fail('A boolean cannot be changed atomically. Use an integer.');
    return b.atomic(operation, cell.address, cell.index, value);
  }
  if (cell.kind === 'lanes' && cell.of.kind === 'memory') {
    return b.concatenate(
      cell.lanes.map((lane, at) =>
        updateCell(context, operation, lanesOfCell(cell.of, [lane]), b.lane(value, at)),
      ),
    );
  }
  if (cell.kind === 'choice') {
    const old = b.declare('old', constant(value.type, 0));
    cell.among.forEach((option, at) =>
      b.if(b.compute('eq', cell.index, at), () =>
        b.assign(old, updateCell(context, operation, option, value)),
      ),
    );
    return b.get(old);
  }
  const old = readCell(b, cell);
  writeCell(context, cell, b.compute(operation, old, value));
  return old;
}

export function read(context: Context, { type, cells }: Place): Data {
  return { kind: 'data', type, parts: cells.map((cell) => readCell(context.builder, cell)) };
}

/** `value` has the place's type. */
export function write(context: Context, place: Place, value: Data): void {
  place.cells.forEach((cell, at) => writeCell(context, cell, value.parts[at]));
}

/** Combines `value` into a place, atomically where other threads can see it, and yields what was there. */
export function update(context: Context, operation: AtomicOperation, place: Place, value: Data): Data {
  return {
    ...value,
    parts: place.cells.map((cell, at) => updateCell(context, operation, cell, value.parts[at])),
  };
}
