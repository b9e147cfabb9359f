import { constant } from '../../ir/builder';
import type { Compute, Shuffle, Value } from '../../ir/instructions';
import { indices, primitive } from '../../ir/types';
import type { FunctionWriter } from './function-writer';
import { conversion, op, opcode, reinterpretation } from './opcodes';

/** Leaves the result on the stack. */
export function emitCompute(w: FunctionWriter, { operation, type, args }: Compute): void {
  const from = args[0].type;
  const isVector = from.lanes > 1;
  if (operation === 'select') {
    for (const arg of [args[1], args[2], args[0]]) w.push(arg);
    return w.write(isVector ? op.bitSelect : op.select);
  }
  w.push(args[0]);
  if (operation === 'convert') return w.write(conversion(from.scalar, type.scalar, isVector));
  if (operation === 'bitcast') {
    if (isVector) return;
    return w.write(reinterpretation(from.scalar, type.scalar));
  }
  if (operation === 'any' || operation === 'all') {
    const used = 2 ** from.lanes - 1;
    w.write(op.bitmask);
    w.integer(used);
    w.write(op.i32And);
    w.integer(operation === 'any' ? 0 : used);
    return w.write(operation === 'any' ? op.i32Ne : op.i32Eq);
  }
  const [, second] = args;
  const shiftsVector = isVector && (operation === 'shl' || operation === 'shr');
  if (shiftsVector && second.op === 'constant') w.integer(second.lanes[0]);
  else if (second) w.push(second);
  const code = opcode(operation, from.scalar, isVector);
  if (!code) throw new Error(`Internal compiler error: no WebAssembly for '${operation}' on ${from.name}.`);
  w.write(code);
}

function emitExtract(w: FunctionWriter, source: Value, lane: number): void {
  w.push(source);
  if (source.type.lanes === 1) return;
  w.write(source.type.scalar === 'f32' ? op.f32Extract : op.i32Extract, lane);
  if (source.type.scalar !== 'bool') return;
  w.integer(1);
  w.write(op.i32And);
}

function emitAsLane(w: FunctionWriter, scalar: Value): void {
  if (scalar.type.scalar === 'bool') w.integer(0);
  w.push(scalar);
  if (scalar.type.scalar === 'bool') w.write(op.i32Sub);
}

/** Shuffles that are one machine instruction or none, which a free lane should complete. */
// prettier-ignore
const NATIVE_SHUFFLES = [[0, 1, 2, 3], [0, 4, 1, 5], [2, 6, 3, 7], [0, 1, 4, 5], [2, 3, 6, 7]];

function writeShuffle(w: FunctionWriter, lanes: readonly number[]): void {
  w.write(
    op.shuffle,
    lanes.flatMap((lane) => indices(4).map((byte) => 4 * lane + byte)),
  );
}

/** Leaves the result on the stack. Lanes past the end of a short vector hold whatever is cheapest. */
export function emitShuffle(w: FunctionWriter, { type, args, picks }: Shuffle): void {
  if (type.lanes === 1) return emitExtract(w, args[picks[0][0]], picks[0][1]);
  const given = picks.map(([arg, lane]) => (args[arg].op === 'constant' ? args[arg].lanes[lane] : undefined));
  const known = given.map((value) => value ?? given.find((other) => other !== undefined) ?? 0);
  const constants = constant(primitive(type.scalar, type.lanes), known);
  const lanes = picks.map(([arg, lane], at): [Value, number] =>
    args[arg].op === 'constant' ? [constants, at] : [args[arg], lane],
  );
  const vectors = [...new Set(lanes.map(([source]) => source))].filter((source) => source.type.lanes > 1);
  const isFloat = type.scalar === 'f32';

  const [first, second = first] = vectors;
  if (first) {
    w.push(first);
    const wanted = indices(4).map((at) => {
      const [source, lane] = lanes[at] ?? [];
      return source === first ? lane : source === second ? 4 + lane : undefined;
    });
    // Any lane of a constant serves if it holds the same number.
    const serves = (lane: number, at: number): boolean =>
      lanes[at][0] === constants &&
      [first, second][lane >> 2] === constants &&
      Object.is(known[lane & 3], known[at]);
    const fits = (native: readonly number[]): boolean =>
      wanted.every((lane, at) => lane === undefined || lane === native[at] || serves(native[at], at));
    const pattern = NATIVE_SHUFFLES.find(fits) ?? wanted.map((lane, at) => lane ?? at);
    if (pattern.some((lane, at) => lane !== at)) {
      w.push(second);
      writeShuffle(w, pattern);
    }
    for (const vector of vectors.slice(2)) {
      w.push(vector);
      writeShuffle(
        w,
        indices(4).map((at) => (lanes[at]?.[0] === vector ? 4 + lanes[at][1] : at)),
      );
    }
  } else {
    emitAsLane(w, lanes[0][0]);
    w.write(isFloat ? op.f32Splat : op.i32Splat);
  }
  lanes.forEach(([source], at) => {
    if (source.type.lanes > 1 || (!first && source === lanes[0][0])) return;
    emitAsLane(w, source);
    w.write(isFloat ? op.f32Replace : op.i32Replace, at);
  });
}
