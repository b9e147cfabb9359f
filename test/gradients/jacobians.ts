import { expect } from 'vitest';
import { Session } from '../../src-kernel';
import { useDevice } from '../support/devices';
import { BOTH } from './fields';

const range = (length) => Array.from({ length }, (_, index) => index);

/** `body` reads the inputs as `x[row, i]` and writes the outputs as `y[row, j]`, so that one launch gives a whole Jacobian. */
function build(session, type, { body, points, outputs, optimise = true }, rows) {
  const [x, y] = [points[0].length, outputs].map((columns) => session.field(type, [rows, columns], BOTH));
  // With a template, only the variants that are launched get compiled.
  const options = { scope: { y }, types: { x: { kind: 'template' } }, optimise };
  return {
    x,
    y,
    kernel: session.kernel(`(x) => { for (const row of range(${rows})) { ${body} } }`, options),
  };
}

/** `[point][output][input]`, by the five-point rule. */
async function differences(device, problem) {
  const { points, outputs, type = 'f32', step = 2 ** -6 } = problem;
  const session = new Session(device);
  const { x, y, kernel } = build(session, type, { ...problem, optimise: false }, 4 * points[0].length);
  const slope = ([a, b, c, d]) => (a - 8 * b + 8 * c - d) / (12 * step);
  const jacobians = points.map(async (point) => {
    x.fromArray(point.flatMap((_, i) => [-2, -1, 1, 2].map((by) => point.with(i, point[i] + by * step))));
    kernel(x);
    const rows = await y.toArray();
    return range(outputs).map((j) =>
      point.map((_, i) => slope(rows.slice(4 * i, 4 * i + 4).map((row) => row[j]))),
    );
  });
  return Promise.all(jacobians).finally(() => session.dispose());
}

async function* bothModes(session, problem) {
  const { points, outputs } = problem;
  const rows = Math.max(points[0].length, outputs);
  const { x, y, kernel } = build(session, 'f32', problem, rows);
  const identity = (columns) =>
    range(rows).map((row) => range(columns).map((column) => Number(row === column)));
  for (const [at, point] of points.entries()) {
    x.fromArray(range(rows).map(() => point));
    await session.ad.forward({ loss: y, param: x, seed: identity(point.length) }, () => kernel(x));
    const duals = await y.dual.toArray();
    session.ad.clearGradients();
    y.grad.fromArray(identity(outputs));
    await kernel.grad(x);
    yield {
      at,
      forward: range(outputs).map((j) => point.map((_, i) => duals[i][j])),
      reverse: await x.grad.toArray(),
    };
  }
}

/** Lists the entries that differ, by more than `tolerance` of the largest in their row or of 1. NaN differs. */
export function mismatches(found, wanted, tolerance, labels = []) {
  return wanted.flatMap((row, j) => {
    const limit = tolerance * Math.max(1, ...row.map(Math.abs));
    return row.flatMap((value, i) =>
      Math.abs(found[j][i] - value) <= limit
        ? []
        : `${labels[j] ?? j}, input ${i}: ${found[j][i]}, not ${value}`,
    );
  });
}

/**
 * Gives a check of both modes against central differences. Those are taken on the CPU, since a GPU's sine is too
 * rough to be differenced. It takes a tolerance for each point, and `smoothAt` says how many outputs count there.
 */
export function useDifferences() {
  const cpu = useDevice({ backend: 'cpu', threads: 1 });
  const known = new WeakMap();
  return async (session, problem, tolerances) => {
    if (!known.has(problem)) known.set(problem, await differences(cpu(), problem));
    for await (const { at, forward, reverse } of bothModes(session, problem)) {
      const wanted = known.get(problem)[at].slice(0, problem.smoothAt?.(at));
      const compare = (found) => mismatches(found, wanted, tolerances[at], problem.labels);
      expect({ forward: compare(forward), reverse: compare(reverse) }, `point ${at}`).toEqual({
        forward: [],
        reverse: [],
      });
    }
  };
}
