import { expect } from 'vitest';
import { Session } from '../../src-kernel';
import { useDevice } from '../support/devices';

const range = (length) => Array.from({ length }, (_, index) => index);

/** `body` reads the inputs as `x[row, i]` and writes the outputs as `y[row, j]`, so that one launch gives a whole Jacobian. */
function build(session, type, { body, point, outputs }, rows) {
  const needs = { needsGrad: true, needsDual: true };
  const [x, y] = [point.length, outputs].map((columns) => session.field(type, [rows, columns], needs));
  const kernel = session.kernel(`() => { for (const row of range(${rows})) { ${body} } }`, {
    scope: { x, y, real: type },
  });
  return { x, y, kernel };
}

/** `[output][input]`, by the five-point rule. */
async function differences(device, problem) {
  const { point, outputs, type = 'f32', step = 2 ** -6 } = problem;
  const session = new Session(device);
  const { x, y, kernel } = build(session, type, problem, 4 * point.length);
  x.fromArray(point.flatMap((_, i) => [-2, -1, 1, 2].map((by) => point.with(i, point[i] + by * step))));
  kernel();
  const rows = await y.toArray();
  await session.dispose();
  const slope = ([a, b, c, d]) => (a - 8 * b + 8 * c - d) / (12 * step);
  return range(outputs).map((j) =>
    point.map((_, i) => slope(rows.slice(4 * i, 4 * i + 4).map((row) => row[j]))),
  );
}

async function bothModes(session, problem) {
  const { point, outputs } = problem;
  const rows = Math.max(point.length, outputs);
  const { x, y, kernel } = build(session, 'f32', problem, rows);
  const identity = (columns) =>
    range(rows).map((row) => range(columns).map((column) => Number(row === column)));
  x.fromArray(range(rows).map(() => point));
  await session.ad.forward({ loss: y, param: x, seed: identity(point.length) }, kernel);
  const duals = await y.dual.toArray();
  y.grad.fromArray(identity(outputs));
  await kernel.grad();
  return {
    forward: range(outputs).map((j) => point.map((_, i) => duals[i][j])),
    reverse: (await x.grad.toArray()).slice(0, outputs),
  };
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
 * rough to be differenced.
 */
export function useDifferences() {
  const cpu = useDevice({ backend: 'cpu', threads: 1 });
  const known = new WeakMap();
  return async (session, problem, tolerance) => {
    if (!known.has(problem)) known.set(problem, await differences(cpu(), problem));
    const { forward, reverse } = await bothModes(session, problem);
    const compare = (found) => mismatches(found, known.get(problem), tolerance, problem.labels);
    expect({ forward: compare(forward), reverse: compare(reverse) }).toEqual({ forward: [], reverse: [] });
  };
}
